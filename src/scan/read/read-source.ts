import fs from "node:fs";
import type { Diagnostic } from "../../base/diagnostic.js";
import { readInto } from "../../fs/read-into.js";
import { decodeText } from "../../base/text-decoding.js";
import { digestOf } from "../cache/digest.js";
import { cannotRead, howToSkip, reasonOf } from "../disk/unreadable.js";
import { withCompiler } from "../parse/compiler.js";
import { parseFile, TooDeepError } from "../parse/parse-file.js";
import type { Depth, ParsedFile } from "../parse/parsed-file.js";
import { type Stamp, stampOf } from "./stamp.js";

export interface ReadSettings {
  readonly root: string;
  readonly depth: Depth;
  /** Without a cache, nobody needs a digest. */
  readonly digests: boolean;
}

export interface ReadTask {
  readonly file: string;
  /** The digest of the content that is already parsed. */
  readonly known?: string | undefined;
}

export interface SourceRead {
  readonly stamp: Stamp;
  readonly digest: string;
  /** Missing if the content is the known one. */
  readonly parsed?: ParsedFile;
}

export const LARGEST_SOURCE = 10 * 1024 * 1024;
const NO_DIGEST = digestOf();
const sharedBuffer = Buffer.allocUnsafeSlow(256 * 1024);

export function readSource(
  { root, depth, digests }: ReadSettings,
  { file, known }: ReadTask,
): SourceRead | Diagnostic {
  let content: { stamp: Stamp; bytes: Buffer } | undefined;
  try {
    content = readBytes(`${root}/${file}`);
  } catch (error) {
    return cannotRead(file, "file", reasonOf(error));
  }
  if (!content) return { file, message: `This file is larger than the limit of 10 MB. ${howToSkip(file)}` };
  const { stamp, bytes } = content;
  const digest = digests ? digestOf(bytes) : NO_DIGEST;
  if (digest === known) return { stamp, digest };
  try {
    return { stamp, digest, parsed: withCompiler(() => parseFile(file, decodeText(bytes), depth)) };
  } catch (error) {
    if (!(error instanceof TooDeepError)) throw error;
    return { file, message: `This file is nested too deep for the parser. ${howToSkip(file)}` };
  }
}

/** The bytes are valid until the next call. The stamp is taken first, so a write during the read shows later. */
function readBytes(file: string): { stamp: Stamp; bytes: Buffer } | undefined {
  const now = Date.now();
  const descriptor = fs.openSync(file, "r");
  try {
    const stats = fs.fstatSync(descriptor);
    if (stats.size > LARGEST_SOURCE) return undefined;
    const buffer = stats.size <= sharedBuffer.length ? sharedBuffer : Buffer.allocUnsafe(stats.size);
    return { stamp: stampOf(stats, now), bytes: readInto(buffer, descriptor, stats.size) };
  } finally {
    fs.closeSync(descriptor);
  }
}
