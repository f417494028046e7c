// The public API. Whatever is exported here keeps working in every later release.
export { buildGraph, Contract, fields, lintImports, readConfiguration } from "./app/library.js";
export type { ImportDetails, ImportGraph } from "./graph/types.js";
export type { ContractCheck, Output, Violation } from "./model/contract.js";
export type { JsonReport as Report } from "./model/json-report.js";
