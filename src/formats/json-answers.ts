import type { Diagnostic } from "../base/diagnostic.js";
import { pick } from "../base/collections.js";
import type { ImportDetails } from "../graph/types.js";
import { printableJson } from "./terminal.js";
import type { Explanation, ModuleReport } from "./text/answers.js";

/** The answer to a question as programs see it. It is kept compatible: fields may be added, never changed. */
export function renderJsonAnswer(
  answer: object,
  { errors, warnings }: Readonly<Record<"errors" | "warnings", readonly Diagnostic[]>>,
): string {
  const plain = ({ message, file, line }: Diagnostic): object => ({
    message,
    file: file ?? null,
    line: line ?? null,
  });
  return printableJson({ version: 1, ...answer, errors: errors.map(plain), warnings: warnings.map(plain) });
}

export function explanationAsJson({ from, to, chains, nearMiss }: Explanation, all: boolean): object {
  return {
    from,
    to,
    total: chains.length,
    chains: chains.slice(0, all ? undefined : 1).map((chain) => ({
      imports: chain.map((link) => ({
        ...importAsJson(link),
        repeats: (link.repeats ?? []).map(importAsJson),
      })),
    })),
    nearMiss: nearMiss ?? null,
  };
}

export function moduleReportAsJson({ name, parts }: ModuleReport): object {
  const lists = Array.from(
    parts,
    ([part, byOtherEnd]) => [part, [...byOtherEnd.values()].flat().map(importAsJson)] as const,
  );
  return { module: name, ...Object.fromEntries(lists) };
}

function importAsJson(details: ImportDetails): object {
  const place = pick(details, "importer", "imported", "file", "line", "column");
  return { ...place, ...pick(details, "specifier", "names", "typeOnly", "dynamic") };
}
