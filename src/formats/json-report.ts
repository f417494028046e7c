import { describeProblem } from "../base/diagnostic.js";
import { pick } from "../base/collections.js";
import {
  type ContractReport,
  type ContractSeverity,
  fromConfiguration,
  type Place,
  type Report,
  type ReportedViolation,
} from "../base/report.js";
import type { Format } from "./format.js";
import { printableJson } from "./terminal.js";

/** The report as programs see it. It is kept compatible: fields may be added, never changed. */
export interface JsonReport {
  readonly version: 1;
  readonly files: number;
  readonly dependencies: number;
  readonly kept: number;
  readonly broken: number;
  /** What fails the run, though the verdicts stand. */
  readonly errors: readonly JsonError[];
  /** The errors as text, then the warnings. */
  readonly warnings: readonly string[];
  readonly contracts: readonly JsonContract[];
}

export interface JsonError {
  readonly message: string;
  readonly file: string | null;
  readonly line: number | null;
}

export interface JsonContract {
  readonly id: string;
  readonly name: string;
  readonly type: string;
  readonly kept: boolean;
  /** With `warn`, the run passes though the contract is broken. */
  readonly severity: ContractSeverity;
  readonly warnings: readonly string[];
  readonly baselined: number;
  readonly violations: readonly JsonViolation[];
  /** Every import that enters a target behind the violations' chains. A violation shows only the nearest. */
  readonly lastImports: readonly (JsonViolation["imports"][number] & { readonly target: string })[];
}

export interface JsonViolation extends Place {
  readonly message: string;
  readonly imports: readonly (Place & { readonly importer: string; readonly imported: string })[];
}

export const format: Format = {
  paths: "configuration",
  render: (report) => printableJson(toJsonReport(report)),
};

export function toJsonReport(report: Report): JsonReport {
  const kept = report.contracts.filter((contract) => contract.kept).length;
  return {
    version: 1,
    files: report.files,
    dependencies: report.dependencies,
    kept,
    broken: report.contracts.length - kept,
    errors: report.errors.map(({ message, file, line }) => ({
      message,
      file: file === undefined ? null : fromConfiguration(report, file),
      line: line ?? null,
    })),
    warnings: [...report.errors, ...report.warnings].map(describeProblem),
    contracts: report.contracts.map(toJsonContract),
  };
}

function toJsonContract(contract: ContractReport): JsonContract {
  return {
    ...pick(contract, "id", "name", "type", "kept", "severity", "warnings", "baselined"),
    violations: contract.violations.map(toJsonViolation),
    lastImports: contract.lastImports ?? [],
  };
}

export function toJsonViolation({ message, file, line, column, imports }: ReportedViolation): JsonViolation {
  const links = imports.map((link) => pick(link, "importer", "imported", "file", "line", "column"));
  return { message, file, line, column, imports: links };
}
