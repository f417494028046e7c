import type { Diagnostic } from "./diagnostic.js";
import type { ViolationStatus } from "./violation-status.js";

/** The result of a check, as plain data. Files are relative to the configuration's folder. */
export interface Report {
  readonly files: number;
  readonly dependencies: number;
  readonly contracts: readonly ContractReport[];
  readonly warnings: readonly Diagnostic[];
  /** Faults that fail the run, though the verdicts still hold, such as a stale ignored import. */
  readonly errors: readonly Diagnostic[];
  /** Diagnostics show the configuration and the baseline relative to the current folder. This maps those names back. */
  readonly ownFiles?: readonly { readonly shown: string; readonly file: string }[];
  readonly graphMilliseconds: number;
  /** It is filled in only for a format with `showsAllImports`. */
  readonly imports?: ProjectImports;
}

/** The file of an error or a warning, relative to the configuration's folder like every other. */
export function fromConfiguration({ ownFiles }: Report, file: string): string {
  return ownFiles?.find(({ shown }) => shown === file)?.file ?? file;
}

/** Every file and import statement, whatever paths the check was limited to. */
export interface ProjectImports {
  /** The name of the configuration's folder. */
  readonly project: string;
  readonly files: readonly string[];
  readonly statements: readonly JudgedImport[];
}

export interface JudgedImport {
  readonly details: ReportedImport;
  /** The contracts that it breaks, by name and with the worst first. The list is empty for an allowed import. */
  readonly breaks: readonly { readonly contract: string; readonly status: ViolationStatus }[];
}

export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** `file:line:column`, which also tells one import statement from every other. */
export function placeKey({ file, line, column }: Place): string {
  return `${file}:${line}:${column}`;
}

/** `importer -> imported`, as reports and baselines write a dependency. */
export function pairKey({ importer, imported }: Pick<ReportedImport, "importer" | "imported">): string {
  return `${importer} -> ${imported}`;
}

/** With `warn`, a broken contract is reported and the run passes. */
export type ContractSeverity = "error" | "warn";

export function failsRun({ kept, severity }: Pick<ContractReport, "kept" | "severity">): boolean {
  return !kept && severity !== "warn";
}

export interface ContractReport {
  readonly id: string;
  readonly name: string;
  readonly type: string;
  /** Where the configuration states it. */
  readonly place: Place;
  readonly kept: boolean;
  readonly severity: ContractSeverity;
  readonly guidance: string | undefined;
  /** Each starts with its place, if it has one. */
  readonly warnings: readonly string[];
  /** The same without their places, so that they stay the same when lines move. */
  readonly warningMessages: readonly string[];
  /** The violations that are not in the baseline. A broken contract has at least one. */
  readonly violations: readonly ReportedViolation[];
  readonly baselined: number;
  /** All those behind the violations, of which each shows one. They are listed only if the check was asked to. */
  readonly lastImports?: readonly ReportedLastImport[];
  /** The import statements that `ignore_imports` or a comment hides from it. */
  readonly ignored: number;
  /** What a contract that renders itself printed. Its one violation has the same as plain text. */
  readonly rendered: readonly RenderedLine[] | undefined;
  readonly milliseconds: number;
}

export interface ReportedViolation extends Place {
  /** One sentence that needs no heading. */
  readonly message: string;
  /** False if the place is only that of the contract, as the violation named none. */
  readonly hasOwnPlace: boolean;
  /** Its identity within the contract, across edits. Two statements can share one. */
  readonly key: string;
  /** Usually a chain, which starts with the import to fix. */
  readonly imports: readonly ReportedImport[];
  readonly heading: string | undefined;
  readonly label: string | undefined;
  readonly footnote: string | undefined;
  /** It is one of the dependencies on a cycle. Removing any of those can mend the others too. */
  readonly isOnCycle: boolean;
  /** The start of its chain is known, and the import to fix is the last one. */
  readonly isLastImport?: boolean;
  readonly missingPackage?: MissingPackage;
}

export interface MissingPackage {
  /** The `package.json` that does not declare it. */
  readonly manifest: string;
  readonly name: string;
}

/** An import that enters a target, at the end of a chain. */
export interface ReportedLastImport extends ReportedImport {
  readonly target: string;
}

export interface ReportedImport extends Place {
  readonly importer: string;
  readonly imported: string;
  /** Other statements between the same two modules. */
  readonly repeats?: readonly Place[];
}

/** Whether each import starts where the last one ended. A violation may also list imports side by side. */
export function isChain(imports: readonly ReportedImport[]): boolean {
  return imports.every(({ importer }, index) => index === 0 || importer === imports[index - 1]?.imported);
}

/** A chain is blamed on its first import, unless that one is known. A violation that names no import is about something else. */
export function blamedImports({ imports, isLastImport }: ReportedViolation): readonly ReportedImport[] {
  if (isLastImport) return imports.slice(-1);
  return isChain(imports) ? imports.slice(0, 1) : imports;
}

export interface RenderedLine {
  readonly text: string;
  readonly style: "plain" | "error" | "warning" | "heading";
}
