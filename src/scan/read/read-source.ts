import fs from "node:fs";
import type { Problem } from "../../model/problems.js";
import { decodeText } from "../../model/text-decoding.js";
import { reasonOf } from "../disk/disk.js";
import { cannotRead, howToSkip } from "../find/walk.js";
import { parseFile, TooDeepError } from "../parse/parse-file.js";
import type { ParsedFile } from "../parse/parsed-file.js";

const LARGEST_SOURCE = 10 * 1024 * 1024;

export function readSource(absolute: string, file: string, depth: "imports" | "whole"): ParsedFile | Problem {
  let bytes: Buffer;
  try {
    if (fs.statSync(absolute).size > LARGEST_SOURCE) {
      return { file, message: `This file is larger than 10 MB. ${howToSkip(file)}` };
    }
    bytes = fs.readFileSync(absolute);
  } catch (error) {
    return cannotRead(file, "file", reasonOf(error));
  }
  try {
    return parseFile(file, decodeText(bytes), depth);
  } catch (error) {
    if (!(error instanceof TooDeepError)) throw error;
    return { file, message: `This file is nested too deep for the parser. ${howToSkip(file)}` };
  }
}
