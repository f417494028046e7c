import { entry, once } from "../../base/collections.js";
import { recordedFindings } from "../check/findings.js";
import type { Outcome } from "../check/run-contract.js";
import type { ProjectRepository } from "../compare/project-repository.js";
import type { Session } from "../session.js";
import { type BaselineEntry, importOf, modulesIn } from "./baseline-entry.js";
import { importsWithin, restsOnUnresolved } from "./unresolved.js";

/** The codes of the warnings about a group or a root that selects less than it says. */
const SELECTS_NOTHING = new Set(["missing-module", "empty-selection"]);

/**
 * An entry that matches no violation is not fixed if the check could not have seen its violation.
 * The function that this returns says why not, in words that follow "Kept 3 entries".
 */
export function createUnseenFinder(
  session: Session,
  outcomes: readonly Outcome[],
  repository: ProjectRepository,
): (entry: BaselineEntry) => string | undefined {
  const { scan, settings, warnings } = session;
  const outcomesById = new Map(outcomes.map((outcome) => [outcome.contract.id, outcome]));
  const unresolved = new Map<boolean, ReturnType<typeof restsOnUnresolved>>();
  const hasSharedTypo = once(() =>
    warnings.some(({ code = "", message }) => SELECTS_NOTHING.has(code) && !message.includes("'!")),
  );

  // Under `none`, a line may select nothing on purpose, so only a contract that finds nothing at all is in doubt.
  function hasTypo(outcome: Outcome): boolean {
    const alerting =
      outcome.contract.common.unmatched_modules_alerting ?? settings.unmatched_modules_alerting;
    const suggestsCorrection = outcome.warnings.some((each) => typeof each !== "string" && each.suggestion);
    if (suggestsCorrection || !outcome.hasUnmatchedLine) return suggestsCorrection || hasSharedTypo();
    return alerting !== "none" || recordedFindings(outcome).length === 0;
  }

  /** Whether the import or the file that the entry is about is still written. */
  function isStillThere(stored: BaselineEntry): boolean {
    const { file } = stored;
    const pair = importOf(stored);
    if (!pair) return file === undefined || scan.exists(file);
    if (file !== undefined && !scan.files.has(file)) return scan.exists(file);
    return pair.importer === "*" || importsWithin(scan, pair, file === undefined);
  }

  return (stored) => {
    const pair = importOf(stored);
    const names = [stored.file ?? stored.key.split(" ")[0] ?? [], modulesIn(stored)].flat();
    const absence = names.map((name) => repository.absenceOf(name)).find((each) => each !== undefined);
    if (absence !== undefined) return `that could not be checked: ${absence}`;
    const outcome = outcomesById.get(stored.contract);
    if (!outcome) return undefined;

    const followsReexports = outcome.contract.common.follow_reexports ?? settings.follow_reexports;
    if (entry(unresolved, followsReexports, () => restsOnUnresolved(scan, followsReexports))(stored))
      return "that an unresolved import may be hiding";
    if (!isStillThere(stored)) return undefined;
    // The rest of its chain or cycle may pass through absent files, and a package may be imported there.
    const [elsewhere] = (pair ?? stored.package) ? repository.absencesInRoots() : [];
    if (elsewhere !== undefined) return `that could not be checked: ${elsewhere}`;
    const isTargetThere = !pair || /^[$*]/.test(pair.target) || scan.store.ids.has(pair.target);
    return isTargetThere && hasTypo(outcome)
      ? `of '${stored.contract}', since a line of the configuration selects nothing. Correct that first`
      : undefined;
  };
}
