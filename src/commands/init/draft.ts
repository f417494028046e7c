import { printable } from "../../formats/terminal.js";

/** A list is written one item a line. */
export type DraftOptions = Readonly<Record<string, string | readonly string[] | undefined>>;

export interface DraftContract {
  readonly id: string;
  readonly name: string;
  readonly type: string;
  readonly comment: readonly string[];
  readonly options: DraftOptions;
}

export interface Proposal {
  readonly contracts: readonly DraftContract[];
  /** What the user should know about it. */
  readonly notes: readonly string[];
}

/** A configuration that is not written yet. Its values are spelt as the file needs them. */
export interface Draft {
  readonly settings: DraftOptions;
  /** The modules of the `$tests` group, which is written if a contract uses it. */
  readonly tests: readonly string[];
  readonly contracts: readonly DraftContract[];
}

export const TESTS = "$tests";
const LONGEST_JOINED_LIST = 70;

export function renderDraft({ settings, tests, contracts }: Draft): string {
  const usesTests = contracts.some(({ options }) =>
    Object.values(options)
      .flat()
      .some((value) => value?.replace(/^!/, "").startsWith(TESTS)),
  );
  const sections = [
    renderSection("importlinter", ["The architecture that `lint-imports` keeps. Edit it freely."], settings),
    ...(usesTests ? [renderSection("importlinter:group:tests", [], { modules: tests })] : []),
    ...contracts.map(renderContract),
  ];
  return `${sections.join("\n\n")}\n`;
}

/** The lines that a contract takes in the file, with the blank one above it. */
export function lengthOf(contract: DraftContract): number {
  return renderContract(contract).split("\n").length + 1;
}

export function inOneLineIfShort(items: readonly string[]): readonly string[] {
  const line = items.join(", ");
  return line.length <= LONGEST_JOINED_LIST ? [line] : items;
}

/** Numbers an id that an earlier contract has taken. */
export function withDistinctIds(contracts: readonly DraftContract[]): DraftContract[] {
  const taken = new Set<string>();
  return contracts.map((contract) => {
    let { id } = contract;
    for (let number = 2; taken.has(id); number++) id = `${contract.id}-${number}`;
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
    if (items.length <= 1) return items.map((item) => `${key} = ${item}`);
    return [`${key} =`, ...items.map((item) => `    ${item}`)];
  });
  return [...comment.map((line) => `# ${printable(line)}`.trimEnd()), `[${header}]`, ...lines].join("\n");
}
