import { entry } from "../../base/collections.js";
import { type Diagnostic, UserError } from "../../base/diagnostic.js";
import {
  blamedImports,
  type ContractSeverity,
  type Place,
  placeKey,
  type ReportedImport,
} from "../../base/report.js";
import type { DrawnLayer } from "../../contracts/kit/built-in-contract.js";
import type { Baseline } from "../../engine/baseline/baseline.js";
import { currentBaseline } from "../../engine/baseline/settle.js";
import type { Run } from "../../engine/check/run-contracts.js";
import { builtInOf } from "../../engine/describe-contract.js";
import type { Session } from "../../engine/session.js";
import type { Snapshot } from "../../engine/workspace.js";
import { type GraphStore, importAt, rowsBetween } from "../../graph/store.js";
import { type ListedViolations, listViolations } from "./breaking-imports.js";

export interface MarkedContract extends ListedViolations {
  readonly id: string;
  readonly name: string;
  readonly severity: ContractSeverity;
  readonly guidance: string | undefined;
  /** Where the configuration states it. */
  readonly place: Place;
  /** The contract returned only `{ kept }`, so its one violation is whatever it printed. */
  readonly isOpaque: boolean;
}

export interface MarkedLayer extends DrawnLayer {
  readonly contract: MarkedContract;
}

/** What the contracts add to a picture of the graph. */
export interface ArchitectureMarks {
  readonly contracts: readonly MarkedContract[];
  /** By contract, then from high to low. */
  readonly layers: readonly MarkedLayer[];
  /** Faults that kept a contract from being marked. The picture is still worth having. */
  readonly errors: readonly Diagnostic[];
  /** The same faults under `--exclude`, which may remove modules that a correct contract names. */
  readonly warnings: readonly Diagnostic[];
}

export const NO_MARKS: ArchitectureMarks = { contracts: [], layers: [], errors: [], warnings: [] };

/** Runs the contracts, if there are any. */
export async function findArchitectureMarks(session: Snapshot): Promise<ArchitectureMarks> {
  if (!session.configuration?.contracts.length) return NO_MARKS;
  const { runs, problems } = await session.workspace.runContracts();
  const { baseline, errors } = openBaseline(session, runs);
  const isNarrowed = session.scanOptions.exclude.length > session.settings.exclude.length;
  const marked = runs.map((run) => ({ run, contract: markContract(run, baseline) }));
  return {
    contracts: marked.map(({ contract }) => contract),
    layers: marked.flatMap(({ run, contract }) =>
      (builtInOf(session, run.contract)?.drawnLayers?.() ?? []).map((layer) => ({ contract, ...layer })),
    ),
    errors: isNarrowed ? errors : [...problems, ...errors],
    warnings: isNarrowed ? problems : [],
  };
}

/** For each row of the graph, the contracts that this import breaks. */
export function breakingRows(store: GraphStore, marks: ArchitectureMarks): Map<number, MarkedContract[]> {
  const contractsByRow = new Map<number, MarkedContract[]>();
  for (const contract of marks.contracts) {
    const rows = contract.violations.flatMap(blamedImports).flatMap((step) => findRow(store, step) ?? []);
    for (const row of new Set(rows)) entry(contractsByRow, row, (): MarkedContract[] => []).push(contract);
  }
  return contractsByRow;
}

/** A custom contract may misplace an import, or name one that the graph lacks. */
export function findRow(store: GraphStore, step: ReportedImport): number | undefined {
  const rows = rowsBetween(store, step.importer, step.imported);
  return rows.find((row) => placeKey(importAt(store, row)) === placeKey(step)) ?? rows[0];
}

function openBaseline(
  session: Session,
  runs: readonly Run[],
): { baseline?: Baseline | undefined; errors: readonly Diagnostic[] } {
  try {
    return { baseline: currentBaseline(session, runs), errors: [] };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { errors: error.problems };
  }
}

function markContract(run: Run, baseline: Baseline | undefined): MarkedContract {
  const { id, common } = run.contract;
  const { name, severity, broken_contract_guidance: guidance } = common;
  return {
    id,
    name,
    severity,
    guidance,
    place: run.place,
    isOpaque: run.isOpaque,
    ...listViolations(run, baseline),
  };
}
