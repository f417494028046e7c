import { type Command, Option } from "commander";
import { checkProject } from "../../../engine/workspace.js";
import { readSetup } from "../../../engine/setup.js";
import { printableJson } from "../../../formats/terminal.js";
import type { FormatFlag } from "../json-answer.js";
import { addExamples } from "../program.js";
import { addProjectFlags, type ProjectFlags, projectOptions } from "../project-flags.js";
import { emit, EXIT, forLog, printProblems, textStyle } from "../streams.js";
import { withSession } from "../with-session.js";

interface StatsFlags extends ProjectFlags, FormatFlag {
  readonly history?: boolean;
}

export function defineStats(command: Command): void {
  command
    .description("show each contract's debt, and the coupling of the top modules")
    .option("--history", "draw the burndown of baselined and ignored imports, from git's history")
    .addOption(
      new Option("--format <format>", "the format of the output").choices(["text", "json"]).default("text"),
    );
  addProjectFlags(command);
  addExamples(command, "import-linter stats", "import-linter stats --history");
  command.action((flags: StatsFlags) => {
    if (flags.history) return showHistory(flags);
    const { configuration } = readSetup(projectOptions(flags));
    return configuration?.contracts.length ? showStats(flags) : showCoupling(flags);
  });
}

async function showCoupling(flags: StatsFlags): Promise<void> {
  const { couplingOf } = await import("../../../commands/stats/stats.js");
  const { renderCoupling, renderStatsJson } = await import("../../../formats/stats/stats.js");
  await withSession(flags, ({ scan }): undefined => {
    const modules = couplingOf(scan);
    if (flags.format === "json") emit(renderStatsJson({ contracts: [], modules }));
    else emit(forLog(renderCoupling(modules, textStyle(flags))));
  });
}

async function showStats(flags: StatsFlags): Promise<void> {
  const { format, verbose = false } = flags;
  const { statsOf } = await import("../../../commands/stats/stats.js");
  const { renderStats, renderStatsJson } = await import("../../../formats/stats/stats.js");
  const check = await checkProject(projectOptions(flags));
  const stats = statsOf(check);
  emit(format === "json" ? renderStatsJson(stats) : forLog(renderStats(stats, textStyle(flags))));
  const { contracts, warnings, errors } = check.report;
  const ofContracts = contracts.flatMap(({ id, warnings }) =>
    warnings.map((each) => ({ code: "contract-warning", message: `${id}: ${each}` })),
  );
  printProblems([...ofContracts, ...warnings], "warning", verbose);
  printProblems(errors, "error", verbose);
  process.exitCode = errors.length > 0 ? EXIT.fault : EXIT.kept;
}

async function showHistory(flags: StatsFlags): Promise<void> {
  const { format, verbose = false } = flags;
  const { debtHistory } = await import("../../../commands/stats/history.js");
  const { renderBurndown } = await import("../../../formats/stats/burndown.js");
  await withSession(flags, (session) => {
    const { history, warnings } = debtHistory(session);
    const style = { ...textStyle(flags), columns: process.stdout.columns || 80 };
    emit(format === "json" ? printableJson({ history }) : renderBurndown(history, style));
    printProblems(warnings, "warning", verbose);
    return EXIT.kept;
  });
}
