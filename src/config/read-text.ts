import fs from "node:fs";
import { messageOf, UserError } from "../base/diagnostic.js";
import { readInto } from "../fs/read-into.js";
import { decodeText } from "../base/text-decoding.js";

const MAX_BYTES = 5 * 1024 * 1024;

/** The text of a configuration file. A refusal calls the file by its `shown` name. */
export function readConfigurationText(file: string, shown: string): string {
  const refusal = (message: string, cause?: unknown): UserError =>
    new UserError({ file: shown, message }, { cause });
  let bytes: Buffer | undefined;
  try {
    bytes = readWithinLimit(file);
  } catch (error) {
    throw refusal(whyUnreadable(error), error);
  }
  if (!bytes) throw refusal("It is over 5 MB, the limit for a configuration. Is it the right file?");
  const text = decodeText(bytes);
  if (text.includes("\0")) throw refusal("This is not a text file. Save the configuration as UTF-8.");
  return text;
}

function readWithinLimit(file: string): Buffer | undefined {
  const stats = fs.statSync(file);
  if (stats.size > MAX_BYTES && !stats.isDirectory()) return undefined;
  const descriptor = fs.openSync(file, "r");
  try {
    // A pipe has no size, so the limit also holds while reading.
    const bytes = readInto(Buffer.allocUnsafe((stats.isFile() ? stats.size : MAX_BYTES) + 1), descriptor);
    return bytes.length > MAX_BYTES ? undefined : bytes;
  } finally {
    fs.closeSync(descriptor);
  }
}

function whyUnreadable(error: unknown): string {
  const { code } = error as NodeJS.ErrnoException;
  if (code === "EISDIR") return "This is a folder, but a configuration is a file, such as .importlinter.";
  if (code !== "ENOENT" && code !== "ENOTDIR") return `It cannot be read: ${messageOf(error)}`;
  return "Could not find this configuration file. Check the path, or write one with 'import-linter init'.";
}
