import { resolveStacks, type LayerOptions } from "../contracts/layer-lines.js";
import { Layers } from "../contracts/layers.js";
import { entry } from "../graph/collections.js";
import type { Problem } from "../model/problems.js";
import type { ReportedImport, ReportedViolation } from "../model/report.js";
import { blamedImports } from "./breaking-imports.js";
import type { PreparedContract } from "./check/prepare.js";
import { runContracts } from "./check/run-contracts.js";
import type { Session } from "./session.js";

export interface MarkedContract {
  readonly id: string;
  readonly name: string;
  readonly guidance: string | undefined;
  /** Baselined or not. */
  readonly violations: readonly ReportedViolation[];
}

/** One line of a `layers` contract, in all of its containers. */
export interface MarkedLayer {
  readonly contract: MarkedContract;
  /** Its members, relative to the containers if there are any. */
  readonly name: string;
  /** 0 for the highest. */
  readonly depth: number;
  readonly modules: ReadonlySet<string>;
}

/** What the contracts add to a picture of the graph. */
export interface ArchitectureMarks {
  readonly contracts: readonly MarkedContract[];
  /** By contract, then from high to low. */
  readonly layers: readonly MarkedLayer[];
  /** Faults that kept a contract from being marked. The picture is still worth having. */
  readonly errors: readonly Problem[];
  /** At most one for each contract. */
  layersOf(module: string): readonly MarkedLayer[];
  /** The contracts for which this statement is the import to fix. */
  contractsBrokenBy(statement: ReportedImport): readonly MarkedContract[];
}

/** Runs the contracts, if there are any. */
export async function findArchitectureMarks(session: Session): Promise<ArchitectureMarks> {
  const contracts: MarkedContract[] = [];
  const layers: MarkedLayer[] = [];
  const { runs, problems } = session.configuration?.contracts.length
    ? await runContracts(session)
    : { runs: [], problems: [] };
  for (const { contract: prepared, violations } of runs) {
    const { name, broken_contract_guidance: guidance } = prepared.common;
    const contract = {
      id: prepared.id,
      name,
      guidance,
      violations: violations.map((finding) => finding.report()),
    };
    contracts.push(contract);
    layers.push(...findLayers(session, prepared, contract));
  }

  const broken = new Map<string, Set<MarkedContract>>();
  for (const contract of contracts) {
    for (const statement of contract.violations.flatMap(blamedImports))
      entry(broken, keyOf(statement), () => new Set<MarkedContract>()).add(contract);
  }
  return {
    contracts,
    layers,
    errors: problems,
    layersOf: (module) => layers.filter(({ modules }) => modules.has(module)),
    contractsBrokenBy: (statement) => [...(broken.get(keyOf(statement)) ?? [])],
  };
}

function findLayers(
  { project }: Session,
  prepared: PreparedContract,
  contract: MarkedContract,
): MarkedLayer[] {
  if (prepared.contractClass !== Layers) return [];
  const stacks = resolveStacks(prepared.options as unknown as LayerOptions, project);
  return (stacks[0]?.levels ?? []).flatMap((_, depth) => {
    const members = stacks.flatMap(({ levels }) => levels[depth]?.members ?? []);
    const separator = stacks[0]?.levels[depth]?.independent ? " | " : " : ";
    const names = members.map((member) =>
      stacks[0]?.container === undefined ? member.name : member.expression,
    );
    const name = [...new Set(names)].join(separator);
    const modules = new Set(members.flatMap((member) => [...member.modules]));
    return modules.size === 0 ? [] : [{ contract, name, depth, modules }];
  });
}

/** One statement can import several modules, as a glob import does. */
function keyOf({ file, line, column, imported }: ReportedImport): string {
  return `${file}:${line}:${column}:${imported}`;
}
