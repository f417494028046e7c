import { entry } from "../base/collections.js";
import { pairKey, type Place, placeKey } from "../base/report.js";
import { applyEdits, type TextEdit } from "../edits/change.js";
import { EditedProject } from "../edits/edited-project.js";
import { checkOf } from "../edits/verify.js";
import type { Run } from "../engine/check/run-contracts.js";
import type { Snapshot } from "../engine/workspace.js";
import { importsFrom } from "../graph/store.js";
import { type Rewrite, Rewriter } from "./rewrites.js";
import { suspectOnCycle, suspectsOf } from "./suspects.js";
import { newPairsOf, Trials } from "./trial.js";

/** A remedy for one import, as a single edit to its file. */
export interface QuickFix {
  readonly title: string;
  readonly edit: TextEdit;
  /** Tries the edit on the whole project, which is slow. It gives the reason why the edit must not be made, if there is one. */
  readonly verify: () => Promise<string | undefined>;
}

/** A custom contract may hang, and nothing would stop it here. */
const OPTIONS = { builtInOnly: true };
/** An editor asks again each time the cursor moves. */
const STATES = new WeakMap<
  Snapshot,
  { rewriter: Rewriter; trials: Trials; fixes: Map<string, QuickFix[]> }
>();

/** The remedies for the import at a place, which a contract has marked. */
export function quickFixesAt(session: Snapshot, run: Run, place: Place): QuickFix[] {
  const { rewriter, trials, fixes } = entry(STATES, session, () => {
    const rewriter = new Rewriter(EditedProject.of(session), session);
    return { rewriter, trials: new Trials(rewriter, OPTIONS), fixes: new Map<string, QuickFix[]>() };
  });
  const { store, files } = session.scan;
  const details = importsFrom(store, files.get(place.file) ?? "").find(
    (each) => placeKey(each) === placeKey(place),
  );
  if (!details) return [];
  const violationsIn = (found: Run | undefined) =>
    found && !found.baselineItems ? found.violations.map((each) => each.report()) : [];

  async function verify(rewrite: Rewrite): Promise<string | undefined> {
    const candidate = { ...rewrite.details, rewrites: [rewrite] };
    const { project, harms, findCrashes } = await trials.run([candidate]);
    const after = (await checkOf(project)).outcomes.find(({ contract }) => contract.id === run.contract.id);
    const added = newPairsOf(session.scan, candidate);
    const isStillMarked = violationsIn(after).some(({ imports }) =>
      imports.some((link) => added.includes(pairKey(link))),
    );
    return isStillMarked
      ? "The new import would break the contract too."
      : (harms[0] ?? findCrashes()[0])?.reason;
  }

  return entry(fixes, `${run.contract.id} ${placeKey(place)}`, () => {
    const isThisPair = (pair: Pick<typeof details, "importer" | "imported">): boolean =>
      pairKey(pair) === pairKey(details);
    const shown = violationsIn(run).filter(({ imports }) => imports.some(isThisPair));
    // An import is also marked if it lies on a cycle, or on a longer chain than the one that the report shows.
    const suspects =
      shown.length > 0
        ? shown.flatMap((each) => suspectsOf(session, run, each)).filter(isThisPair)
        : [suspectOnCycle(session, run, details)];
    return [...new Set(suspects.flatMap(({ remedies }) => remedies))].flatMap((remedy) => {
      const { rewrite } = rewriter.propose(remedy, details, run);
      const edits = (rewrite && rewriter.changeOf([rewrite]).edits?.get(place.file)) ?? [];
      if (!rewrite || edits.length === 0) return [];
      let verdict: Promise<string | undefined> | undefined;
      return {
        title: rewrite.title,
        edit: merged(rewriter.project.text(place.file), edits),
        verify: () => (verdict ??= verify(rewrite)),
      };
    });
  });
}

function merged(text: string, edits: readonly TextEdit[]): TextEdit {
  const start = Math.min(...edits.map((edit) => edit.start));
  const end = Math.max(...edits.map((edit) => edit.end));
  return { start, end, text: applyEdits(text.slice(0, end), edits).slice(start) };
}
