import { type Command, Option } from "commander";
import { messageOf, UserError } from "../../../base/diagnostic.js";
import { type Choices, type Preset, PRESETS } from "../../../infer/choices.js";
import type { InitOptions } from "../../../commands/init/init.js";
import type { Written } from "../../../draft/plan.js";
import { addExamples } from "../program.js";
import { coloursOf, emit, EXIT, printProblems, progressMeter } from "../streams.js";

interface InitFlags {
  readonly preset?: Preset;
  readonly order?: readonly string[];
  readonly from?: string;
  readonly yes?: boolean;
  readonly force?: boolean;
  readonly add?: boolean;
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
    .addOption(
      new Option(
        "--from <file>",
        "translate another tool's boundary rules; runs the file if it is a script",
      ).conflicts(["preset", "order"]),
    )
    .option("-y, --yes", "take the proposal without asking")
    .addOption(new Option("--add", "add to the configuration that is there").conflicts("force"))
    .option("--force", "replace the configuration that is there")
    .option("--debug", "show the stack trace of an error");
  addExamples(
    command,
    "import-linter init",
    "import-linter init --yes --order ui,services,data",
    "import-linter init --preset hexagonal",
    "import-linter init --from eslint.config.mjs",
  );
  command.action(runInit);
}

async function runInit(flags: InitFlags): Promise<void> {
  const options = {
    cwd: process.cwd(),
    force: flags.force ?? false,
    add: flags.add,
    onProgress: progressMeter(),
  };
  if (flags.from !== undefined) blameLateFailuresOn(flags.from);
  const written =
    flags.from === undefined
      ? await infer(flags, options)
      : await (await import("../../../commands/init/init-from.js")).initFrom(flags.from, options);
  if (!written) {
    process.exitCode = EXIT.fault;
    return;
  }
  const { renderSummary } = await import("../init/summary.js");
  emit(renderSummary(written, coloursOf(process.stdout)));
  printProblems(written.report.warnings, "warning");
}

/** A script may start work that it does not await, which can fail at any time until the process ends. */
function blameLateFailuresOn(file: string): void {
  // Keep the real `exit` now, since it is replaced while the script runs.
  const exit = process.exit.bind(process);
  process.prependListener("uncaughtException", (error) => {
    const reason = messageOf(error).replace(/\.$/, "");
    const message = `Work that it started has failed: ${reason}. Correct it, or install the project's packages first.`;
    printProblems(
      error instanceof UserError ? error.problems : [{ code: "cannot-load", file, message }],
      "error",
    );
    exit(EXIT.fault);
  });
}

/** `undefined` means that the user quit. */
async function infer(
  { preset, order = [], yes = false }: InitFlags,
  options: InitOptions,
): Promise<Written | undefined> {
  const { Init } = await import("../../../commands/init/init.js");
  const init = await Init.open(options);
  const choices: Choices = { preset, order, leftOut: [], utilities: [] };
  const asks = !yes && process.stdin.isTTY && process.stdout.isTTY && process.env.TERM !== "dumb";
  const plan = asks
    ? await (await import("../init/dialogue.js")).agreeOnPlan(init, choices)
    : await init.plan(choices);
  return plan && init.write(plan);
}
