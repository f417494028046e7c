import { at, entry, groupBy } from "../../base/collections.js";
import { bullets, code, codes, document, mermaidBlock, text } from "../../base/markdown.js";
import { escapeRegex } from "../../base/text-search.js";
import { countOf, withRestCounted } from "../../base/wording.js";
import { mermaidLabel } from "../diagram/mermaid.js";
import type {
  ArchitectureDiff,
  Cycle,
  DiffDependency,
  DiffViolation,
  RuleChange,
} from "./architecture-diff.js";

const MAX_LINES = 10;
const LOOSENINGS = "Rules loosened or changed";
const MAX_LOOSENINGS = 40;
const MAX_NAMES = 8;
const MAX_ARROWS = 30;
/** A line names a path of this length only once. */
const LONG_PATH = 20;
/** GitHub refuses a comment of more than 65,536 characters. */
const MAX_LENGTH = 60_000;

type Verb = "imports" | "imported";

/** What needs a decision comes first. Unless it is verbose, it fits a pull request's comment. */
export function renderDiff(diff: ArchitectureDiff, verbose = false): string {
  const { dependencies, packages, cycles, violations, loosenings, tightenings, renamed, errors } = diff;
  const most = verbose ? Infinity : MAX_NAMES;
  // Where most parts reach each other already, nearly any new one joins them.
  const isTelling = ({ between, cycle, size, sizeWithout }: Cycle): boolean =>
    verbose || between === "files" || cycle.length <= 3 || size >= 1.1 * sizeWithout;
  const gone = packages.removed.map(({ imported }) => imported);
  const sections = {
    "Not checked": errors.map(
      ({ file, line, message }) =>
        `${file === undefined ? "" : `${formatPlace(file, line)}: `}${sentence(message)}`,
    ),
    [LOOSENINGS]: loosenings.map((each) => ruleLine(each, most)),
    "New violations": violationLines(violations.added, "imports"),
    "New cycles": cycles.added.filter(isTelling).map((cycle) => cycleLine(cycle, true)),
    "New dependencies": dependencies.added.map((each) => dependencyLine(each, "imports")),
    "New packages": packages.added.map(packageLine),
    "Fixed violations": violationLines(violations.removed, "imported"),
    "Broken cycles": cycles.removed.filter(isTelling).map((cycle) => cycleLine(cycle, false)),
    "Dependencies gone": dependencies.removed.map((each) => dependencyLine(each, "imported")),
    "Packages no longer imported": gone.length === 0 ? [] : [codes(gone, "and", most)],
    "Rules tightened": tightenings.map(tighteningLine),
    Renamed: renamed.map(({ from, to }) => `${code(from)} is now ${code(to)}`),
  };
  const lists = Object.entries(sections).flatMap(([title, lines]) => {
    const limit = title === LOOSENINGS ? MAX_LOOSENINGS : MAX_LINES;
    const shown = verbose || lines.length <= limit + 1 ? lines : withRestCounted(lines, limit);
    return lines.length === 0 ? [] : [`**${title}**`, bullets(shown)];
  });
  const blocks = [...lists, ...picture(diff)];
  if (blocks.length === 0) return "No change to the architecture.\n";
  const whole = document(["### Changes to the architecture", ...blocks]);
  if (verbose || whole.length <= MAX_LENGTH) return whole;
  const end = Math.min(
    whole.lastIndexOf("\n", MAX_LENGTH),
    `${whole}\n\`\`\`mermaid`.indexOf("\n```mermaid"),
  );
  return `${whole.slice(0, end)}\n\nThe rest is left out. \`--verbose\` shows it.\n`;
}

/** A code host would take `@scope/name` for a mention and `#1` for a link, but not in a code span. */
function sentence(message: string): string {
  return message
    .split(/\s+/)
    .map((word) => {
      const [, before = "", name = "", after = ""] = /^([("']*)(.*?)([,.:;!?)"']*)$/.exec(word) ?? [];
      return /[@#]|:\/\/|www\./.test(word) ? before + code(name) + after : text(word);
    })
    .join(" ");
}

/** The line has named the file and what it imports already, so a pronoun stands for each of those that is long. */
function withoutRepeats(message: string, file: string, imported = ""): string {
  const subject = message.slice(0, message.indexOf(" "));
  const shorter = isLongNameOf(subject, file) ? `it${message.slice(subject.length)}` : message;
  const name = `${escapeRegex(imported)}(?=$|[,:]? )`;
  const withoutLastImport = shorter.replace(new RegExp(`through \\S+ -> ${name}`), "through this import");
  return imported.length < LONG_PATH
    ? withoutLastImport
    : withoutLastImport.replace(new RegExp(`(?<= import| imports) ${name}`), " that");
}

/** Whether a long name is that of the file or of its module. */
function isLongNameOf(name: string, file: string): boolean {
  return (
    name.length >= LONG_PATH &&
    file.startsWith(name) &&
    /^(?:(?:\/index)?\.\w+)?$/.test(file.slice(name.length))
  );
}

function formatPlace(file: string, line: number | undefined): string {
  return code(line === undefined ? file : `${file}:${line}`);
}

function dependencyLine(dependency: DiffDependency, verb: Verb): string {
  const { importer, imported, imports } = dependency;
  const first = at(imports, 0);
  const what = first.imported === imported ? "" : ` ${verb} ${code(first.imported)}`;
  const place = formatPlace(first.file, first.line);
  const arrow = isLongNameOf(importer, first.file)
    ? `${place} → ${code(imported)}${what && ":"}`
    : `${code(importer)} → ${code(imported)}: ${place}`;
  return `${arrow}${what}${notesOn(dependency)}`;
}

function packageLine(dependency: DiffDependency): string {
  const { file, line } = at(dependency.imports, 0);
  return `${code(dependency.imported)}: ${formatPlace(file, line)}${notesOn(dependency)}`;
}

function notesOn({ imports, typeOnly }: DiffDependency): string {
  const notes = [
    ...(imports.length > 1 ? [`and ${countOf(imports.length - 1, "more import")}`] : []),
    ...(typeOnly ? ["types only"] : []),
  ];
  return notes.length > 0 ? ` (${notes.join("; ")})` : "";
}

function cycleLine(
  { between, cycle, import: { file, line }, size, sizeWithout }: Cycle,
  isNew: boolean,
): string {
  const [start = ""] = cycle;
  const startsAtFile = isLongNameOf(start, file);
  const names = [
    startsAtFile ? formatPlace(file, line) : code(start),
    ...cycle.slice(1, -1).map(code),
    start.length < LONG_PATH ? code(start) : "back to the first",
  ];
  const shown =
    names.length > MAX_NAMES ? names.toSpliced(3, names.length - 5, `(${names.length - 5} more)`) : names;
  const [from, to] = isNew ? [sizeWithout, size] : [size, sizeWithout];
  const knot =
    sizeWithout > 1
      ? `; a knot of ${from} ${between} ${isNew ? "grows" : "shrinks"} to ${to}`
      : size >= cycle.length
        ? `, in a knot of ${size} ${between}`
        : "";
  return `${shown.join(" → ")}${startsAtFile ? "" : `, by ${formatPlace(file, line)}`}${knot}`;
}

/** One import can start or end many violations, and is shown once. */
function violationLines(violations: readonly DiffViolation[], verb: Verb): string[] {
  return [...groupBy(violations, ({ contract }) => contract)].flatMap(([contract, own]) => {
    // An import that closes a cycle puts old ones on it too.
    const knockOn = new Set(
      own.some(({ cause }) => cause) ? own.filter(({ cause, isOnCycle }) => !cause && isOnCycle) : [],
    );
    const byCause = groupBy(
      own.filter((violation) => !knockOn.has(violation)),
      ({ cause, message, baselined, missingPackage }) =>
        JSON.stringify([baselined, missingPackage ?? (cause ? [cause.importer, cause.imported] : message)]),
    );
    // A new folder reaches the same place by many of its imports.
    const byEnd = groupBy(byCause.values(), (group) =>
      at(group, 0).chain.length > 1 ? at(group, 0).message : group,
    );
    const lines = Array.from(byEnd.values(), (groups) => {
      const group = groups.flat();
      const { severity, message, cause, chain, baselined, ...place } = at(group, 0);
      const { file, line } = cause ?? place;
      const notes = [
        ...(group.length > 1
          ? [`and ${group.length - 1} more${groups.length > 1 ? `, by ${groups.length} imports in all` : ""}`]
          : []),
        ...(baselined ? ["baselined"] : severity === "warn" ? ["only warns"] : []),
      ];
      const imported = (cause ?? chain[0])?.imported;
      const what = imported === undefined ? "" : ` ${verb} ${code(imported)}`;
      const how = chain.length > 1 ? `, in a chain of ${chain.length}` : "";
      return `${formatPlace(file, line)}${what}${how}: ${sentence(withoutRepeats(message, file, imported))} (${[code(contract), ...notes].join(", ")})`;
    });
    const others = countOf(knockOn.size, "unchanged dependency", "unchanged dependencies");
    return knockOn.size > 0
      ? [...lines, `With that, ${others} on the same cycles (${code(contract)})`]
      : lines;
  });
}

function ruleLine({ kind, subject, option, added, removed, line }: RuleChange, most: number): string {
  const [gains, loses] = [codes(added, "and", most), codes(removed, "and", most)];
  const edit = [gains && `adds ${gains}`, loses && `drops ${loses}`].filter(Boolean).join("; ");
  switch (kind) {
    case "ignore-comment":
      return `${formatPlace(subject, line)}: a comment ignores ${gains} in ${option === undefined ? "every contract" : code(option)}`;
    case "baseline":
      return `The baseline of ${code(subject)} accepts ${gains}`;
    case "contract-code":
      return `The contract code in ${code(subject)} is changed`;
    case "tags":
      return `Tags of ${code(subject)}: ${edit}`;
    case "unscanned":
      return `No longer scanned: ${gains}`;
    case "unresolved":
      return `${formatPlace(subject, line)}: ${gains} cannot be resolved, so it is not checked`;
    default: {
      const name =
        kind === "setting" ? code(subject) : `${kind === "group" ? "Group" : "Contract"} ${code(subject)}`;
      return option === undefined
        ? `${name} is removed`
        : `${name}: ${code(option)} ${edit || "is in another order"}`;
    }
  }
}

function tighteningLine(change: RuleChange): string {
  const { kind, subject, option, removed } = change;
  if (kind === "baseline")
    return `The baseline of ${code(subject)} loses ${countOf(removed.length, "entry", "entries")}`;
  if (kind === "ignore-comment")
    return `${code(subject)}: no comment ignores ${codes(removed, "or")} any more`;
  return option === undefined ? `Contract ${code(subject)} is new` : ruleLine(change, MAX_NAMES);
}

function picture({ dependencies, packages }: ArchitectureDiff): string[] {
  const arrows = [
    ...dependencies.added.map((each) => ({ ...each, isNew: true, isPackage: false })),
    ...packages.added.map((each) => ({ ...each, isNew: true, isPackage: true })),
    ...dependencies.removed.map((each) => ({ ...each, isNew: false, isPackage: false })),
  ];
  if (arrows.length === 0) return [];
  const ids = new Map<string, string>();
  const nodes: string[] = [];
  const idOf = (name: string, isPackage = false): string =>
    entry(ids, name, () => {
      nodes.push(`n${ids.size}${isPackage ? `([${mermaidLabel(name)}])` : `[${mermaidLabel(name)}]`}`);
      return `n${ids.size}`;
    });
  const edges = arrows
    .slice(0, MAX_ARROWS)
    .map(
      ({ importer, imported, isNew, isPackage }) =>
        `${idOf(importer)} ${isNew ? "==>|new|" : "-.->|gone|"} ${idOf(imported, isPackage)}`,
    );
  const diagram = `flowchart LR\n${[...nodes, ...edges].map((line) => `  ${line}\n`).join("")}`;
  const hidden = arrows.length - edges.length;
  return [mermaidBlock(diagram), hidden > 0 ? `The picture leaves out ${countOf(hidden, "arrow")}.` : ""];
}
