import type { Command } from "commander";
import { explanationAsJson } from "../../../formats/json-answers.js";
import { addImportsFlag, type ImportsFlag } from "../imports-flag.js";
import { addFormatFlag, emitJsonAnswer, type FormatFlag } from "../json-answer.js";
import { addExamples } from "../program.js";
import { addProjectFlags, type ProjectFlags } from "../project-flags.js";
import { coloursOf, emit, EXIT } from "../streams.js";
import { withSession } from "../with-session.js";

export function defineWhy(command: Command): void {
  command
    .description("show the shortest chain of imports from one module to another")
    .argument("<from>", "a file, a folder or any module expression")
    .argument("<to>", "the same, or a package")
    .option("--all", "show a chain for each import that leaves <from>");
  addFormatFlag(command);
  addImportsFlag(command);
  addProjectFlags(command);
  addExamples(command, "import-linter why src/domain pg", "import-linter why src/ui src/data --all");
  command.addHelpText("after", "\nExit codes: 0 there is a chain, 1 there is none, 2 a mistake.");
  command.action(
    async (from: string, to: string, flags: ProjectFlags & FormatFlag & ImportsFlag & { all?: boolean }) => {
      const { explainDependency } = await import("../../../commands/questions/why.js");
      const { renderExplanation } = await import("../../../formats/text/answers.js");
      await withSession(flags, (session) => {
        const explanation = explainDependency(session, from, to, flags.imports);
        const all = flags.all ?? false;
        if (flags.format === "json") emitJsonAnswer(session, explanationAsJson(explanation, all));
        else emit(renderExplanation(explanation, all, coloursOf(process.stdout)));
        return explanation.chains.length > 0 ? EXIT.kept : EXIT.broken;
      });
    },
  );
}
