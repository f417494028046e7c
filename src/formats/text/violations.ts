import { at, compareText, groupBy } from "../../base/collections.js";
import { printable, printableLines } from "../../base/printable.js";
import {
  isChain,
  pairKey,
  type ReportedImport,
  type ContractReport,
  type ReportedViolation,
} from "../../base/report.js";
import { countOf } from "../../base/wording.js";
import type { Block, Colours } from "../terminal.js";
import { type ImportGroup, placeText, renderLink, toLinks } from "./links.js";

export interface TextStyle {
  readonly colours: Colours;
  readonly verbose: boolean;
}

type ReportedChain = readonly ReportedImport[];

const MAX_SHOWN = 10;
/** A longer chain loses its middle, where nobody would look for the cause. */
const MAX_LINKS = 20;

/** The violations of one contract, as blocks of lines with a blank line between them. */
export function renderViolations(violations: readonly ReportedViolation[], style: TextStyle): Block[] {
  return [...violationBlocks(violations, style)];
}

export function headingOf({ heading, message, imports }: ReportedViolation): string {
  return heading ?? (imports.length > 0 ? message : "");
}

/** Renders one heading at a time, so that a caller can stop early. */
export function* violationBlocks(
  violations: readonly ReportedViolation[],
  style: TextStyle,
): Generator<Block> {
  for (const [heading, group] of groupBy(violations, headingOf)) {
    const chains = group.filter(({ label, imports }) => label === undefined && imports.length > 0);
    const items = group.filter(({ label, imports }) => label !== undefined || imports.length === 0);
    const footnotes = new Set(group.flatMap(({ footnote }) => footnote ?? []));
    yield* [
      heading === "" ? [] : printableLines(heading).map(style.colours.red),
      ...renderChains(
        chains.map(({ imports }) => imports),
        style,
      ),
      ...renderItems(style.verbose ? items : eachCycleOnce(items), style),
      ...Array.from(footnotes, printableLines),
    ].filter((block) => block.length > 0);
  }
}

/** For each target, the imports that enter it and that no chain of the report has shown. */
export function renderOtherLastImports(
  { lastImports = [], violations }: ContractReport,
  { colours }: TextStyle,
): Block[] {
  const shown = new Set(violations.flatMap(({ imports }) => imports.slice(-1).map(pairKey)));
  const others = lastImports.filter((last) => !shown.has(pairKey(last)));
  return [...groupBy(others, ({ target }) => target)].flatMap(([target, imports]) => [
    [colours.red(`The same first imports also reach ${printable(target)} through:`)],
    toLinks(imports).flatMap((link) => renderLink(link, "- ", colours)),
  ]);
}

/** Direct imports first. Chains that end in the same import have one cause, and are shown as one. */
function renderChains(chains: readonly ReportedChain[], style: TextStyle): Block[] {
  const lastPairOf = (chain: ReportedChain): string => pairKey(at(chain, chain.length - 1));
  const byLastPair = (some: readonly ReportedChain[]): ReportedChain[][] =>
    [...groupBy(some, lastPairOf)].sort(([a], [b]) => compareText(a, b)).map(([, group]) => group);
  const direct = byLastPair(chains.filter(({ length }) => length === 1));
  const indirect = byLastPair(chains.filter(({ length }) => length > 1));
  // One `import.meta.glob` is one cause too, however many files it takes in.
  const byStatement = groupBy(direct, (group) => placeText(at(at(group, 0), 0)));
  return capped(
    [...Array.from(byStatement.values(), (groups) => groups.flat()), ...indirect],
    style,
    (group) => renderCause(group, style),
    (count) => [`(and ${countOf(count, "more chain")}; --verbose shows all)`],
  );
}

/** Each branch is its first imports, then the links that no branch below it will show. */
function renderCause(chains: readonly ReportedChain[], style: TextStyle): Block {
  const firstImports = [
    ...groupBy(
      chains.toSorted((a, b) => a.length - b.length),
      (chain) => pairKey(at(chain, 0)),
    ).values(),
  ];
  const shown = style.verbose ? firstImports : firstImports.slice(0, MAX_SHOWN);
  const branches = [...groupBy(shown, (group) => at(group, 0).slice(1).map(pairKey).join("\n")).values()];
  const drawn = new Set<string>();
  const lines = branches.flatMap((branch, index) => {
    const heads = toLinks(branch.flat().map((chain) => at(chain, 0)));
    const onward: ImportGroup[] = [];
    for (const link of at(at(branch, 0), 0).slice(1)) {
      if (drawn.has(pairKey(link)) && index > 0) break;
      drawn.add(pairKey(link));
      onward.push(...toLinks([link]));
    }
    const joins =
      index > 0
        ? [
            `  ${style.colours.dim(`(and on from ${printable((onward.at(-1) ?? at(heads, 0)).imported)} as above)`)}`,
          ]
        : [];
    return [
      ...heads.flatMap((link, position) =>
        renderLink(link, index + position === 0 ? "- " : "& ", style.colours),
      ),
      ...renderOnward(onward, "  ", style),
      ...joins,
    ];
  });
  const hidden = firstImports.length - shown.length;
  return hidden > 0
    ? [...lines, `  (and ${countOf(hidden, "more import")} leading the same way; --verbose shows all)`]
    : lines;
}

function renderOnward(links: readonly ImportGroup[], prefix: string, style: TextStyle): string[] {
  const render = (some: readonly ImportGroup[]): string[] =>
    some.flatMap((link) => renderLink(link, prefix, style.colours));
  if (style.verbose || links.length <= MAX_LINKS) return render(links);
  const half = MAX_LINKS / 2;
  const gap = `${prefix}(${countOf(links.length - MAX_LINKS, "more link")}; --verbose shows all)`;
  return [...render(links.slice(0, half)), gap, ...render(links.slice(-half))];
}

/** Every import on a cycle has that cycle for its evidence, so one that was shown as a link needs no item. */
function eachCycleOnce(violations: readonly ReportedViolation[]): ReportedViolation[] {
  const shown = new Set<string>();
  return violations.filter(({ isOnCycle, imports }) => {
    const [first] = imports;
    if (!isOnCycle || !first || imports.at(-1)?.imported !== first.importer || !isChain(imports)) return true;
    if (shown.has(pairKey(first))) return false;
    for (const link of imports) shown.add(pairKey(link));
    return true;
  });
}

function renderItems(violations: readonly ReportedViolation[], style: TextStyle): Block[] {
  const items = [...groupBy(violations, ({ label, message }) => label ?? message)];
  const render = ([label, group]: (typeof items)[number]): Block => renderItem(label, group, style);
  // Items without imports make a plain list, which is short enough to show whole.
  if (violations.every(({ imports }) => imports.length === 0)) return [items.flatMap(render)];
  return capped(items, style, render, (count) => [`(and ${count} more; --verbose shows all)`]);
}

function renderItem(label: string, violations: readonly ReportedViolation[], style: TextStyle): Block {
  const imports = violations.flatMap((violation) => violation.imports);
  const links = toLinks(imports);
  // An item that is one import needs no line of its own.
  if (links[0] && pairKey(links[0]) === label) {
    return [...renderLink(links[0], "- ", style.colours), ...renderOnward(links.slice(1), "  ", style)];
  }
  const places = violations.filter((violation) => violation.hasOwnPlace && violation.imports.length === 0);
  const details = [
    ...links.map((link) => renderLink(link, "    ", style.colours)),
    ...Array.from(new Set(places.map(placeText)), (place) => [`    ${style.colours.dim(place)}`]),
  ];
  return [
    `- ${printableLines(label).join("\n  ")}`,
    ...capped(
      details,
      style,
      (lines) => lines,
      (count) => [`    (and ${count} more; --verbose shows all)`],
    ).flat(),
  ];
}

function capped<T>(
  items: readonly T[],
  { verbose }: TextStyle,
  render: (item: T) => Block,
  more: (count: number) => Block,
): Block[] {
  if (verbose || items.length <= MAX_SHOWN) return items.map(render);
  return [...items.slice(0, MAX_SHOWN).map(render), more(items.length - MAX_SHOWN)];
}
