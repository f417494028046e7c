import type { Command } from "commander";
import { renderList } from "../../../formats/text/answers.js";
import { addFormatFlag, emitJsonAnswer, type FormatFlag } from "../json-answer.js";
import { addExamples } from "../program.js";
import { addProjectFlags, type ProjectFlags, projectOptions } from "../project-flags.js";
import { emit, printProblems } from "../streams.js";
import { withSession } from "../with-session.js";

interface AffectedFlags extends ProjectFlags, FormatFlag {
  readonly base?: string;
  readonly head?: string;
  readonly tests?: boolean;
}

export function defineAffected(command: Command): void {
  command
    .description("list the changed files and all that import them, even indirectly")
    .argument("[files...]", "the files that changed")
    .option("--base <ref>", "take the changes from git, since the merge base with this branch or commit")
    .option("--head <ref>", "stop at this commit, and leave out what is not committed")
    .option("--tests", "list test files only");
  addFormatFlag(command);
  addProjectFlags(command);
  addExamples(
    command,
    "import-linter affected src/tax.ts",
    "import-linter affected --base main --tests | tr '\\n' '\\0' | xargs -0 -r node_modules/.bin/vitest run",
  );
  command.action(async (files: string[], flags: AffectedFlags) => {
    const { readChanges } = await import("../../../commands/affected/changes.js");
    const { findAffected } = await import("../../../commands/affected/affected.js");
    const changes = await readChanges(projectOptions(flags), { files, base: flags.base, head: flags.head });
    await withSession(
      flags,
      (session): undefined => {
        const affected = findAffected(session, changes, flags.tests ?? false);
        if (flags.format === "json") emitJsonAnswer(session, { files: affected.files }, affected.warnings);
        else emit(renderList(affected.files));
        printProblems(affected.warnings, "warning", flags.verbose);
      },
      changes.options,
    );
  });
}
