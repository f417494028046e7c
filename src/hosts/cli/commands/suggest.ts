import type { Command } from "commander";
import { addFormatFlag, emitJsonAnswer, type FormatFlag } from "../json-answer.js";
import { addExamples } from "../program.js";
import { addProjectFlags, type ProjectFlags, projectOptions } from "../project-flags.js";
import { emit, forLog, printProblems, progressMeter, textStyle } from "../streams.js";

export function defineSuggest(command: Command): void {
  command
    .description("plan the moves and fixes that remove the most violations, and change nothing")
    .argument("[paths...]", "plan only for the violations in these files or folders");
  addFormatFlag(command);
  addProjectFlags(command);
  addExamples(command, "import-linter suggest", "import-linter suggest src/orders --format json");
  command.action(async (paths: string[], flags: ProjectFlags & FormatFlag) => {
    const { suggest } = await import("../../../commands/suggest/suggest.js");
    const { renderSuggestions, suggestionsAsJson } = await import("../../../commands/suggest/render.js");
    const progress = progressMeter((done, total) => `Trying steps: ${done} of at most ${total}`);
    const suggestions = await suggest(projectOptions(flags), paths, progress);
    const { session } = suggestions;
    if (flags.format === "json") emitJsonAnswer(session, suggestionsAsJson(suggestions));
    else emit(forLog(renderSuggestions(suggestions, textStyle(flags))));
    printProblems([...session.errors, ...session.warnings], "warning", flags.verbose);
  });
}
