import type { ChainLink, ImportDetails } from "../../graph/types.js";

/** Its first link has the other statements between the same two modules as `repeats` too. */
export type Chain = readonly [ChainLink, ...ChainLink[]];

/** How one module comes to depend on another. */
export interface Explanation {
  readonly from: string;
  readonly to: string;
  /** One for each import that leaves `from` and leads there, the shortest first. */
  readonly chains: readonly Chain[];
  /** With no chain, what comes nearest to one. */
  readonly nearMiss?: "unused" | "reverse" | "excluded" | undefined;
}

export const REPORT_PARTS = ["dependencies", "usages", "external"] as const;
export type ReportPart = (typeof REPORT_PARTS)[number];

/** The imports that cross a module's border. */
export interface ModuleReport {
  readonly name: string;
  /** For each part that was asked for, the statements by the module at their other end, sorted. */
  readonly parts: ReadonlyMap<ReportPart, ReadonlyMap<string, readonly ImportDetails[]>>;
}
