import type { Command } from "commander";
import { addFormatFlag, emitJsonAnswer, type FormatFlag } from "../json-answer.js";
import { addExamples } from "../program.js";
import { addProjectFlags, type ProjectFlags } from "../project-flags.js";
import { emit } from "../streams.js";
import { withSession } from "../with-session.js";

export function defineDescribe(command: Command): void {
  command
    .description("put the contracts into words, as Markdown")
    .argument("[path]", "give only the rules that bind this file or folder, which need not exist yet");
  addFormatFlag(command);
  addProjectFlags(command);
  addExamples(
    command,
    "import-linter describe > ARCHITECTURE.md",
    "import-linter describe src/orders/refund.ts",
  );
  command.action(async (path: string | undefined, flags: ProjectFlags & FormatFlag) => {
    const { describeAsJson, describePath, describeProject } =
      await import("../../../commands/describe/describe.js");
    await withSession(flags, async (session): Promise<undefined> => {
      if (flags.format === "json") emitJsonAnswer(session, await describeAsJson(session, path));
      else emit(await (path === undefined ? describeProject(session) : describePath(session, path)));
    });
  });
}
