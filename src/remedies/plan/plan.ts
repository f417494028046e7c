/**
 * The search behind `suggest`. `candidates.ts` and `cycle-candidates.ts` find code whose move would mend violations,
 * `proposals.ts` gives it a place that the contracts allow, and `steps.ts` tries a step in full. The search is greedy:
 * it takes the step that removes the most, and goes on from the project as that step leaves it.
 */
import type { EditedProject } from "../../edits/edited-project.js";
import { checkOf } from "../../edits/verify.js";
import { scopeOf } from "../../engine/check/scope.js";
import { findCandidates } from "./candidates.js";
import { findCycleCandidates } from "./cycle-candidates.js";
import { type Cause, causesOf, type Debt, debtOf } from "./debt.js";
import { isWholeFile } from "./movable.js";
import { Probes } from "./probes.js";
import { type Proposal, propose } from "./proposals.js";
import { type Step, type TriedStep, tryFix, tryMove } from "./steps.js";

/** A trial costs about as much as a check, so the number of trials bounds the time. It never depends on the clock. */
const MAX_TRIALS = 32;
/** In a large project there are fewer, so that all trials together scan no more files than this. */
const MAX_SCANNED_FILES = 120_000;
/** The most files that one round parses in each search for candidates. */
const MAX_FILES = 150;

export interface PlanOptions {
  /** Only the violations in these files and folders are worked on. They are relative to the project's root. */
  readonly paths?: readonly string[] | undefined;
  readonly onProgress?: ((trials: number, maxTrials: number) => void) | undefined;
}

export interface Plan {
  /** How many violations there are now, within the paths. */
  readonly violations: number;
  readonly steps: readonly Step[];
  /** What is left after the last step, under the names that files have then. */
  readonly remaining: readonly Cause[];
  /** Set if the search ended at a limit. */
  readonly stopped:
    | { readonly trials: number; readonly untriedMoves: number; readonly unexaminedViolations: number }
    | undefined;
}

/** A step that may be worth trying. Once it has been tried, `removes` is exact for the state that it was tried in. */
interface Option {
  readonly proposal: Proposal | undefined;
  removes: number;
}

export async function makePlan(
  start: EditedProject,
  { paths = [], onProgress }: PlanOptions = {},
): Promise<Plan> {
  const maxTrials = Math.max(
    8,
    Math.min(MAX_TRIALS, Math.floor(MAX_SCANNED_FILES / start.original.scan.files.size)),
  );
  const [probes, seen, steps] = [new Probes(), new Set<string>(), [] as Step[]];
  let [project, trials, skipped] = [start, 0, 0];
  let options: Option[] = [];
  const pathsNow = (): string[] => paths.filter((each) => project.files.kindOf(project.absolute(each)));
  const debtNow = async (): Promise<Debt[]> => {
    const check = await checkOf(project);
    return debtOf(
      check,
      paths.length > 0
        ? scopeOf(
            check.session,
            pathsNow().map((each) => project.absolute(each)),
          )
        : undefined,
    );
  };
  let debt = await debtNow();
  const violations = debt.length;

  // Each round looks for candidates afresh, since a step may open the way for others.
  for (let known = -1; known < steps.length && debt.length > 0 && trials < maxTrials;) {
    known = steps.length;
    const { session } = await checkOf(project);
    const state = { project, scan: session.scan };
    const found = [findCandidates, findCycleCandidates].map((find) => find(state, session, debt, MAX_FILES));
    skipped = found.reduce((sum, each) => sum + each.skipped, 0);
    const proposals = await propose(
      state,
      probes,
      found.flatMap(({ candidates }) => candidates),
    );
    options = proposals
      .filter((each) => !seen.has(keyOf(each)))
      .map((proposal) => ({ proposal, removes: proposal.debt.length }));
    // What `--fix` removes cannot be estimated, so it is tried first.
    if (steps.length === 0 || options.length === 0) options.push({ proposal: undefined, removes: Infinity });

    let waiting: { option: Option; tried: TriedStep } | undefined;
    for (let option; trials < maxTrials && (option = options.sort(byMerit).shift());) {
      const { proposal } = option;
      onProgress?.(trials, maxTrials);
      if (option !== waiting?.option) trials++;
      const tried =
        option === waiting?.option
          ? waiting.tried
          : await (proposal ? tryMove(project, proposal) : tryFix(project, pathsNow()));
      if (!tried) {
        if (proposal) seen.add(keyOf(proposal));
        continue;
      }
      const isOvertaken =
        tried.step.removes < Math.min(option.removes, options[0]?.removes ?? 0) && trials < maxTrials;
      option.removes = tried.step.removes;
      if (isOvertaken) {
        options.push(option);
        waiting = { option, tried };
        continue;
      }
      steps.push(tried.step);
      [project, waiting] = [tried.project, undefined];
      debt = await debtNow();
      // Other cycles have other cuts, so their candidates must be found again.
      const left = new Set(debt.map(debtKey));
      const isCurrent = ({ proposal }: Option): boolean =>
        proposal?.debt.every((each) => left.has(debtKey(each))) ?? true;
      options = options.filter(isCurrent);
      if (proposal?.frees !== undefined && options.every((each) => each.proposal)) break;
    }
  }
  onProgress?.(maxTrials, maxTrials);
  const untriedMoves = trials < maxTrials ? 0 : options.filter(({ proposal }) => proposal).length;
  const isCutShort = debt.length > 0 && (trials >= maxTrials || skipped > 0);
  const remaining = causesOf((await checkOf(project)).session.scan, debt);
  return {
    violations,
    steps,
    remaining,
    stopped: isCutShort ? { trials, untriedMoves, unexaminedViolations: skipped } : undefined,
  };
}

/** Of steps that remove as much, `--fix` comes first, then declarations before files, and then the shortest. */
function byMerit(a: Option, b: Option): number {
  const cost = ({ proposal }: Option): number =>
    proposal
      ? proposal.movable.lines +
        Number(isWholeFile(proposal.movable)) * 20 +
        Number(proposal.direction === "up") * 10
      : 0;
  return (
    Number(b.removes > a.removes) - Number(b.removes < a.removes) ||
    (b.proposal?.frees ?? 0) - (a.proposal?.frees ?? 0) ||
    cost(a) - cost(b)
  );
}

function keyOf({ movable, destination }: Proposal): string {
  return JSON.stringify([[...movable.parts], destination.file ?? destination.folder]);
}

function debtKey({ run, key }: Debt): string {
  return `${run.contract.id}\0${key}`;
}
