import { compareText, groupBy } from "../../base/collections.js";
import { describeProblem } from "../../base/diagnostic.js";
import { printable } from "../../base/printable.js";
import { countOf } from "../../base/wording.js";
import { EditedProject } from "../../edits/edited-project.js";
import { write } from "../../edits/write.js";
import type { ProjectOptions } from "../../engine/setup.js";
import { Workspace } from "../../engine/workspace.js";
import { fixImports, type FixOptions, type FixResult } from "../../remedies/fix.js";

const MAX_LISTED = 20;

/** Mends what a check with these options reports, and writes the files. It returns the text that says what it did. */
export async function fixProject(
  project: ProjectOptions,
  options: FixOptions,
  verbose: boolean,
): Promise<string> {
  const workspace = new Workspace(project);
  // A check lists every fault of the project at once, where opening a session would stop at the first few.
  const session = await workspace.session().catch(async (error: unknown) => {
    await workspace.check(options);
    throw error;
  });
  const result = await fixImports(EditedProject.of(session), options);
  await workspace.saveCache();
  if (result.rewrites.length > 0) write(result.project);
  return describeFix(result, verbose ? Infinity : MAX_LISTED);
}

function describeFix({ rewrites, refusals }: FixResult, most: number): string {
  const list = (heading: string, lines: readonly string[]): string[] => {
    const rest = lines.length > most ? [`… and ${lines.length - most} more, which --verbose lists.`] : [];
    return lines.length > 0
      ? [heading, ...[...lines.slice(0, most), ...rest].map((line) => `  ${printable(line)}`), ""]
      : [];
  };
  const files = groupBy(rewrites, ({ details }) => details.file).size;
  const fixed = rewrites.map(({ details, title }) => `${details.file}: ${title}`).sort(compareText);
  const lines = [
    ...list(`Fixed ${countOf(rewrites.length, "import")} in ${countOf(files, "file")}:`, fixed),
    ...list(`Left ${countOf(refusals.length, "import")} alone:`, refusals.map(describeProblem)),
  ];
  return `\n${lines.join("\n") || "There is nothing that --fix can mend.\n"}`;
}
