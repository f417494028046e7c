import { type Command, Option } from "commander";
import { type Choices, type Preset, PRESETS } from "../../../commands/init/choices.js";
import { addExamples } from "../program.js";
import { coloursOf, emit, EXIT, printProblems, progressMeter } from "../streams.js";

interface InitFlags {
  readonly preset?: Preset;
  readonly order?: readonly string[];
  readonly yes?: boolean;
  readonly force?: boolean;
}

export function defineInit(command: Command): void {
  command
    .description("write a first configuration from the imports that the project has")
    .addOption(
      new Option("--preset <style>", "state a well-known style, or today's imports").choices(PRESETS),
    )
    .addOption(
      new Option("--order <modules>", "fix part of the order of the layers, from high to low")
        .argParser((value, earlier: readonly string[] | undefined) => [
          ...(earlier ?? []),
          ...value
            .split(",")
            .map((name) => name.trim())
            .filter((name) => name !== ""),
        ])
        .conflicts("preset"),
    )
    .option("-y, --yes", "take the proposal without asking")
    .option("--force", "replace the configuration that is there")
    .option("--debug", "show the stack trace of an error");
  addExamples(
    command,
    "import-linter init",
    "import-linter init --yes --order ui,services,data",
    "import-linter init --preset hexagonal",
  );
  command.action(runInit);
}

async function runInit({ preset, order = [], yes = false, force = false }: InitFlags): Promise<void> {
  const { Init } = await import("../../../commands/init/init.js");
  const { renderSummary } = await import("../init/summary.js");
  const init = await Init.open({ cwd: process.cwd(), force, onProgress: progressMeter() });
  const choices: Choices = { preset, order, leftOut: [], utilities: [] };
  const asks = !yes && process.stdin.isTTY && process.stdout.isTTY && process.env.TERM !== "dumb";
  const plan = asks
    ? await (await import("../init/dialogue.js")).agreeOnPlan(init, choices)
    : await init.plan(choices);
  if (!plan) {
    process.exitCode = EXIT.fault;
    return;
  }
  const written = await init.write(plan);
  emit(renderSummary(written, coloursOf(process.stdout)));
  printProblems(written.report.warnings, "warning");
}
