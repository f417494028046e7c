import { messageOf, UserError } from "../base/diagnostic.js";
import { codeOf, type FileSystem } from "../fs/file-system.js";
import { decodeText } from "../base/text-decoding.js";

const MAX_BYTES = 5 * 1024 * 1024;

/** The text of a configuration file. A refusal calls the file by its `shown` name. */
export function readConfigurationText(files: FileSystem, file: string, shown: string): string {
  const refusal = (message: string, cause?: unknown): UserError =>
    new UserError({ file: shown, message }, { cause });
  let bytes: Buffer | undefined;
  try {
    bytes = files.read(file, MAX_BYTES);
  } catch (error) {
    throw refusal(whyUnreadable(error), error);
  }
  if (!bytes)
    throw refusal(
      "Could not find this configuration file. Check the path, or write one with 'import-linter init'.",
    );
  const text = decodeText(bytes);
  if (text.includes("\0")) throw refusal("This is not a text file. Save the configuration as UTF-8.");
  return text;
}

function whyUnreadable(error: unknown): string {
  const code = codeOf(error);
  if (code === "EISDIR") return "This is a folder, but a configuration is a file, such as .importlinter.";
  if (code === "EFBIG") return "It is over 5 MB, the limit for a configuration. Is it the right file?";
  return `It cannot be read: ${messageOf(error)}`;
}
