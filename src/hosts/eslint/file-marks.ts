import { entry } from "../../base/collections.js";
import { describeProblem, type Diagnostic, UserError } from "../../base/diagnostic.js";
import { relativeName } from "../../base/native-paths.js";
import { type Fix, remedyFixes } from "../../commands/editor/fixes.js";
import { type Mark, type Marks, scannedName } from "../../commands/editor/marks.js";
import type { LiveProject } from "../watch/live-project.js";
import type { FixableMark } from "./bridge.js";

const FIRST_LINE = { line: 1, column: 1, endLine: 1, endColumn: 1 };
const MIN_TRIALS = 3;
const MAX_FILES_TRIED = 5000;

const budgets = new WeakMap<Marks, { trials: number }>();

/** The marks of a file. Errors that lie in no source file are added at its top, or ESLint would pass without them. */
export function marksIn(marks: Marks, file: string): Mark[] {
  const { session } = marks;
  const name = session && scannedName(session, file);
  if (!session || name === undefined) return [];
  const atTop = marks.unplacedErrors().map((mark) => ({
    ...mark,
    range: FIRST_LINE,
    message: describeProblem(toDiagnostic(session.root, mark)),
  }));
  return [...marks.inFile(name, { related: false }), ...atTop];
}

/**
 * Adds to each mark the remedies that a trial finds safe. ESLint needs them with every report, even in CI, and a trial
 * checks the whole project. So the larger a project is, the fewer of them each of its checks may try.
 */
export async function withFixes(
  project: LiveProject,
  check: Marks,
  marks: readonly Mark[],
): Promise<FixableMark[]> {
  const budget = entry(budgets, check, () => ({
    trials: Math.max(MIN_TRIALS, MAX_FILES_TRIED / (check.session?.scan.files.size ?? 1)),
  }));
  const result: FixableMark[] = [];
  for (const mark of marks) {
    const fixes: Fix[] = [];
    for (const { fix, verify } of budget.trials > 0 ? await remedyFixes(project.read(), mark) : [])
      if (budget.trials-- > 0 && (await verify()) === undefined) fixes.push(fix);
    result.push({ ...mark, fixes });
  }
  return result;
}

/** Whether `withFixes` may still find a remedy for some of these marks. */
export function mayHaveFixes(check: Marks, marks: readonly Mark[]): boolean {
  return marks.some(({ isViolation }) => isViolation) && (budgets.get(check)?.trials ?? 1) > 0;
}

/** Throws the faults that kept a check from giving its verdicts, if there are any. */
export function throwIfFailed(marks: Marks): void {
  const faults = marks.hasFailed ? marks.unplacedErrors().filter((each) => !each.isViolation) : [];
  if (faults.length > 0) throw new UserError(faults.map((mark) => toDiagnostic(".", mark)));
}

function toDiagnostic(folder: string, { file, range, message }: Mark): Diagnostic {
  return { file: relativeName(folder, file), line: range.line, message };
}
