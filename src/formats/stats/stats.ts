import { printable } from "../../base/printable.js";
import { countOf } from "../../base/wording.js";
import { type Colours, printableJson } from "../terminal.js";
import type { TextStyle } from "../text/violations.js";
import { at } from "../../base/collections.js";

/** A project's debt and coupling, as plain data. */
export interface Stats {
  readonly contracts: readonly ContractDebt[];
  /** The most depended-on first. */
  readonly modules: readonly Coupling[];
  /** Import statements. Those that break a contract include the baselined ones. One that several contracts ignore counts once. */
  readonly imports: { readonly total: number; readonly ignored: number; readonly breaking: number };
}

export interface ContractDebt {
  readonly id: string;
  /** Without the baselined ones. */
  readonly violations: number;
  readonly baselined: number;
  readonly ignored: number;
}

export interface Coupling {
  readonly module: string;
  readonly files: number;
  /** The project's modules outside it that import something in it. */
  readonly fanIn: number;
  /** The project's modules outside it that something in it imports. */
  readonly fanOut: number;
  readonly instability: number;
}

/** The accepted debt after a commit. */
export interface DebtPoint {
  readonly commit: string;
  /** When it was committed, in ISO 8601. */
  readonly date: string;
  readonly baselined: number;
  /** Lines of `ignore_imports`, and ignore comments. */
  readonly ignored: number;
}

const MAX_MODULES = 40;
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
  const total =
    contracts.length > 1 ? [["(all)", sumOf("violations"), sumOf("baselined"), imports.ignored]] : [];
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
  const shown = verbose ? modules : modules.slice(0, MAX_MODULES);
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

/** The first column is text, and the others are numbers. */
export function renderTable(
  header: readonly string[],
  rows: readonly (readonly (string | number)[])[],
  colours: Colours,
): string[] {
  const cells = [header, ...rows].map((row) => row.map((cell) => printable(String(cell))));
  const widths = header.map((_, column) =>
    cells.reduce((most, row) => Math.max(most, at(row, column).length), 0),
  );
  const align = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(at(widths, column)) : cell.padStart(at(widths, column));
  return cells.map((row, index) => (index === 0 ? colours.bold : String)(row.map(align).join("  ")));
}
