// The public API. Whatever is exported here keeps working in every later release.
export { buildGraph, Contract, fields, lintImports, readConfiguration } from "./hosts/library.js";
export type { ImportDetails, ImportGraph } from "./graph/types.js";
export type {
  ChainLink,
  EditableImportGraph,
  IllegalChain,
  Knot,
  ModuleInfo,
  ModuleSet,
} from "./graph/types.js";
export type {
  CheckResult,
  ContractCheck,
  ContractContext,
  Output,
  Violation,
} from "./contracts/kit/contract.js";
export type { Diagnostic } from "./base/diagnostic.js";
export type { Project, Unit } from "./select/project.js";
export type { Declarations, Manifest } from "./scan/source-facts.js";
export type { JsonReport as Report } from "./formats/json-report.js";
// The compiler names these when it writes the declarations of a class with `static fields`.
export type { ModulePair } from "./graph/types.js";
export type { Field } from "./config/fields/field.js";
