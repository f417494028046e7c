import { at, groupBy } from "../base/collections.js";
import { type Diagnostic, UserError } from "../base/diagnostic.js";
import { printable } from "../base/printable.js";
import type { Snapshot } from "../engine/workspace.js";
import {
  type DraftContract,
  type DraftOptions,
  idForText,
  MAX_ITEM_LENGTH,
  MAX_LINE_LENGTH,
  renderContract,
  renderSection,
  withDistinctIds,
} from "../draft/draft.js";
import { CONFIGURATION_FILE } from "../draft/existing-files.js";
import { checkDraft, parseDraft, type Plan } from "../draft/plan.js";
import { named, NOTHING, mayOverlap } from "./kit/file-sets.js";
import { ExpressionWriter } from "./kit/expression-writer.js";
import type { TranslatedContract, Translation } from "./kit/translation.js";
import { translationMark } from "./rule-files.js";
import type { ScanScope } from "./scan-scope.js";

const MAX_ID_LENGTH = 60;

interface TranslatedDraft extends DraftContract {
  readonly differences: readonly string[];
}

/**
 * Writes the translation as a file that a check accepts. A rule may be about code that does not exist yet, so a
 * contract that selects nothing gets `unmatched_modules_alerting = none`. If it still has errors, it is left out.
 */
export async function planTranslation(
  file: string,
  translation: Translation,
  scanScope: ScanScope,
  session: Snapshot,
): Promise<Plan> {
  /** For each contract that needs `unmatched_modules_alerting = none`, the errors that it has without. */
  const lenient = new Map<TranslatedContract, readonly Diagnostic[]>();
  const refused = new Map<TranslatedContract, string>();
  let hasEmptyGroup = false;
  for (;;) {
    const kept = translation.contracts.filter((contract) => !refused.has(contract));
    const writer = new ExpressionWriter(session);
    const contracts = withDistinctIds(
      kept.map((each) => draftOf(each, writer, scanScope, lenient.get(each))),
    );
    const notes = [
      ...translation.notes,
      ...[...refused].map(
        ([{ name }, reason]) => `${name} is not translated: its contract is refused. ${reason}`,
      ),
    ];
    if (kept.length === 0) throw nothingToWrite(file, notes);
    const settings = {
      ...scanScope.settings,
      ...translation.settings,
      unmatched_modules_alerting: hasEmptyGroup ? "none" : undefined,
    };
    const text = render(file, notes, settings, writer, contracts);

    let faults: { index: number; message: string; error?: Diagnostic }[];
    try {
      const tried = await checkDraft(session, text);
      if (!hasEmptyGroup && tried.report.warnings.some(({ message }) => message.includes("has no files"))) {
        hasEmptyGroup = true;
        continue;
      }
      faults = tried.report.contracts.flatMap(({ warnings }, index) =>
        warnings.map((message) => ({ index, message })),
      );
      faults = faults.filter(({ index }) => !lenient.has(at(kept, index)));
      if (faults.length === 0) return { ...tried, contracts, notes: summaryOf(notes, contracts) };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      const indexOf = contractFinder(text, session.root);
      faults = error.problems.map((error) => ({ index: indexOf(error), message: error.message, error }));
      if (faults.some(({ index }) => index < 0)) {
        // The fault is in a group that names an empty group. Only the global setting can allow that.
        if (hasEmptyGroup) throw error;
        hasEmptyGroup = true;
        continue;
      }
    }
    for (const [index, contract] of kept.entries()) {
      const own = faults.filter((each) => each.index === index);
      if (own[0] && lenient.has(contract)) refused.set(contract, own[0].message);
      else if (own[0])
        lenient.set(
          contract,
          own.flatMap(({ error }) => error ?? []),
        );
    }
  }
}

function summaryOf(notes: readonly string[], contracts: readonly TranslatedDraft[]): string[] {
  const pairs = contracts.flatMap(({ id, differences }) => differences.map((text) => ({ id, text })));
  const differences = Array.from(
    groupBy(pairs, ({ text }) => text),
    ([text, same]) => `${same.map(({ id }) => id).join(", ")}: ${text}`,
  );
  const all = [...notes, ...differences];
  return all.length === 0
    ? []
    : [
        "",
        "What is left out or differs, as comments in the file say too:",
        ...all.map((note) => `  - ${note}`),
      ];
}

export function nothingToWrite(file: string, notes: readonly string[]): UserError {
  const message =
    "It has no rule that can be translated, so nothing is written. Plain 'import-linter init' proposes contracts.";
  return new UserError(
    [...notes, message].map((each) => ({ code: "nothing-translated", file, message: each })),
  );
}

/** Gives the index of the contract that a fault is in, or -1 if it is in none. */
function contractFinder(text: string, root: string): (fault: Diagnostic) => number {
  const { contracts } = parseDraft(text, root);
  return ({ file, line = 0 }) =>
    file === CONFIGURATION_FILE ? contracts.findLastIndex((section) => section.line <= line) : -1;
}

function draftOf(
  contract: TranslatedContract,
  writer: ExpressionWriter,
  scanScope: ScanScope,
  unmatched: readonly Diagnostic[] | undefined,
): TranslatedDraft {
  const id = idForText(contract.id).slice(0, MAX_ID_LENGTH);
  writer.topic = id;
  writer.missing.clear();
  const own = contract.options(writer, scanScope.inside(contract.scope));
  const gone = contract.isDerived ? [] : [...writer.missing];
  const missing =
    gone.length === 0 ? [] : [`It names what does not exist, and applies if that comes: ${gone.join(", ")}.`];
  const unchecked = contract.statesScope ? NOTHING : scanScope.outside(contract.scope);
  const outside = {
    ...unchecked,
    include: unchecked.include.filter((part) => mayOverlap(contract.importers, part)),
  };
  const ignored = [
    ...[own.ignore_imports ?? [], contract.common?.ignore_imports ?? []].flat(),
    ...writer.side(named("unchecked", outside)).map((importer) => `${importer} -> **`),
    ...writer
      .side(named("ignored", contract.alwaysAllowed ?? NOTHING))
      .map((imported) => `** -> ${imported}`),
  ];
  const differences = [
    ...new Set([...(contract.differences ?? []), ...missing, ...noteOnUnmatched(unmatched ?? [], own, gone)]),
  ];
  return {
    id,
    name: asText(shortened(contract.name)),
    type: contract.type,
    differences,
    comment: asComment(differences),
    options: {
      ...inFewLines(own),
      ...contract.common,
      ignore_imports: ignored,
      unmatched_ignore_imports_alerting: ignored.length > 0 ? "none" : undefined,
      unmatched_modules_alerting: unmatched ? "none" : undefined,
      severity: contract.severity === "warn" ? "warn" : undefined,
      broken_contract_guidance: wrap(asText(contract.message ?? ""), MAX_ITEM_LENGTH).filter(
        (line) => line !== "",
      ),
    },
  };
}

/** Says what selects nothing today. It passes over exceptions, and the `missing` paths that another note lists. */
function noteOnUnmatched(
  errors: readonly Diagnostic[],
  options: DraftOptions,
  missing: readonly string[],
): string[] {
  if (errors.some(({ code, item }) => code === "nothing-to-check" && item === undefined))
    return ["It selects nothing today, so it checks nothing."];
  const wanted = Object.values(options)
    .flat()
    .filter((line) => !line?.startsWith("!"))
    .join("\n");
  const items = errors
    .flatMap(({ message, item = /'(.+?)'/.exec(message)?.[1] }) =>
      item !== undefined && wanted.includes(item) ? item : [],
    )
    .filter((item) => !missing.some((name) => item.endsWith(name)));
  return items.length > 0 ? [`This selects nothing today: ${[...new Set(items)].join(", ")}.`] : [];
}

function render(
  file: string,
  notes: readonly string[],
  settings: DraftOptions,
  writer: ExpressionWriter,
  contracts: readonly DraftContract[],
): string {
  const comment = [`${translationMark(file)} Edit it freely.`, ...(notes.length > 0 ? ["", ...notes] : [])];
  const sections = [
    renderSection("importlinter", asComment(comment), inFewLines(settings)),
    ...[...writer.groups].map(([id, options]) =>
      renderSection(`importlinter:group:${id}`, [], inFewLines(options)),
    ),
    ...contracts.map(renderContract),
  ];
  return `${sections.join("\n\n")}\n`;
}

/** A short list goes on the line of its option. Rules and regular expressions get a line each. */
function inFewLines(options: DraftOptions): DraftOptions {
  const fit = (key: string, items: readonly string[]): readonly string[] => {
    const line = items.join(", ");
    return items.length > 1 && `${key} = ${line}`.length <= 100 && !/->|(?:^|, )!?\//.test(line)
      ? [line]
      : items;
  };
  return Object.fromEntries(
    Object.entries(options).map(([key, value]) => [key, fit(key, [value ?? []].flat())]),
  );
}

/** Makes a text one line that reads back unchanged. Quotes around a whole value would be dropped, and `#` starts a comment. */
function asText(text: string): string {
  const line = printable(text.replace(/\s+/g, " ").trim());
  if (!/^[#;]|^(["'])(?:(?!\1).)*\1$/.test(line)) return line;
  const quote = ['"', "'"].find((each) => !line.includes(each));
  return quote === undefined ? `(${line})` : quote + line + quote;
}

function shortened(name: string): string {
  const room = MAX_LINE_LENGTH - "name = ''".length;
  return name.length <= room ? name : `${name.slice(0, room - 1)}…`;
}

function asComment(sentences: readonly string[]): string[] {
  return sentences.flatMap((each) => wrap(each, MAX_LINE_LENGTH - "# ".length));
}

/** Breaks a text into lines, but never before a character that would start a comment or a section. */
function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+(?![#;[\s])/)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width)
      lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}
