import type { Command } from "commander";
import { moduleReportAsJson } from "../../../formats/json-answers.js";
import { renderList, REPORT_PARTS, type ReportPart } from "../../../formats/text/answers.js";
import { addImportsFlag, type ImportsFlag } from "../imports-flag.js";
import { addFormatFlag, emitJsonAnswer, type FormatFlag } from "../json-answer.js";
import { addExamples } from "../program.js";
import { addProjectFlags, collect, type ProjectFlags } from "../project-flags.js";
import { coloursOf, emit } from "../streams.js";
import { withSession } from "../with-session.js";

interface ReportFlags extends ProjectFlags, FormatFlag, ImportsFlag, Partial<Record<ReportPart, boolean>> {
  readonly only?: readonly string[];
  readonly raw?: boolean;
}

export function defineReport(command: Command): void {
  command
    .description("show what a file or folder imports, what uses it and which packages it needs")
    .argument("<path>", "a file, a folder or any module expression")
    .option("--dependencies", "show what it imports from the project")
    .option("--usages", "show what imports it")
    .option("--external", "show the packages and built-ins that it imports")
    .option("--only <module>", "keep the imports whose other end is in this module (repeatable)", collect)
    .option("--raw", "print module names alone, one a line");
  addFormatFlag(command);
  addImportsFlag(command);
  addProjectFlags(command);
  addExamples(
    command,
    "import-linter report src/orders",
    "import-linter report src/orders --usages --only src/ui --raw",
  );
  command.action(async (path: string, flags: ReportFlags) => {
    const { reportOnModule } = await import("../../../commands/questions/module-report.js");
    const { namesInModuleReport, renderModuleReport } = await import("../../../formats/text/answers.js");
    const { withImports } = await import("../../../engine/views/checked-imports.js");
    if (flags.raw && flags.format === "json")
      command.error("error: --raw is a form of text. Leave out it or --format json.");
    const picked = REPORT_PARTS.filter((part) => flags[part]);
    await withSession(flags, (session): undefined => {
      const report = reportOnModule(withImports(session, flags.imports), path, {
        parts: picked.length > 0 ? picked : REPORT_PARTS,
        only: flags.only,
      });
      if (flags.format === "json") emitJsonAnswer(session, moduleReportAsJson(report));
      else if (flags.raw) emit(renderList(namesInModuleReport(report)));
      else emit(renderModuleReport(report, coloursOf(process.stdout)));
    });
  });
}
