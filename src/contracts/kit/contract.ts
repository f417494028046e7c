// The public base class of contracts, and what they return. The rest of this folder is private to the built-in ones:
// turning chains and cycles into violations, describing rules in words, and checking options.
import type { Diagnostic } from "../../base/diagnostic.js";
import type { MissingPackage } from "../../base/report.js";
import type { Fields, OptionsOf } from "../../config/fields/field.js";
import type { ImportGraph, ModulePair } from "../../graph/types.js";
import type { Project } from "../../select/project.js";

export interface Violation {
  /** One sentence that makes sense alone, as it stands in annotations. */
  readonly message: string;
  /** The import to fix, and the rest of its chain. Import details will do, and so will bare pairs. */
  readonly imports?: readonly ModulePair[] | undefined;
  /** Its own place. By default that of its first import. A line alone is one of the configuration. */
  readonly file?: string | undefined;
  readonly line?: number | undefined;
  readonly column?: number | undefined;
  /** Its identity across edits. By default its first import and target, else its file and message. */
  readonly key?: string | undefined;
  /** The names that it is about. A baseline records each, so only a newly taken name makes it new. */
  readonly names?: readonly string[] | undefined;
  /** Ties baseline items to the violations that would remove them, as a knot ties its imports to its cuts. */
  readonly cause?: string | undefined;
  /** What the chain must not reach. By default the module that it ends in. */
  readonly target?: string | undefined;
  /** The text report shows violations with the same heading together. */
  readonly heading?: string | undefined;
  /** Its list item in the text report. Violations with the same label share the item. */
  readonly label?: string | undefined;
  /** Shown once, after the violations under its heading. */
  readonly footnote?: string | undefined;
  /** @internal All the imports of a package that one manifest lacks are one debt. */
  readonly missingPackage?: MissingPackage | undefined;
}

export interface ViolationsResult {
  readonly violations: Iterable<Violation>;
  /** What a baseline records and counts, if not the violations. */
  readonly baselineItems?: Iterable<Violation>;
  readonly warnings?: readonly string[];
  readonly problems?: readonly Diagnostic[];
}

/** The result of a contract that prints itself, in `renderBrokenContract(check, output)`. */
export interface ContractCheck<Metadata = unknown> {
  readonly kept: boolean;
  readonly metadata: Metadata;
  readonly warnings?: readonly string[];
}

export type CheckResult =
  ViolationsResult | (Omit<ContractCheck, "metadata"> & { readonly metadata?: unknown });

export interface Output {
  print(text?: string): void;
  printError(text: string): void;
  printWarning(text: string): void;
  printHeading(text: string, level?: 1 | 2 | 3): void;
  newLine(): void;
  /** Indents what is printed next. */
  indentCursor(): void;
  /** Prints only under `--verbose`. */
  verbosePrint(text: string): void;
}

export interface ContractContext<Options> {
  readonly id: string;
  readonly name: string;
  readonly options: Options;
  readonly project: Project;
  /** The options under `[importlinter]`, as they are written. */
  readonly sessionOptions?: Readonly<Record<string, string | readonly string[]>>;
}

/**
 * A kind of rule. It declares none of `static fields`, `static describe`, `validate`, `renderBrokenContract` and
 * `sessionOptions`, so that a subclass can have its own, of any type and under `noImplicitOverride`.
 */
export abstract class Contract<F extends Fields = Fields> {
  readonly id: string;
  readonly name: string;
  readonly options: OptionsOf<F>;
  readonly project: Project;

  constructor(context: ContractContext<OptionsOf<F>>) {
    this.id = context.id;
    this.name = context.name;
    this.options = context.options;
    this.project = context.project;
    if (!("sessionOptions" in this)) Object.assign(this, { sessionOptions: context.sessionOptions });
  }

  abstract check(graph: ImportGraph, output: Output): CheckResult | Promise<CheckResult>;
}

export interface ContractClass {
  readonly fields?: Fields;
  /** The contract is about how imports are written, so `follow_reexports` does not apply to it. */
  readonly readsImportsAsWritten?: boolean;
  /** If it is a function that gives a list of sentences, `describe` shows them. A class may have it for ends of its own. */
  readonly describe?: unknown;
  new (context: never): ContractInstance;
}

export interface ContractInstance {
  check(graph: ImportGraph, output: Output): CheckResult | Promise<CheckResult>;
  renderBrokenContract?(check: ContractCheck, output: Output): unknown;
}
