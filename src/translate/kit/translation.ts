// What the translators share. This file describes their input and their result. `loader.ts` runs the file to translate,
// `file-sets.ts` and `globs.ts` describe sets of files, and `expression-writer.ts` writes those as module expressions.
import type { Session } from "../../engine/session.js";
import type { DraftOptions } from "../../draft/draft.js";
import type { FileSet } from "./file-sets.js";
import type { ExpressionWriter } from "./expression-writer.js";

/** The file to translate, and a scan of the whole project. */
export interface Origin {
  /** The path from the current folder, as the user sees it. */
  readonly file: string;
  /** The folder in which the tool is run, and from which its paths start. It is `.` or a folder of the project. */
  readonly folder: string;
  readonly session: Session;
  /** Each scanned or imported file. */
  readonly files: readonly string[];
}

/** What a contract keeps of the rule that it comes from. */
export interface RuleInfo {
  readonly id: string;
  readonly name: string;
  readonly severity: "error" | "warn";
  readonly message?: string | undefined;
  /** The files that the tool applies the rule to. */
  readonly scope: FileSet;
  /** Files that may be imported whatever the rule says. */
  readonly alwaysAllowed?: FileSet | undefined;
  /** Sentences that say how the contract differs from the rule. */
  readonly differences?: readonly string[] | undefined;
  /** Options that every contract type accepts, such as `ignore_imports`. */
  readonly common?: DraftOptions | undefined;
}

export interface ContractBody {
  readonly type: string;
  /** Its names were put together from patterns, so those that do not exist are not listed one by one. */
  readonly isDerived?: boolean;
  /** The files whose imports must be scanned for it. */
  readonly importers: FileSet;
  /** It replaces the value in the `RuleInfo`. */
  readonly alwaysAllowed?: FileSet | undefined;
  /** Its options name just the files of the scope, so the other files need no line under `ignore_imports`. */
  readonly statesScope?: boolean;
  options(writer: ExpressionWriter, scope: FileSet): DraftOptions;
}

export type TranslatedContract = RuleInfo & ContractBody;

export interface Translation {
  readonly contracts: readonly TranslatedContract[];
  /** Sentences about rules that have no contract, and about differences that apply to all contracts. */
  readonly notes: readonly string[];
  readonly settings?: DraftOptions | undefined;
}

export function mergeTranslations(translations: readonly Translation[]): Translation {
  return {
    contracts: translations.flatMap(({ contracts }) => contracts),
    notes: [...new Set(translations.flatMap(({ notes }) => notes))],
    settings: Object.assign({}, ...translations.map(({ settings }) => settings)) as DraftOptions,
  };
}

export function notTranslated(rule: string, reason: string): Translation {
  return { contracts: [], notes: [`${rule} is not translated: ${reason}.`] };
}

export function withDifferences<T extends RuleInfo>(info: T, ...differences: readonly string[]): T {
  return { ...info, differences: [...(info.differences ?? []), ...differences] };
}
