import type { Diagnostic } from "../../base/diagnostic.js";
import type { MissingPackage } from "../../base/report.js";

/** What a change does to the architecture, as plain data. It is the JSON format too. */
export interface ArchitectureDiff {
  readonly version: 1;
  /** The merge base. */
  readonly base: string;
  /** `null` for the work tree. */
  readonly head: string | null;
  /** Parts that have another name, and are otherwise compared as the same. */
  readonly renamed: readonly { readonly from: string; readonly to: string }[];
  readonly dependencies: DiffChange<DiffDependency>;
  /** `imported` is the package, and `importer` the part that has its first import. */
  readonly packages: DiffChange<DiffDependency>;
  readonly cycles: DiffChange<Cycle>;
  readonly violations: DiffChange<DiffViolation>;
  /** Changes to the rules that may allow more imports. */
  readonly loosenings: readonly RuleChange[];
  /** Changes that can only allow fewer. */
  readonly tightenings: readonly RuleChange[];
  /** Why some of the rules could not be checked. */
  readonly errors: readonly Pick<Diagnostic, "message" | "file" | "line">[];
  /** Which files were left out of the comparison, since they are not checked out. */
  readonly warnings: readonly Pick<Diagnostic, "message">[];
}

/** What is removed has the names and lines of the base. */
export interface DiffChange<T> {
  readonly added: readonly T[];
  readonly removed: readonly T[];
}

export interface DiffImport {
  readonly importer: string;
  readonly imported: string;
  readonly file: string;
  readonly line: number;
}

export interface DiffDependency {
  readonly importer: string;
  readonly imported: string;
  readonly typeOnly: boolean;
  readonly imports: readonly DiffImport[];
}

export interface Cycle {
  readonly between: "parts" | "files";
  /** A shortest one through the import. It ends where it starts. */
  readonly cycle: readonly string[];
  readonly import: DiffImport;
  /** How many reach each other with it, and the most of them that do without the change. */
  readonly size: number;
  readonly sizeWithout: number;
}

export interface DiffViolation {
  readonly contract: string;
  readonly severity: "error" | "warn";
  readonly key: string;
  readonly message: string;
  readonly file: string;
  readonly line: number;
  /** It is empty if the violation is not about imports. */
  readonly chain: readonly DiffImport[];
  /** The import of it that came, went or moved, if one did. */
  readonly cause: DiffImport | null;
  /** Whether it is one of several dependencies that lie on cycles together. */
  readonly isOnCycle: boolean;
  readonly baselined: boolean;
  /** The violations that have the same one are one debt. */
  readonly missingPackage?: MissingPackage;
}

export interface RuleChange {
  readonly kind:
    | "contract"
    | "group"
    | "setting"
    | "ignore-comment"
    | "baseline"
    | "contract-code"
    | "tags"
    | "unscanned"
    | "unresolved";
  /** A contract's or group's id, or a file or folder. */
  readonly subject: string;
  /** It is missing if a whole contract or group was added or removed. */
  readonly option?: string;
  /** Both are empty if only the order changed. */
  readonly added: readonly string[];
  readonly removed: readonly string[];
  readonly line?: number;
}
