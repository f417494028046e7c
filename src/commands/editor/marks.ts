import path from "node:path";
import { at, entry, groupBy, once } from "../../base/collections.js";
import { type Diagnostic, type Suggestion, tryOrUndefined } from "../../base/diagnostic.js";
import { splitLines } from "../../base/lines.js";
import { relativeName } from "../../base/native-paths.js";
import { isChain, type Place, placeKey, type ReportedImport } from "../../base/report.js";
import { countOf } from "../../base/wording.js";
import type { Run } from "../../engine/check/run-contracts.js";
import type { Session } from "../../engine/session.js";
import { disk } from "../../fs/disk.js";
import { type FileSystem, realPathOf, readTextOrEmpty } from "../../fs/file-system.js";
import type { TextRange } from "../../scan/source-facts.js";
import type { ContractReasons } from "./reasons.js";
import type { Reason } from "./violation-index.js";

/** What an editor underlines, or ESLint reports. It is plain data, and its paths are absolute. */
export interface Mark {
  readonly file: string;
  readonly range: TextRange;
  readonly severity: "error" | "warning" | "information";
  /** For a violation, this is the id of its contract. */
  readonly code: string | undefined;
  readonly message: string;
  readonly isViolation: boolean;
  /** The other imports of its chain. */
  readonly related: readonly Pick<Mark, "file" | "range" | "message">[];
  readonly suggestion?: Suggestion | undefined;
}

export type EditorNotice = Omit<Diagnostic, "severity"> & Pick<Mark, "severity">;

/** Where a project is, which is known even if it cannot be read. */
export interface ProjectFiles {
  readonly files: FileSystem;
  /** An absolute path, whose folder is the workspace's `cwd`. A fault that names no file is marked here. */
  readonly configuration: string;
}

/** One import can break a contract in tens of thousands of files, which would stall the editor. */
const MAX_LISTED = 3000;
const MAX_REASONS = 3;
const MAX_RELATED = 20;
const MAX_NAMES_IN_A_CHAIN = 8;

/** The marks of one check: one for each import and contract, and one for each fault or warning. */
export class Marks {
  readonly #paths = new Map<string, string>();
  readonly #lines = new Map<string, readonly string[]>();
  /** Thousands of chains may share one import. */
  readonly #related = new Map<ReportedImport, Mark["related"][number]>();
  readonly #noticesByFile = once(() =>
    groupBy(
      this.notices.flatMap((notice) => this.#markOfNotice(notice) ?? []),
      ({ file }) => file,
    ),
  );

  constructor(
    private readonly project: ProjectFiles,
    readonly session: Session | undefined,
    readonly contracts: readonly ContractReasons[],
    readonly notices: readonly EditorNotice[],
    /** Faults kept the check from giving its verdicts, so `lint-imports` would print only those. */
    readonly hasFailed = false,
  ) {}

  withNotices(notices: readonly EditorNotice[]): Marks {
    return new Marks(this.project, this.session, this.contracts, notices, this.hasFailed);
  }

  /** The marks of an open file, which is given by its path from the configuration's folder. */
  inFile(file: string, { related = true } = {}): Mark[] {
    return [
      ...this.contracts.flatMap((each) => this.#marksOf(each.run, each.inFile(file), related)),
      ...(this.#noticesByFile().get(this.#absolute(file)) ?? []),
    ];
  }

  /** The marks for an editor's list of all problems. Each violation is marked once, where the report has it. */
  everywhere(): Mark[] {
    return [
      ...this.contracts.flatMap((each) => {
        const { reasons, leftOut } = each.atStarts(MAX_LISTED);
        const { file, line } = each.run.place;
        const message = `Not listed: ${countOf(leftOut, "more violation")}. Each is marked when its file is opened, and lint-imports reports them all.`;
        const note =
          leftOut > 0
            ? this.#markOfNotice({ file, line, code: "not-listed", severity: "information", message })
            : undefined;
        return [...this.#marksOf(each.run, reasons, true), ...(note ? [note] : [])];
      }),
      ...[...this.#noticesByFile().values()].flat(),
    ];
  }

  /** The errors that are not in any source file, such as a stale `ignore_imports` line. */
  readonly unplacedErrors = once((): Mark[] => {
    const isInSource = ({ file }: EditorNotice): boolean => this.session?.scan.files.has(file ?? "") ?? false;
    return [
      ...this.contracts.flatMap((each) => this.#marksOf(each.run, each.unplaced(), false)),
      ...this.notices.flatMap((notice) => (isInSource(notice) ? [] : (this.#markOfNotice(notice) ?? []))),
    ].filter(({ severity }) => severity === "error");
  });

  #marksOf({ contract: { id, common } }: Run, reasons: readonly Reason[], withRelated: boolean): Mark[] {
    return Array.from(groupBy(reasons, ({ place }) => placeKey(place)).values(), (group): Mark => {
      const { place, imports, unlisted } = at(group, 0);
      const links = imports();
      const messages = [...new Set(group.map(({ message }) => message))];
      const more = messages.length - MAX_REASONS;
      const lines = [
        asSentence(at(messages, 0)),
        links.length > 1 && isChain(links) ? chainInWords(links) : undefined,
        ...messages.slice(1, MAX_REASONS).map(asSentence),
        more > 0 ? `It breaks the contract in ${countOf(more, "more way")}.` : undefined,
        unlisted
          ? `Not listed: ${countOf(unlisted, "more chain")} that ${unlisted === 1 ? "ends" : "end"} in the same import.`
          : undefined,
        common.broken_contract_guidance,
      ];
      const others = withRelated
        ? links.slice(0, MAX_RELATED + 1).filter((link) => placeKey(link) !== placeKey(place))
        : [];
      return {
        file: this.#absolute(place.file),
        range: this.#rangeOf(place),
        severity: common.severity === "warn" ? "warning" : "error",
        code: id,
        message: lines.filter(Boolean).join("\n"),
        isViolation: true,
        related: others.slice(0, MAX_RELATED).map((link) => this.#relatedOf(link)),
      };
    });
  }

  #relatedOf(link: ReportedImport): Mark["related"][number] {
    return entry(this.#related, link, () => ({
      file: this.#absolute(link.file),
      range: this.#rangeOf(link),
      message: `${link.importer} imports ${link.imported}`,
    }));
  }

  #rangeOf(place: Place): TextRange {
    const { file, line, column } = place;
    return (
      this.session?.scan.rangesOf(place)?.statement ??
      rangeOnLine(this.#lineAt(this.#absolute(file), line), { line, column })
    );
  }

  #markOfNotice(notice: EditorNotice): Mark | undefined {
    const { message, severity, code, suggestion, line = 1 } = notice;
    const file = this.#absolute(notice.file ?? this.project.configuration);
    const text = this.#lineAt(file, line);
    if (code === "unresolved-import" && hasOpenQuote(text)) return undefined;
    const range = rangeOnLine(text, { ...notice, line });
    return { file, range, severity, code, message, isViolation: false, related: [], suggestion };
  }

  #absolute(file: string): string {
    return entry(this.#paths, file, () => path.resolve(path.dirname(this.project.configuration), file));
  }

  #lineAt(file: string, line: number): string {
    return entry(this.#lines, file, () => splitLines(textOf(this.project.files, file)))[line - 1] ?? "";
  }
}

/** The scan's name for a file, if it has one. The file may be opened through a link, or be scanned through one. */
export function scannedName(
  { root, scan, scanOptions: { files = disk } }: Session,
  file: string,
): string | undefined {
  const asOpened = relativeName(root, file);
  if (scan.files.has(asOpened)) return asOpened;
  const real = realPathOf(files, file);
  return [".", ...scan.roots]
    .map((each) => path.posix.join(each, relativeName(realPathOf(files, path.resolve(root, each)), real)))
    .find((name) => scan.files.has(name));
}

/** A file's text as an editor has it, without a byte order mark. It is empty if the file cannot be read. */
export function textOf(files: FileSystem, file: string): string {
  return tryOrUndefined(() => readTextOrEmpty(files, file)) ?? "";
}

/** The range of the word that a diagnostic is about, or else the rest of the line from its column. */
function rangeOnLine(
  text: string,
  place: Omit<Diagnostic, "message" | "severity"> & { line: number },
): TextRange {
  const { line, column, item = place.suggestion?.replaces } = place;
  const found = column === undefined && item ? indexOfWord(text, item) : -1;
  const start = found >= 0 ? found : Math.max((column ?? 1) - 1, text.search(/\S/));
  const end = found >= 0 ? found + (item?.length ?? 0) : text.trimEnd().length;
  return { line, column: start + 1, endLine: line, endColumn: place.endColumn ?? Math.max(start, end) + 1 };
}

/**
 * Finds a word in a line. The best match is a whole name, so that `layer` is not found in `layers = `. The next
 * best is a whole part of a path, and the last resort is any text in any case, as options are named in lower case.
 */
export function indexOfWord(text: string, word: string): number {
  for (const neighbour of [/[\w/.-]/, /\w/]) {
    for (let start = text.indexOf(word); start >= 0; start = text.indexOf(word, start + 1))
      if (!neighbour.test(text.charAt(start - 1) + text.charAt(start + word.length))) return start;
  }
  return text.toLowerCase().indexOf(word.toLowerCase());
}

/** Whether a line has an unclosed quote, as it does while a specifier is being typed. */
function hasOpenQuote(line: string): boolean {
  return /["']/.test(line.replace(/"[^"]*"|'[^']*'|\/[/*].*/g, ""));
}

function asSentence(message: string): string {
  return /[.!?:]$|\n/.test(message) ? message : `${message}.`;
}

function chainInWords(links: readonly ReportedImport[]): string {
  const names = [at(links, 0).importer, ...links.map(({ imported }) => imported)];
  const skipped = names.length - MAX_NAMES_IN_A_CHAIN;
  return (skipped > 1 ? names.toSpliced(MAX_NAMES_IN_A_CHAIN - 2, skipped, `(${skipped} more)`) : names).join(
    " -> ",
  );
}
