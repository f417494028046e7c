// A draft is a configuration that `init` has not written yet. This file renders its text, plan.ts checks and writes
// it, add.ts appends it to an existing configuration, and existing-files.ts keeps a copy of what it replaces.

import { printable } from "../base/printable.js";
import { baseName } from "../scan/disk/paths.js";

/** The options of a section. A list is written with one item on each line. */
export type DraftOptions = Readonly<Record<string, string | readonly string[] | undefined>>;

export interface DraftContract {
  readonly id: string;
  readonly name: string;
  readonly type: string;
  readonly comment: readonly string[];
  readonly options: DraftOptions;
  /** The groups that its options may name. */
  readonly groups?: DraftGroups;
  /** Sentences about the contract for the summary. */
  readonly notes?: readonly string[];
}

/** The options of each group, by its id. */
export type DraftGroups = Readonly<Record<string, DraftOptions>>;

export interface Proposal {
  readonly contracts: readonly DraftContract[];
  /** Sentences about the whole proposal for the summary. */
  readonly notes: readonly string[];
}

/** A configuration that is not written yet. Its values are already escaped as the file needs them. */
interface Draft {
  readonly settings: DraftOptions;
  /** The groups that define `$tests`. They are written only if a contract uses it. */
  readonly tests: DraftGroups;
  readonly contracts: readonly DraftContract[];
}

export const TESTS = "$tests";
const MAX_JOINED_LIST_LENGTH = 70;
/** An item of this length fills a line of 120 characters. */
export const MAX_ITEM_LENGTH = 116;
export const MAX_LINE_LENGTH = 120;
export const ARROW = " -> ";

export function renderDraft({ settings, tests, contracts }: Draft): string {
  const usesTests = contracts.some(({ options }) =>
    Object.values(options)
      .flat()
      .some((value) => value?.replace(/^!/, "").startsWith(TESTS)),
  );
  const groups = contracts.reduce(
    (all, contract) => ({ ...all, ...contract.groups }),
    usesTests ? tests : {},
  );
  const sections = [
    renderSection("importlinter", ["The architecture that `lint-imports` keeps. Edit it freely."], settings),
    ...Object.entries(groups).map(([id, options]) => renderSection(`importlinter:group:${id}`, [], options)),
    ...contracts.map(renderContract),
  ];
  return `${sections.join("\n\n")}\n`;
}

/** The number of lines that a contract takes in the file, with the blank one above it. */
export function lengthOf(contract: DraftContract): number {
  return renderContract(contract).split("\n").length + 1;
}

export function inOneLineIfShort(items: readonly string[]): readonly string[] {
  const line = items.join(", ");
  return line.length <= MAX_JOINED_LIST_LENGTH ? [line] : items;
}

/**
 * Packs the items into as few rows as possible. `room` is the width of a row, and `separator` the width between two
 * items.
 */
export function inRows(items: readonly string[], room: number, separator: number): string[][] {
  const rows: string[][] = [];
  let left = 0;
  for (const item of items) {
    if (rows.length === 0 || item.length + separator > left) {
      rows.push([]);
      left = room + separator;
    }
    rows.at(-1)?.push(item);
    left -= item.length + separator;
  }
  return rows;
}

/** A rule of a `dependencies` contract. It cannot continue on the next line, but the lists of several add up. */
export function ruleLines(subject: string, items: readonly string[]): string[] {
  const rows = inRows(items, roomAfter(subject), ", ".length);
  return (rows.length > 0 ? rows : [[]]).map((row) => (subject + ARROW + row.join(", ")).trimEnd());
}

/** How long the right side of a rule may be. */
export function roomAfter(subject: string): number {
  return MAX_ITEM_LENGTH - subject.length - ARROW.length;
}

/** A wildcard that matches any one of the items. */
export function anyOf(items: readonly string[]): string {
  return items.length === 1 ? items.join() : `{${items.join(",")}}`;
}

/** An expression as it can stand in a contract's name, without what would start a comment or a quotation. */
export function wordsFor(expression: string): string {
  return expression.replace(/^\.\//, "").replace(/^[#;"']/, "");
}

/** An id made from the last segment of a path that is neither `src` nor `*`. */
export function idFor(path: string): string {
  const name = path.split("/").findLast((segment) => segment !== "src" && segment !== "*") ?? baseName(path);
  return (
    name
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, "-")
      .replace(/^-|-$/g, "") || "top"
  );
}

/** An id from all the words of a text. */
export function idForText(text: string): string {
  return idFor(text.replaceAll("/", "-"));
}

/** The id, with a number after it if it is taken. */
export function freeId(wanted: string, taken: { has(id: string): boolean }): string {
  let id = wanted;
  for (let number = 2; taken.has(id); number++) id = `${wanted}-${number}`;
  return id;
}

export function withDistinctIds<T extends DraftContract>(contracts: readonly T[]): T[] {
  const taken = new Set<string>();
  return contracts.map((contract) => {
    const id = freeId(contract.id, taken);
    taken.add(id);
    return { ...contract, id };
  });
}

export function renderContract({ id, name, type, comment, options }: DraftContract): string {
  return renderSection(`importlinter:contract:${id}`, comment, { name, type, ...options });
}

export function renderSection(header: string, comment: readonly string[], options: DraftOptions): string {
  const escape = (text: string): string => text.replace(/%(?=[%(])/g, "%%");
  const lines = Object.entries(options).flatMap(([key, value]) => {
    const items = [value ?? []].flat().map(escape);
    const inline = items.map((item) => `${key} = ${item}`);
    if (inline.length <= 1 && inline.every(({ length }) => length <= MAX_LINE_LENGTH)) return inline;
    return [`${key} =`, ...items.map((item) => `    ${item}`)];
  });
  return [...comment.map((line) => `# ${printable(line)}`.trimEnd()), `[${header}]`, ...lines].join("\n");
}
