import { type Command, InvalidArgumentError, Option } from "commander";
import type { DrawOptions } from "../../../commands/drawgraph/drawgraph.js";
import type { DiagramFormat } from "../../../commands/drawgraph/formats.js";
import { UserError } from "../../../base/diagnostic.js";
import { addImportsFlag } from "../imports-flag.js";
import { addExamples } from "../program.js";
import { addProjectFlags, collect, type ProjectFlags } from "../project-flags.js";
import { emit, EXIT, printProblems } from "../streams.js";
import { withSession } from "../with-session.js";

interface DrawgraphFlags extends ProjectFlags, Omit<DrawOptions, "module"> {
  readonly format?: DiagramFormat;
  readonly output?: string;
}

export function defineDrawgraph(command: Command): void {
  command
    .description("draw a folder's children and their dependencies")
    .argument("[module]", "the folder to draw (default: the one that holds all that is scanned)")
    .addOption(
      new Option("--format <format>", "by default the one that --output ends in, else dot").choices([
        "dot",
        "mermaid",
        "svg",
      ] satisfies DiagramFormat[]),
    )
    .option("--output <file>", "write to a file instead of standard output")
    .option("--show-import-totals", "label each arrow with its number of imports")
    .option("--show-cycle-breakers", "dash few arrows whose removal leaves no cycle")
    .option("--depth <n>", "how many levels to draw; folders become clusters (default: 1)", wholeNumber(1))
    .option("--fold <module>", "keep this folder as one box (repeatable)", collect)
    .option("--hide <module>", "leave this module or package out (repeatable)", collect)
    .option("--focus <module>", "draw only this module and its neighbours (repeatable)", collect)
    .option(
      "--distance <n>",
      "how many arrows from the focus a neighbour may be (default: 1)",
      wholeNumber(0),
    )
    .option("--externals", "draw packages and built-ins too");
  addImportsFlag(command);
  addProjectFlags(command);
  addExamples(
    command,
    "import-linter drawgraph src --output architecture.svg",
    "import-linter drawgraph --focus src/orders --format mermaid",
  );
  command.action(async (module: string | undefined, flags: DrawgraphFlags) => {
    if (flags.distance !== undefined && !flags.focus)
      throw new UserError({
        code: "invalid-arguments",
        message: "--distance needs --focus, to say from where.",
      });
    const { findArchitectureMarks } = await import("../../../commands/kit/architecture-marks.js");
    const { drawGraph } = await import("../../../commands/drawgraph/drawgraph.js");
    const { formatDiagram, formatFor } = await import("../../../commands/drawgraph/formats.js");
    const format = flags.format ?? formatFor(flags.output);
    await withSession(flags, async (session) => {
      const marks = await findArchitectureMarks(session);
      const diagram = drawGraph(session, marks, { ...flags, module });
      const { text, warnings } = await formatDiagram(diagram, format, flags.output);
      emit(text, flags.output);
      printProblems([...warnings, ...marks.warnings], "warning", flags.verbose);
      printProblems(marks.errors, "error", flags.verbose);
      return marks.errors.length > 0 ? EXIT.fault : undefined;
    });
  });
}

function wholeNumber(minimum: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= minimum) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number, ${minimum} or more.`);
  };
}
