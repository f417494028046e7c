// One round of `--fix`. It chooses a rewrite for each reported violation and tries them all at once. Those that do harm
// give way to the next choice, those that mend nothing are dropped, and what is left has been verified as a whole.
import { at, entry, groupBy } from "../base/collections.js";
import type { Diagnostic } from "../base/diagnostic.js";
import { blamedImports, pairKey, placeKey, type ReportedViolation } from "../base/report.js";
import type { EditedProject } from "../edits/edited-project.js";
import { checkOf } from "../edits/verify.js";
import { currentBaseline } from "../engine/baseline/settle.js";
import type { Check } from "../engine/check/check.js";
import type { Run } from "../engine/check/run-contracts.js";
import { verdictOf } from "../engine/check/verdict.js";
import { type Rewrite, Rewriter } from "./rewrites.js";
import {
  type PairOnCycle,
  pairsOnCycles,
  statementsOf,
  type Suspect,
  suspectOnCycle,
  suspectsOf,
} from "./suspects.js";
import { type Candidate, type Harm, newPairsOf, type Trial, Trials } from "./trial.js";

/** A report shows only the shortest chain. This many times, the chains that a trial leaves are taken on as well. */
const MAX_LOOKAHEADS = 6;

/** What a contract finds in one state of the project. */
interface Findings {
  /** The violations that are not about cycles, by `goalOf`. */
  readonly byGoal: ReadonlyMap<string, readonly ReportedViolation[]>;
  readonly onCycles: ReadonlyMap<string, PairOnCycle>;
  readonly dependencies: ReadonlySet<string>;
  readonly importersOnCycles: ReadonlySet<string>;
}

/** A test, on the findings of a trial, of whether a candidate has helped to mend a violation. */
type Purpose = (candidate: Candidate, findingsOf: (contract: string) => Findings) => boolean;

export class Round {
  /** Why imports were left alone, by their place. */
  readonly refusals = new Map<string, Diagnostic>();
  readonly #rewriter: Rewriter;
  /** The candidates for each suspect that have not failed yet, best first. */
  readonly #options = new Map<string, Candidate[]>();
  /** By `pairKey`. */
  readonly #chosen = new Map<string, { readonly candidate: Candidate; readonly purposes: Purpose[] }>();
  readonly #failed = new Set<Candidate>();
  /** For each contract, the pairs that start a reported violation which the baseline does not have. */
  readonly #unbaselined = new Map<string, Set<string>>();

  constructor(
    project: EditedProject,
    private readonly check: Check,
  ) {
    this.#rewriter = new Rewriter(project, check.session);
  }

  /** The result is `undefined` if nothing can be mended. */
  async run(): Promise<{ project: EditedProject; rewrites: Rewrite[] } | undefined> {
    const trials = new Trials(this.#rewriter, {
      // Under a baseline, a violation with a new key would fail a check that passes today.
      isInherited: (contract, candidate) => this.#unbaselinedPairs(contract).has(pairKey(candidate)),
    });
    const findingsAtStart = findingsIn(this.check.outcomes);
    this.#chooseForAll(findingsAtStart);
    for (let looksAhead = 0; this.#chosen.size > 0;) {
      const batch = Array.from(this.#chosen.values(), ({ candidate }) => candidate);
      const trial = await trials.run(batch);
      /** Drops the candidates that cause these harms, and returns whether there were any. */
      const dropHarmful = async (harmsIn: (each: Trial) => Harm[]): Promise<boolean> => {
        const harms = harmsIn(trial);
        const blamed = harms.filter(({ culprits }) => culprits.length > 0);
        if (harms[0] && blamed.length === 0) blamed.push(await trials.bisect(batch, harms[0], harmsIn));
        for (const { reason, culprits } of blamed)
          for (const culprit of culprits) this.#drop(culprit, reason);
        if (harms.length > 0) this.#chooseForAll(findingsAtStart);
        return harms.length > 0;
      };
      if (await dropHarmful(({ harms }) => harms)) continue;
      const findingsOf = findingsIn((await checkOf(trial.project)).outcomes);
      if (looksAhead++ < MAX_LOOKAHEADS) this.#chooseForAll(findingsOf);
      if (this.#chosen.size > batch.length) continue;
      looksAhead = Infinity;
      for (const { candidate, purposes } of this.#chosen.values())
        if (!purposes.some((isServed) => isServed(candidate, findingsOf)))
          this.#drop(candidate, "The edit would mend nothing, since another import leads the same way.");
      if (this.#chosen.size < batch.length || (await dropHarmful(({ findCrashes }) => findCrashes())))
        continue;
      return { project: trial.project, rewrites: batch.flatMap(({ rewrites }) => rewrites) };
    }
    return undefined;
  }

  /** Chooses a candidate for each reported violation that is still among these findings. */
  #chooseForAll(findingsOf: (contract: string) => Findings): void {
    const { session, report, outcomes } = this.check;
    const findingsAtStart = findingsIn(outcomes);
    for (const [index, { id, violations }] of report.contracts.entries()) {
      const run = at(outcomes, index);
      if (violations.length === 0) continue;
      if (run.baselineItems) {
        this.#chooseOnCycles(run, violations, findingsAtStart(id));
        continue;
      }
      for (const [goal, reported] of groupBy(violations, goalOf)) {
        const before = findingsAtStart(id).byGoal.get(goal) ?? reported;
        const purpose: Purpose = (candidate, findingsAfter) => {
          const left = findingsAfter(id).byGoal.get(goal) ?? [];
          const added = newPairsOf(session.scan, candidate);
          return (
            left.length < before.length &&
            !left.some(({ imports }) => imports.some((link) => added.includes(pairKey(link))))
          );
        };
        const unreported = new Set(before.map(({ key }) => key));
        for (const { key } of reported) unreported.delete(key);
        for (const violation of findingsOf(id).byGoal.get(goal) ?? reported)
          if (!unreported.has(violation.key))
            suspectsOf(session, run, violation).find((each) => this.#choose(each, purpose));
      }
    }
  }

  /** The reported cuts are only one way to break the cycles, so every import on them is a suspect, unless it is baselined. */
  #chooseOnCycles(run: Run, violations: readonly ReportedViolation[], before: Findings): void {
    const { id } = run.contract;
    const { session, baseline } = this.check;
    const reported = new Set(violations.flatMap(blamedImports).map(pairKey));
    for (const [key, pair] of before.onCycles) {
      if (baseline && !this.#unbaselinedPairs(id).has(key)) continue;
      this.#choose(suspectOnCycle(session, run, pair), (candidate, findingsOf) => {
        const { onCycles, dependencies, importersOnCycles } = findingsOf(id);
        if (onCycles.has(key) || (dependencies.has(pair.dependency) && !reported.has(key))) return false;
        const freesBarrel =
          before.importersOnCycles.has(pair.imported) && !importersOnCycles.has(pair.imported);
        return freesBarrel || !newPairsOf(session.scan, candidate).some((added) => onCycles.has(added));
      });
    }
  }

  /** Returns whether the suspect has a candidate. */
  #choose(suspect: Suspect, purpose: Purpose): boolean {
    const key = pairKey(suspect);
    const options = entry(this.#options, [key, suspect.run.contract.id, ...suspect.remedies].join("\0"), () =>
      this.#candidatesFor(suspect),
    );
    const candidate = options.find((each) => !this.#failed.has(each));
    if (candidate) entry(this.#chosen, key, () => ({ candidate, purposes: [] })).purposes.push(purpose);
    return candidate !== undefined;
  }

  #candidatesFor(suspect: Suspect): Candidate[] {
    const { session, scope } = this.check;
    const statements = statementsOf(session, suspect).filter(({ file }) => scope?.hasFile(file) ?? true);
    return suspect.remedies.flatMap((remedy) => {
      const rewrites = statements.flatMap((details) => {
        const { rewrite, obstacle } = this.#rewriter.propose(remedy, details, suspect.run);
        if (obstacle !== undefined) this.#refuse(details, obstacle);
        return rewrite && obstacle === undefined ? rewrite : [];
      });
      // An import that stays keeps a chain alive, so there is no use in cutting the others.
      const cutsChain = remedy === "skip-barrel" || remedy === "mark-as-type";
      const isEnough = cutsChain ? rewrites.length === statements.length : true;
      return rewrites.length > 0 && isEnough
        ? { importer: suspect.importer, imported: suspect.imported, rewrites }
        : [];
    });
  }

  #drop(candidate: Candidate, reason: string): void {
    if (this.#failed.has(candidate)) return;
    this.#failed.add(candidate);
    this.#chosen.delete(pairKey(candidate));
    for (const { details } of candidate.rewrites) this.#refuse(details, reason);
  }

  #refuse({ file, line, column }: Rewrite["details"], message: string): void {
    entry(this.refusals, placeKey({ file, line, column }), () => ({
      code: "not-fixed",
      file,
      line,
      column,
      message,
    }));
  }

  #unbaselinedPairs(contract: string): ReadonlySet<string> {
    return entry(this.#unbaselined, contract, () => {
      const { session, outcomes, baseline = currentBaseline(session, outcomes) } = this.check;
      const run = outcomes.find((each) => each.contract.id === contract);
      if (run && !baseline && run.baselineItems)
        return new Set(findingsIn(outcomes)(contract).onCycles.keys());
      return new Set(
        (run ? verdictOf(run, baseline, undefined).violations : []).flatMap(blamedImports).map(pairKey),
      );
    });
  }
}

/** What stays the same about a violation when the imports on its chain are rewritten. */
function goalOf({ file, message }: ReportedViolation): string {
  return `${file}\0${message}`;
}

const FINDINGS = new WeakMap<Run, Findings>();
const NO_FINDINGS: Findings = {
  byGoal: new Map(),
  onCycles: new Map(),
  dependencies: new Set(),
  importersOnCycles: new Set(),
};

function findingsIn(runs: readonly Run[]): (contract: string) => Findings {
  return (contract) => {
    const run = runs.find((each) => each.contract.id === contract);
    return run ? entry(FINDINGS, run, () => findingsOfRun(run)) : NO_FINDINGS;
  };
}

function findingsOfRun(run: Run): Findings {
  const onCycles = pairsOnCycles(run);
  if (!onCycles)
    return {
      ...NO_FINDINGS,
      byGoal: groupBy(
        run.violations.map((finding) => finding.report()),
        goalOf,
      ),
    };
  const pairs = [...onCycles.values()];
  const dependencies = new Set(pairs.map(({ dependency }) => dependency));
  return {
    ...NO_FINDINGS,
    onCycles,
    dependencies,
    importersOnCycles: new Set(pairs.map(({ importer }) => importer)),
  };
}
