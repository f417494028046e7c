import { messageOf, type Diagnostic } from "../../base/diagnostic.js";
import { codeOf } from "../../fs/file-system.js";

export function reasonOf(error: unknown): string {
  const code = codeOf(error);
  return code === "EACCES" || code === "EPERM" ? "permission denied" : (code ?? messageOf(error));
}

export function cannotRead(file: string, what: "file" | "folder", reason: string): Diagnostic {
  return { code: "unreadable", file, message: `This ${what} cannot be read (${reason}). ${howToSkip(file)}` };
}

export function howToSkip(file: string): string {
  return `To skip it, add this under [importlinter]: exclude = ${file}`;
}
