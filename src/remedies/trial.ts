// Tries a batch of rewrites in memory, and works out which of them do harm.
import { entry, groupBy } from "../base/collections.js";
import { describeProblem } from "../base/diagnostic.js";
import { blamedImports, pairKey } from "../base/report.js";
import type { EditedProject } from "../edits/edited-project.js";
import { checkOf, verify } from "../edits/verify.js";
import type { ContractViolation } from "../engine/compare/findings.js";
import type { ModulePair } from "../graph/types.js";
import type { Scan } from "../scan/scan.js";
import type { Rewrite, Rewriter } from "./rewrites.js";
import { hasSideEffects, LoadGraph, swappedEffect } from "./side-effects.js";

/** In a larger batch, a crash is blamed on the edits to the file that crashes, since halving for each would be slow. */
const MAX_TO_BISECT = 16;

/** Rewrites of the imports between two modules, which are kept or dropped together. */
export interface Candidate extends ModulePair {
  readonly rewrites: readonly Rewrite[];
}

/** Something that a batch makes worse. */
export interface Harm {
  readonly reason: string;
  /** The candidates that cause it. If there are none, only more trials can tell. */
  readonly culprits: readonly Candidate[];
}

export interface Trial {
  readonly project: EditedProject;
  /** All harms but crashes. */
  readonly harms: Harm[];
  /** The search for crashes is by far the slowest part, so it is left until all else is settled. */
  readonly findCrashes: () => Harm[];
}

/** The pairs of modules between which a candidate writes new imports. */
export function newPairsOf(scan: Scan, { importer, rewrites }: Candidate): string[] {
  return rewrites.flatMap(({ moves }) =>
    moves.map(({ file }) => pairKey({ importer, imported: scan.files.get(file) ?? file })),
  );
}

export class Trials {
  readonly #loads: LoadGraph;
  readonly #loadedWith = new Map<string, readonly string[]>();

  /** `isInherited` picks the new violations that only carry on one that the candidate's old import had. */
  constructor(
    private readonly rewriter: Rewriter,
    private readonly options: {
      readonly isInherited?: (contract: string, candidate: Candidate) => boolean;
      readonly builtInOnly?: boolean;
    } = {},
  ) {
    this.#loads = new LoadGraph(rewriter.session.scan);
  }

  async run(batch: readonly Candidate[]): Promise<Trial> {
    const { project: before, session } = this.rewriter;
    const project = before.apply(this.rewriter.changeOf(batch.flatMap(({ rewrites }) => rewrites)));
    await checkOf(before, this.options);
    const { scan } = (await checkOf(project, this.options)).session;
    const verification = await verify(before, project);
    const { broken, redirected, faults } = verification;
    const byNewPair = groupBy(
      batch.flatMap((candidate) => newPairsOf(session.scan, candidate).map((pair) => ({ pair, candidate }))),
      ({ pair }) => pair,
    );
    const byOldPair = groupBy(batch, pairKey);
    const byOldTarget = groupBy(batch, ({ imported }) => this.#loads.fileOf(imported));
    const writersOf = (pair: ModulePair): Candidate[] =>
      (byNewPair.get(pairKey(pair)) ?? []).map(({ candidate }) => candidate);

    const harmOf = (violation: ContractViolation): Harm | [] => {
      const { contract, message, imports, file, isOnCycle } = violation;
      const starters = blamedImports(violation).flatMap(writersOf);
      if (starters.length > 0 && starters.every((each) => this.options.isInherited?.(contract, each)))
        return [];
      const onTheWay = imports.flatMap(writersOf);
      // Without a new import to blame, it may be an old one that is spelt anew, or a barrel that nothing imports now.
      const others = imports[0] ? byOldPair.get(pairKey(imports[0])) : byOldTarget.get(file);
      const culprits =
        [starters, onTheWay, isOnCycle ? [] : (others ?? [])].find((list) => list.length > 0) ?? [];
      return {
        reason: `The edit would break the contract '${contract}': ${message.replace(/\.$/, "")}.`,
        culprits,
      };
    };
    const harms = [
      ...broken.flatMap(harmOf),
      ...this.#droppedEffects(batch, new LoadGraph(scan)),
      ...[...redirected, ...faults].map((problem) => ({
        reason: `The edit would cause a fault: ${describeProblem(problem)}`,
        culprits: batch.filter((each) => problem.message.includes(`${pairKey(each)}.`)),
      })),
    ];
    const loadsAsBefore = ({ rewrites }: Candidate): boolean =>
      rewrites.every(
        ({ details, edit, moves }) =>
          edit !== undefined || (!this.#loads.isEager(details) && moves.every(({ isType }) => isType)),
      );
    const findCrashes = (): Harm[] =>
      (batch.every(loadsAsBefore) ? [] : verification.crashes).map(({ file, message }) => ({
        reason: message,
        culprits:
          batch.length > MAX_TO_BISECT
            ? batch.filter(({ importer }) => importer === scan.files.get(file ?? ""))
            : [],
      }));
    return { project, harms, findCrashes };
  }

  /** Finds a harmful candidate by halving a batch that is known to do harm. */
  async bisect(batch: readonly Candidate[], harm: Harm, harmsIn: (trial: Trial) => Harm[]): Promise<Harm> {
    let [harmless, harmful, { reason }] = [0, batch.length, harm];
    while (harmful - harmless > 1) {
      const middle = Math.floor((harmless + harmful) / 2);
      const [found] = harmsIn(await this.run(batch.slice(0, middle)));
      if (found) [harmful, reason] = [middle, found.reason];
      else harmless = middle;
    }
    return { reason, culprits: batch.slice(harmful - 1, harmful) };
  }

  /** If each edited file still loads all the side effects that it loaded before, so does every other file. */
  #droppedEffects(batch: readonly Candidate[], after: LoadGraph): Harm[] {
    const { project, session } = this.rewriter;
    const before = this.#loads;
    return batch.flatMap((candidate) => {
      const { importer, imported } = candidate;
      if (
        !before.loadedDirectlyBy(importer).includes(imported) ||
        after.loadedDirectlyBy(importer).includes(imported)
      )
        return [];
      const stillLoaded = after.loadedWith(importer);
      const loaded = entry(this.#loadedWith, imported, () => [...before.loadedWith(imported)]);
      const lost = loaded.find((module) => {
        const file = stillLoaded.has(module) ? undefined : before.fileOf(module);
        return file !== undefined && hasSideEffects(project, session.scan, file);
      });
      if (lost !== undefined)
        return {
          reason: `The edit would stop loading ${before.fileOf(lost) ?? lost}, which has side effects.`,
          culprits: [candidate],
        };
      // On a cycle there is no one order to keep, since it depends on which file is loaded first.
      if (loaded.includes(importer)) return [];
      const swapped = swappedEffect(
        project,
        session.scan,
        before.orderFrom(importer),
        after.orderFrom(importer),
      );
      if (!swapped) return [];
      return {
        reason: `The edit would run ${swapped.join(" and ")} in the other order, which matters for their side effects.`,
        culprits: [candidate],
      };
    });
  }
}
