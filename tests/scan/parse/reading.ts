import { expect } from "vitest";
import { parseFile } from "../../../src/scan/parse/parse-file.js";
import { readBothWays } from "./both-ways.js";

/** Parses at both depths, and checks that they agree, and that the quick pass agrees with the compiler. */
export function read(text, file = "a.ts") {
  const { outline, ...whole } = parseFile(file, text, "whole");
  expect(parseFile(file, text, "imports")).toEqual(whole);
  const { quick, compiled } = readBothWays(file, text);
  if (quick && /\.[cm]?[jt]sx?$/.test(file)) expect(quick).toEqual(compiled());
  return { ...whole, outline };
}

export const specifiers = (text, file?) => read(text, file).imports.map((each) => each.specifier);

export const places = (text, file?) =>
  read(text, file).imports.map(({ specifier, line, column }) => `${specifier} ${line}:${column}`);
