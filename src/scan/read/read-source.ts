import type { Diagnostic } from "../../base/diagnostic.js";
import { decodeText } from "../../base/text-decoding.js";
import { BLOB_ID_LENGTH, blobIdOf, codeOf, type FileSystem } from "../../fs/file-system.js";
import { cannotRead, howToSkip, reasonOf } from "../disk/unreadable.js";
import { parseFile, TooDeepError } from "../parse/parse-file.js";
import type { Depth, ParsedFile } from "../parse/parsed-file.js";

export interface ReadSettings {
  readonly files: FileSystem;
  readonly root: string;
  readonly depth: Depth;
  /** Only a later scan needs a digest. */
  readonly digests: boolean;
}

export interface ReadTask {
  readonly file: string;
  /** The digest of the content that is already parsed. */
  readonly known?: string | undefined;
}

/** If the content is the known one, it is not parsed again, and there is only the digest. */
export type SourceRead =
  { readonly digest: string } | { readonly digest: string; readonly parsed: ParsedFile };

export const MAX_SOURCE_BYTES = 10 * 1024 * 1024;
/** One buffer serves all files, because each is parsed before the next is read. */
const READ_BUFFER = Buffer.allocUnsafeSlow(256 * 1024);
const NO_DIGEST = "-".repeat(BLOB_ID_LENGTH);

export function readSource(settings: ReadSettings, { file, known }: ReadTask): SourceRead | Diagnostic {
  const read = readBytes(settings, file);
  if ("message" in read) return read;
  if (read.digest === known) return { digest: known };
  return parseBytes(file, read, (text) => parseFile(file, text, settings.depth));
}

/** Reads a file, and gives its text to `parse`. */
export function readText<Result>(
  settings: ReadSettings,
  file: string,
  parse: (text: string) => Result,
): { readonly digest: string; readonly parsed: Result } | Diagnostic {
  const read = readBytes(settings, file);
  return "message" in read ? read : parseBytes(file, read, parse);
}

interface Content {
  readonly digest: string;
  readonly bytes: Buffer;
}

function readBytes({ files, root, digests }: ReadSettings, file: string): Content | Diagnostic {
  let bytes: Buffer | undefined;
  try {
    bytes = files.read(`${root}/${file}`, MAX_SOURCE_BYTES, READ_BUFFER);
  } catch (error) {
    if (codeOf(error) !== "EFBIG") return cannotRead(file, "file", reasonOf(error));
    const message = `This file is larger than the limit of 10 MB. ${howToSkip(file)}`;
    return { code: "file-too-large", file, message };
  }
  if (!bytes) return { ...cannotRead(file, "file", "ENOENT"), code: "file-gone" };
  return { digest: digests ? blobIdOf(bytes) : NO_DIGEST, bytes };
}

function parseBytes<Result>(
  file: string,
  { digest, bytes }: Content,
  parse: (text: string) => Result,
): { readonly digest: string; readonly parsed: Result } | Diagnostic {
  try {
    return { digest, parsed: parse(decodeText(bytes)) };
  } catch (error) {
    if (!(error instanceof TooDeepError || error instanceof RangeError)) throw error;
    const message = `This file is nested too deep for the parser. ${howToSkip(file)}`;
    return { code: "file-too-deep", file, message };
  }
}
