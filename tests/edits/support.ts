import path from "node:path";
import { EditedProject } from "../../src/edits/edited-project.js";
import { Workspace } from "../../src/engine/workspace.js";
import { memoryFiles } from "../../src/fs/overlay.js";

/** A project in memory. Without a configuration, all of it is scanned. */
export async function openInMemory(contents: Record<string, string | Buffer>): Promise<EditedProject> {
  const cwd = path.resolve("/project");
  const hasConfiguration = Object.keys(contents).some((file) => file.startsWith(".importlinter"));
  const options = { cwd, files: memoryFiles(cwd, contents), cache: false };
  return EditedProject.of(
    await new Workspace(hasConfiguration ? options : { ...options, rootPackages: ["."] }).session(),
  );
}
