import { printable } from "../../base/printable.js";
import type { ChainLink, ImportDetails } from "../../graph/types.js";
import { countOf } from "../../base/wording.js";
import { type Colours, joinBlocks } from "../terminal.js";
import { renderStatements } from "./links.js";
import { groupBy } from "../../base/collections.js";
import { pairKey } from "../../base/report.js";

/** Its first link has the other statements between the same two modules as `repeats` too. */
export type ImportChain = readonly [ChainLink, ...ChainLink[]];

/** How one module comes to depend on another. */
export interface Explanation {
  readonly from: string;
  readonly to: string;
  /** One for each import that leaves `from` and leads there, the shortest first. */
  readonly chains: readonly ImportChain[];
  /** If there is no chain, this says what almost was one. */
  readonly nearMiss?: "unused" | "reverse" | "excluded" | undefined;
}

export const REPORT_PARTS = ["dependencies", "usages", "external"] as const;
export type ReportPart = (typeof REPORT_PARTS)[number];

/** The imports that cross a module's border. */
export interface ModuleReport {
  readonly name: string;
  /** For each part that was asked for, the statements by the module at their other end, sorted. */
  readonly parts: ReadonlyMap<ReportPart, ReadonlyMap<string, readonly ImportDetails[]>>;
}

export function renderExplanation(explanation: Explanation, all: boolean, colours: Colours): string {
  const { from, to, chains } = explanation;
  const [shortest] = chains;
  if (!shortest) return `${printable(describeNoChain(explanation))}\n`;

  const way = shortest.length === 1 ? "directly" : `through ${countOf(shortest.length - 1, "other module")}`;
  const heading = `${from} imports ${to} ${all && chains.length > 1 ? `in ${chains.length} ways` : way}:`;
  const others = all ? 0 : chains.length - 1;
  const blocks = [
    [colours.bold(printable(heading))],
    ...(all ? chains : [shortest]).map((chain) => renderChain(chain, colours)),
    ...(others > 0 ? [[`(and ${countOf(others, "more chain")}; --all shows each)`]] : []),
  ];
  return joinBlocks(blocks);
}

function renderChain(chain: ImportChain, colours: Colours): string[] {
  return chain.flatMap((link, index) =>
    renderStatements([link, ...(link.repeats ?? [])], index === 0 ? "- " : "  ", colours),
  );
}

function describeNoChain({ from, to, nearMiss }: Explanation): string {
  const verdict = `There is no chain of imports from ${from} to ${to}.`;
  switch (nearMiss) {
    case "unused":
      return `${verdict} No scanned file imports ${to}.`;
    case "reverse":
      return `${verdict} There is one the other way round.`;
    case "excluded":
      return `${verdict} There would be one with the type-only or dynamic imports that the configuration excludes.`;
    case undefined:
      return verdict;
  }
}

const HEADINGS: Record<ReportPart, (name: string, count: number) => string> = {
  dependencies: (name, count) => `${name} imports ${countOf(count, "module")} of the project`,
  usages: (name, count) => `${name} is used by ${countOf(count, "module")}`,
  external: (name, count) => `${name} needs ${countOf(count, "package")}`,
};

export function renderModuleReport({ name, parts }: ModuleReport, colours: Colours): string {
  const sections = Array.from(parts, ([part, byOtherEnd]) => {
    const heading = printable(HEADINGS[part](name, byOtherEnd.size));
    if (byOtherEnd.size === 0) return colours.bold(`${heading}.`);
    const links = [...groupBy([...byOtherEnd.values()].flat(), pairKey).values()];
    const lines = links.flatMap((statements) => renderStatements(statements, "- ", colours));
    return [colours.bold(`${heading}:`), "", ...lines].join("\n");
  });
  return `${sections.join("\n\n")}\n`;
}

/** The modules at the other end, each once. */
export function namesInModuleReport({ parts }: ModuleReport): string[] {
  return [...new Set([...parts.values()].flatMap((byOtherEnd) => [...byOtherEnd.keys()]))].sort();
}

/** One item a line and nothing else, for another program to read. */
export function renderList(items: readonly string[]): string {
  return items.map((item) => `${printable(item)}\n`).join("");
}
