import type { Diagnostic } from "../../base/diagnostic.js";
import { placeKey } from "../../base/report.js";
import { Graph } from "../../graph/import-graph.js";
import type { IgnoreComment } from "../../scan/source-facts.js";
import type { Coverage } from "../baseline/settle.js";
import { type ProblemsAndWarnings, splitBySeverity } from "../faults.js";
import { type Session, sessionFor } from "../session.js";
import { createViews } from "../views/contract-views.js";
import { idsNamedBy, rowsAt } from "../views/ignore-comments.js";
import { type Finding, recordedFindings } from "./findings.js";
import { type Outcome, runContract } from "./run-contract.js";

interface Comment {
  readonly file: string;
  readonly written: IgnoreComment;
  /** Empty means every contract. */
  readonly ids: readonly string[];
}

/** Reports as `unmatched_ignore_comments_alerting` says. */
export async function checkUnusedComments(
  session: Session,
  outcomes: readonly Outcome[],
  { scope, allFiles }: Coverage,
): Promise<ProblemsAndWarnings> {
  const alerting = session.settings.unmatched_ignore_comments_alerting;
  // A file that is left out of the scan may be the one that needs a comment.
  const unused = alerting === "none" || !allFiles ? [] : await findUnusedComments(session, outcomes);
  return splitBySeverity(
    unused.filter(({ file = "" }) => scope?.hasFile(file) ?? true),
    undefined,
    alerting,
  );
}

/**
 * The ignore comments that can all go without any contract finding more. Each contract runs again
 * without them, since only the contract knows which imports break it.
 */
async function findUnusedComments(session: Session, outcomes: readonly Outcome[]): Promise<Diagnostic[]> {
  const comments = [...session.scan.ignoreComments].flatMap(([file, list]) =>
    list
      // Nothing is known about an import that did not resolve.
      .filter((written) => rowsAt(session, file, written).length > 0)
      .map((written) => ({ file, written, ids: idsNamedBy(session, file, written) })),
  );
  const allRan = outcomes.length === session.configuration?.contracts.length;
  const unusedByAll = new Set(allRan ? comments.filter(({ ids }) => ids.length === 0) : []);
  const unusedIds = new Map(comments.map((comment) => [comment, new Set<string>()]));
  for (const outcome of outcomes) {
    const { id } = outcome.contract;
    const suspects = comments.filter((comment) => unusedByAll.has(comment) || comment.ids.includes(id));
    const unused = new Set(await unusedAmong(suspects, outcome, session));
    for (const comment of suspects) {
      if (unused.has(comment)) unusedIds.get(comment)?.add(id);
      else unusedByAll.delete(comment);
    }
  }

  return comments.flatMap((comment): Diagnostic[] => {
    const { file, written, ids } = comment;
    const names = written.contractIds.filter((_, index) => unusedIds.get(comment)?.has(ids[index] ?? ""));
    const isWhole = ids.length === 0 ? unusedByAll.has(comment) : names.length === ids.length;
    if (!isWhole && names.length === 0) return [];
    const message = isWhole
      ? "This import-linter-ignore comment suppresses nothing. Remove it."
      : `This import-linter-ignore comment suppresses nothing of ${names.map((name) => `'${name}'`).join(" or ")}. Take that out of it.`;
    return [
      {
        code: "unused-ignore-comment",
        message,
        file,
        line: written.line,
        item: isWhole ? undefined : names[0],
      },
    ];
  });
}

async function unusedAmong(
  suspects: readonly Comment[],
  outcome: Outcome,
  session: Session,
): Promise<readonly Comment[]> {
  if (suspects.length === 0) return [];
  const known = new Set(recordedFindings(outcome).flatMap(({ keys }) => keys));
  const isNew = ({ keys }: Finding): boolean => keys.some((key) => !known.has(key));

  // A report shows one chain of several, so another comment may turn out to be needed in the next round.
  let left = suspects;
  while (left.length > 0) {
    const findings = await findingsWithout(left, outcome, session);
    const files = new Set(left.map(({ file }) => file));
    const shown = new Set(
      findings
        .filter((finding) => !outcome.baselineItems || isNew(finding) || files.has(finding.file ?? ""))
        .map((finding) => finding.report())
        .flatMap((violation) => [
          violation,
          ...violation.imports.flatMap((link) => [link, ...(link.repeats ?? [])]),
        ])
        .map(placeKey),
    );
    const rest = left.filter(
      ({ file, written }) => !written.imports.some((start) => shown.has(placeKey({ ...start, file }))),
    );
    if (rest.length === left.length) {
      if (!findings.some(isNew)) return left;
      break;
    }
    left = rest;
  }

  // The contract does not say which imports it means, so each comment is tried in turn.
  const unused: Comment[] = [];
  for (const comment of left)
    if (!(await findingsWithout([...unused, comment], outcome, session)).some(isNew)) unused.push(comment);
  return unused;
}

async function findingsWithout(
  comments: readonly Comment[],
  { contract }: Outcome,
  session: Session,
): Promise<readonly Finding[]> {
  const gone = new Set(comments.map(({ written }) => written));
  const ignoreComments = new Map(
    Array.from(session.scan.ignoreComments, ([file, list]) => [file, list.filter((each) => !gone.has(each))]),
  );
  const { store } = createViews({ ...session, scan: { ...session.scan, ignoreComments } })(contract);
  return recordedFindings(
    await runContract(sessionFor(session, contract.section), contract, new Graph(store)),
  );
}
