import path from "node:path";
import { checkFully } from "../../../src/commands/editor/check.js";
import { Workspace } from "../../../src/engine/workspace.js";
import { memoryFiles } from "../../../src/fs/overlay.js";

export const root = path.resolve("/project");

/** A project in memory, checked as an editor checks it. */
export async function marksOf(contents: Record<string, string>) {
  const files = memoryFiles(root, contents);
  const workspace = new Workspace({ cwd: root, files, cache: false });
  const configuration = path.join(
    root,
    Object.keys(contents).find((name) => name.includes("importlinter")) ?? "",
  );
  const project = { files, configuration };
  return { workspace, project, marks: await checkFully(workspace, project) };
}

/** The text after a quick fix. */
export function applied(text: string, { range, text: inserted }) {
  const lines = text.split(/(?<=\n)/);
  const offset = (line, column) => lines.slice(0, line - 1).join("").length + column - 1;
  return (
    text.slice(0, offset(range.line, range.column)) +
    inserted +
    text.slice(offset(range.endLine, range.endColumn))
  );
}
