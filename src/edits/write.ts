import { UserError } from "../base/diagnostic.js";
import { disk } from "../fs/disk.js";
import { commit } from "../fs/transaction.js";
import type { EditedProject } from "./edited-project.js";

/** Makes all the changes of a project on disk, or throws a `UserError` and makes none. */
export function write(project: EditedProject): void {
  const edited = new Map<string, Buffer>();
  const renames = new Map<string, string>();
  const created = new Map<string, Buffer>();
  const origins = new Set<string>();
  for (const [file, { origin, content }] of project.changed) {
    if (origin !== undefined) origins.add(origin);
    if (origin !== undefined && origin !== file) renames.set(origin, file);
    if (content) (origin === undefined ? created : edited).set(origin ?? file, content);
  }
  const deleted = [...project.vacated].filter((file) => !origins.has(file));

  const stale = [...origins, ...deleted].filter((file) => {
    const bytes = project.originalBytes.get(file);
    return bytes !== undefined && !disk.read(project.absolute(file))?.equals(bytes);
  });
  const message = "This file has changed since it was read. Nothing was changed, so run the command again.";
  if (stale.length > 0) throw new UserError(stale.map((file) => ({ code: "file-changed", file, message })));
  commit(project.original.root, { edited, renames, created, deleted, folders: project.emptiedFolders() });
}
