import type { ContractDebt, Stats } from "./figures.js";
import { countOf } from "../../base/wording.js";
import { printableJson } from "../terminal.js";
import type { TextStyle } from "../text/violations.js";
import { renderTable } from "./table.js";

const MOST_MODULES = 40;
const DEBTS = ["violations", "baselined", "ignored"] as const;

export function renderStatsJson({ contracts, modules }: Pick<Stats, "contracts" | "modules">): string {
  return printableJson({ contracts, modules });
}

export function renderStats({ contracts, modules, imports }: Stats, style: TextStyle): string {
  const sumOf = (debt: (typeof DEBTS)[number]): number =>
    contracts.reduce((sum, each) => sum + each[debt], 0);
  const toRow = (contract: ContractDebt): (string | number)[] => [
    contract.id,
    ...DEBTS.map((debt) => contract[debt]),
  ];
  const total = contracts.length > 1 ? [["(all)", ...DEBTS.map(sumOf)]] : [];
  return [
    ...renderTable(
      ["Contract", "Violations", "Baselined", "Ignored"],
      [...contracts.map(toRow), ...total],
      style.colours,
    ),
    "",
    describeShare(imports),
    "",
    renderCoupling(modules, style),
  ].join("\n");
}

export function renderCoupling(modules: Stats["modules"], { colours, verbose }: TextStyle): string {
  const shown = verbose ? modules : modules.slice(0, MOST_MODULES);
  const rows = shown.map((each) => [
    each.module,
    each.files,
    each.fanIn,
    each.fanOut,
    each.instability.toFixed(2),
  ]);
  return [
    ...renderTable(["Module", "Files", "Fan-in", "Fan-out", "Instability"], rows, colours),
    ...(shown.length < modules.length
      ? [`(and ${modules.length - shown.length} more; --verbose shows all)`]
      : []),
    "",
  ].join("\n");
}

function describeShare({ total, breaking }: Stats["imports"]): string {
  const percent = breaking === 0 ? 0 : (100 * breaking) / total;
  const share = percent > 0 && percent < 0.05 ? "under 0.1" : percent.toFixed(1);
  return `${breaking} of ${countOf(total, "import")} (${share}%) ${breaking === 1 ? "breaks" : "break"} a contract, baselined ones included.`;
}
