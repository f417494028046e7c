import type { Chain, Explanation } from "./answers.js";
import { countOf } from "../../base/wording.js";
import { type Colours, printable } from "../terminal.js";
import { renderStatements } from "./statements.js";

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
  return `${blocks.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

function renderChain(chain: Chain, colours: Colours): string[] {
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
