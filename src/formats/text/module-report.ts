import { groupBy } from "../../base/collections.js";
import type { ModuleReport, ReportPart } from "./answers.js";
import { countOf } from "../../base/wording.js";
import { type Colours, printable } from "../terminal.js";
import { pairOf } from "./links.js";
import { renderStatements } from "./statements.js";

const HEADINGS: Record<ReportPart, (name: string, count: number) => string> = {
  dependencies: (name, count) => `${name} imports ${countOf(count, "module")} of the project`,
  usages: (name, count) => `${name} is used by ${countOf(count, "module")}`,
  external: (name, count) => `${name} needs ${countOf(count, "package")}`,
};

export function renderModuleReport({ name, parts }: ModuleReport, colours: Colours): string {
  const sections = Array.from(parts, ([part, byOtherEnd]) => {
    const heading = printable(HEADINGS[part](name, byOtherEnd.size));
    if (byOtherEnd.size === 0) return colours.bold(`${heading}.`);
    const links = [...groupBy([...byOtherEnd.values()].flat(), pairOf).values()];
    const lines = links.flatMap((statements) => renderStatements(statements, "- ", colours));
    return [colours.bold(`${heading}:`), "", ...lines].join("\n");
  });
  return `${sections.join("\n\n")}\n`;
}

/** The modules at the other end, each once. */
export function namesInModuleReport({ parts }: ModuleReport): string[] {
  return [...new Set([...parts.values()].flatMap((byOtherEnd) => [...byOtherEnd.keys()]))].sort();
}
