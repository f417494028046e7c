import fs from "node:fs";
import path from "node:path";

/** A reader sees the old content or the new, even if this process is killed. */
export function writeAtomically(file: string, content: string | Uint8Array): void {
  const existing = fs.statSync(file, { throwIfNoEntry: false });
  // A device such as /dev/stdout must be written to, never replaced.
  if (existing && !existing.isFile()) {
    fs.writeFileSync(file, content);
    return;
  }
  // Writing through a symbolic link keeps the link.
  const target = existing ? fs.realpathSync(file) : file;
  const temporary = `${target}.${process.pid}.${Math.random().toString(36).slice(2)}.tmp`;
  fs.mkdirSync(path.dirname(target), { recursive: true });
  try {
    fs.writeFileSync(temporary, content);
    if (existing) fs.chmodSync(temporary, existing.mode);
    fs.renameSync(temporary, target);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}
