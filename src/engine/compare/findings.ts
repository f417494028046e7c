import type { Baseline } from "../baseline/baseline.js";
import { isGroupRename, currentNamesOf } from "../baseline/move-evidence.js";
import { baselineOf } from "../baseline/settle.js";
import type { Outcome } from "../check/run-contract.js";
import { verdictOf } from "../check/verdict.js";
import type { ContractSeverity, ReportedViolation } from "../../base/report.js";
import type { ModulePair } from "../../graph/types.js";
import type { Session } from "../session.js";

/** A state of the project, and what its contracts found. */
export interface Checked {
  readonly session: Session;
  readonly outcomes: readonly Outcome[];
}

export interface ContractViolation extends ReportedViolation {
  readonly contract: string;
  readonly severity: ContractSeverity;
}

/** What the other state found, as a baseline under this state's names. */
export function knownFrom(
  other: readonly Outcome[],
  { session, outcomes }: Checked,
  renamed: ReadonlyMap<string, string>,
): Baseline {
  const mayHaveMoves = renamed.size > 0 || (session.configuration?.groups.length ?? 0) > 0;
  const evidence = { ...currentNamesOf(session), renamesOf: () => renamed, canBecome: isGroupRename };
  return baselineOf(other, outcomes, mayHaveMoves ? evidence : undefined);
}

/** A contract that returns `{ kept }` can only be compared by what it prints. */
export function isBrokenAlike(outcome: Outcome, others: readonly Outcome[]): boolean {
  const messageOf = ({ violations }: Outcome): string | undefined => violations[0]?.report().message;
  return others.some(
    (other) => other.contract.id === outcome.contract.id && messageOf(other) === messageOf(outcome),
  );
}

/** The violations of one state that the other lacks. `renamed` leads from the other's names to this one's. */
export function violationsOnlyIn(
  state: Checked,
  other: readonly Outcome[],
  renamed: ReadonlyMap<string, string>,
): ContractViolation[] {
  const known = knownFrom(other, state, renamed);
  return state.outcomes.flatMap((outcome) => {
    if (outcome.isOpaque && isBrokenAlike(outcome, other)) return [];
    const { violations, severity } = verdictOf(outcome, known, undefined);
    return violations.map((violation) => ({ ...violation, contract: outcome.contract.id, severity }));
  });
}

/** Whether a state has an import of another, whose names `translate` turns into its own. */
export function hasImport(
  { project }: Pick<Session, "project">,
  link: ModulePair,
  translate: (name: string) => string,
): boolean {
  const graph = project.unfilteredGraph;
  const [importer, imported] = [translate(link.importer), translate(link.imported)];
  return (
    graph.modules.has(importer) && graph.modules.has(imported) && graph.directImportExists(importer, imported)
  );
}

export function reversed(renamed: ReadonlyMap<string, string>): Map<string, string> {
  return new Map(Array.from(renamed, ([before, after]) => [after, before]));
}
