import type { Field } from "../../config/fields/field.js";
import type { ImportDetails, ImportGraph } from "../../graph/types.js";
import { isNegated } from "../../select/expression.js";
import type { Project } from "../../select/project.js";

/** One line of `rules`. A line that is only `!a` has no items, and exempts `a` from the other rules. */
export interface Rule {
  /** The left side, as written. */
  readonly subject: string;
  /** The right side, as written: allowances, and bans, which start with `!`. */
  readonly items: readonly string[];
}

export interface PlacedRule extends Rule {
  /** In the configuration. */
  readonly line: number;
}

export interface SyncPlan<R extends Rule> {
  /** Each rule as it stands, in order, and what becomes of it. */
  readonly revised: readonly { readonly before: R; readonly after: Rule | undefined }[];
  readonly added: readonly Rule[];
  /** The imports that stay violations, because a `!` bans them or no expression can name them. */
  readonly refused: readonly { readonly details: ImportDetails; readonly ban: string | undefined }[];
}

export interface SyncScope {
  readonly addOnly: boolean;
  /** The scanned folders. */
  readonly roots: readonly string[];
}

/** What a class's `static sync()` loads, if `import-linter sync` can bring its `rules` in line with the code. */
export interface RuleSync {
  /** Unlike the contract's own field, this keeps repeated lines, and accepts missing modules and an empty list. */
  readonly rulesToSync: Field<readonly PlacedRule[]>;
  planRules(project: Project, graph: ImportGraph, options: never, scope: SyncScope): SyncPlan<PlacedRule>;
}

export function formatRule({ subject, items }: Rule): string {
  return isNegated(subject) ? subject : `${subject} -> ${items.join(", ")}`.trimEnd();
}
