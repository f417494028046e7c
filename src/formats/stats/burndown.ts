import { at } from "../../base/collections.js";
import { type DebtPoint, renderTable } from "./stats.js";
import type { TextStyle } from "../text/violations.js";

const MAX_ROWS = 24;
const BAR = { baselined: "█", ignored: "░", narrowest: 10, widest: 60 };

/** A bar for each commit that changed the debt, oldest first. */
export function renderBurndown(
  history: readonly DebtPoint[],
  { colours, verbose, columns }: TextStyle & { readonly columns: number },
): string {
  if (history.every((point) => totalOf(point) === 0))
    return "No commit has a baseline entry or an ignored import, so there is nothing to burn down.\n";
  const peak = history.reduce((a, b) => (totalOf(b) > totalOf(a) ? b : a));
  const shown = verbose ? history : sample(history, peak);
  const [header = "", ...rows] = renderTable(
    ["Commit", "Baselined", "Ignored", "Total"],
    shown.map((point) => [
      `${dayOf(point)} ${point.commit.slice(0, 7)}`,
      point.baselined,
      point.ignored,
      totalOf(point),
    ]),
    colours,
  );
  const width = Math.min(BAR.widest, Math.max(BAR.narrowest, columns - at(rows, 0).length - 4));
  // Any debt at all must be seen.
  const lengthOf = (count: number): number =>
    count && Math.max(1, Math.round((count * width) / totalOf(peak)));
  const draw = (baselined: number, ignored: number): [string, string] => [
    colours.red(BAR.baselined.repeat(baselined)),
    colours.yellow(BAR.ignored.repeat(ignored)),
  ];
  const bars = shown.map(({ baselined, ignored }) => draw(lengthOf(baselined), lengthOf(ignored)).join(""));
  const [solid, shaded] = draw(1, 1);
  return [
    `${header}  ${solid} baselined  ${shaded} ignored`,
    ...rows.map((row, index) => `${row}  ${at(bars, index)}`.trimEnd()),
    ...(shown.length < history.length
      ? [`(${shown.length} of ${history.length} changes; --verbose shows all)`]
      : []),
    "",
    summarise(peak, at(history, history.length - 1)),
    "",
  ].join("\n");
}

/** Evenly spaced, and always with the first, the last and the peak. */
function sample(history: readonly DebtPoint[], peak: DebtPoint): DebtPoint[] {
  const step = (history.length - 1) / (MAX_ROWS - 1);
  const chosen = new Set(Array.from({ length: MAX_ROWS }, (_, row) => Math.round(row * step)));
  return history.filter((point, index) => chosen.has(index) || point === peak);
}

function summarise(peak: DebtPoint, last: DebtPoint): string {
  const [most, left] = [totalOf(peak), totalOf(last)];
  if (left === most) return `The debt is ${left}, its highest so far.`;
  const percent = Math.floor((100 * (most - left)) / most);
  return `The debt is ${left}, down ${most - left} (${percent}%) from its peak of ${most} on ${dayOf(peak)}.`;
}

function totalOf({ baselined, ignored }: DebtPoint): number {
  return baselined + ignored;
}

function dayOf({ date }: DebtPoint): string {
  return date.slice(0, "YYYY-MM-DD".length);
}
