import type { Session } from "../../engine/session.js";
import type { DraftOptions } from "../../draft/draft.js";
import type { FileSet } from "./file-sets.js";
import type { ExpressionWriter } from "./expression-writer.js";

/** The file to translate, and the project as it is today, scanned whole. */
export interface Origin {
  /** As it is shown to the user. */
  readonly file: string;
  /** Where the tool is run, which its paths start from: `.`, or a folder of the project. */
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
  /** What may be imported whatever the rule says. */
  readonly alwaysAllowed?: FileSet | undefined;
  /** In what the contract differs from the rule, as sentences. */
  readonly differences?: readonly string[] | undefined;
  /** Options that every type has. */
  readonly common?: DraftOptions | undefined;
}

export interface ContractBody {
  readonly type: string;
  /** Its names were put together from patterns, so those that do not exist are not listed one by one. */
  readonly isDerived?: boolean;
  /** The files whose imports it needs. */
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
  /** Sentences about rules that have no contract, and about what holds for all. */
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
