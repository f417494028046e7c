import { describeProblem, type Diagnostic, UserError } from "../../base/diagnostic.js";
import { relativeName } from "../../base/native-paths.js";
import { type Mark, type Marks, scannedName } from "../../commands/editor/marks.js";

const FIRST_LINE = { line: 1, column: 1, endLine: 1, endColumn: 1 };

/** The marks of a file. Errors that lie in no source file are added at its top, or ESLint would pass without them. */
export function marksIn(marks: Marks, file: string): Mark[] {
  const { session } = marks;
  const name = session && scannedName(session, file);
  if (!session || name === undefined) return [];
  const atTop = marks
    .unplacedErrors()
    .map((mark) => ({
      ...mark,
      range: FIRST_LINE,
      message: describeProblem(toDiagnostic(session.root, mark)),
    }));
  return [...marks.inFile(name, { related: false }), ...atTop];
}

/** Throws the faults that kept a check from giving its verdicts, if there are any. */
export function throwIfFailed(marks: Marks): void {
  const faults = marks.hasFailed ? marks.unplacedErrors().filter((each) => !each.isViolation) : [];
  if (faults.length > 0) throw new UserError(faults.map((mark) => toDiagnostic(".", mark)));
}

function toDiagnostic(folder: string, { file, range, message }: Mark): Diagnostic {
  return { file: relativeName(folder, file), line: range.line, message };
}
