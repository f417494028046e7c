import { expect } from "vitest";
import { parseFile } from "../../../src/scan/parse/parse-file.js";

/** Parses at both depths, and checks that the shortcuts change nothing. */
export function read(text, file = "a.ts") {
  const { outline, ...whole } = parseFile(file, text, "whole");
  expect(parseFile(file, text, "imports")).toEqual(whole);
  return { ...whole, outline };
}

export const specifiers = (text, file?) => read(text, file).imports.map((each) => each.specifier);

export const places = (text, file?) =>
  read(text, file).imports.map(({ specifier, line, column }) => `${specifier} ${line}:${column}`);
