import type { WithSeverity } from "../base/diagnostic.js";
import type { DeclarationSource } from "../declarations/table.js";
import type { ImportDetails, ImportGraph, ModuleInfo, ModuleSet } from "../graph/types.js";
import type { Declarations, EntryPoints, ImportForm, Manifest, PackageFacts } from "../scan/source-facts.js";

/** What a contract can know besides its graph. */
export interface Project {
  /** The configuration's folder, absolute. */
  readonly root: string;
  /** The folder that names are read from, relative to `root`: that of an included file, else `.`. */
  readonly folder: string;
  /** The graph with the ignored imports still in it. */
  readonly unfilteredGraph: ImportGraph;
  /** The modules that the expressions name or match, without their descendants. */
  select(expressions: string | Iterable<string>): ReadonlySet<string>;
  /** One unit for each selected module, with what is in it, and one for each group. */
  selectUnits(expressions: string | Iterable<string>, options?: UnitOptions): readonly Unit[];
  /** Why an expression is a mistake, if it is one. Module fields ask this by themselves. */
  diagnose(expression: string, options?: DiagnosisOptions): WithSeverity | undefined;
  moduleInfo(name: string): ModuleInfo | undefined;
  /** The tags of a monorepo's project, by its folder. Any other folder gives `undefined`. */
  tagsOf(folder: string): readonly string[] | undefined;
  manifests(): readonly Manifest[];
  /** @internal */
  entryPoints(): EntryPoints;
  /** @internal */
  packageAt(folder: string): PackageFacts | undefined;
  /** @internal */
  packagesLoadedBy(file: string): readonly string[];
  /** @internal */
  importFormAt(details: ImportDetails): ImportForm | undefined;
  /** @internal */
  unresolvedImports(): readonly ImportDetails[];
  declarationsOf(file: string): Declarations;
  /** @internal */
  readonly declarationSource: DeclarationSource;
}

export interface Unit extends ModuleSet {
  readonly name: string;
  /** The expression that selected it. */
  readonly expression: string;
}

export interface UnitOptions {
  /** Whether a unit has its descendants in it. True by default. */
  readonly asPackages?: boolean;
  /** A module that the expressions are relative to. */
  readonly within?: string | undefined;
}

export interface DiagnosisOptions {
  /** A plain name that is not in the graph is always an error, whatever the alerting says. */
  readonly mustExist?: boolean;
  /** A name cannot be that of a package. */
  readonly projectOnly?: boolean;
  /** @internal What the user wrote, where the expression was made from it. */
  readonly written?: string | undefined;
  readonly within?: string | undefined;
}
