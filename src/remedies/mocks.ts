import type { EditedProject } from "../edits/edited-project.js";
import { findSpecifiers } from "../edits/specifiers/find-specifiers.js";
import { readTextOrEmpty } from "../fs/file-system.js";
import { walk } from "../scan/find/walk.js";
import { isSourceFile } from "../scan/source-files.js";

/** What stands before the specifier in `vi.mock(import("…"))`. */
const MOCK_CALL = /[mM]ock\w*\(\s*import\(\s*.$/;
/** A spy on a namespace import replaces a name for those who import that module. */
const SPY_CALL = /\b(?:spyOn|stub|replaceProperty)\(\s*([\w$]+)\s*,\s*(?:["'`]([\w$]+)["'`])?/g;
const BINDING = /(?:\*\s*as\s+([\w$]+)\s+from\s*|([\w$]+)\s*=\s*(?:require|await import)\(\s*).$/;
const MAX_LEAD_LENGTH = 120;

/**
 * The files that a test replaces with a mock, each with one such test. A spy on one export is listed as `file#name`.
 * Tests outside the roots count too.
 */
export function findMockedFiles(project: EditedProject): Map<string, string> {
  const roots = [".", ...project.original.scan.roots];
  const { files } = walk(project.layout(), roots, { entersFolder: () => true, takesFile: isSourceFile });
  const mocked = new Map<string, string>();
  for (const file of files) {
    const text = readTextOrEmpty(project.files, project.absolute(file));
    if (!/[mM]ock|spyOn|stub|replaceProperty/.test(text)) continue;
    const spies = [...text.matchAll(SPY_CALL)];
    for (const written of findSpecifiers(file, text)) {
      const lead = text.slice(Math.max(0, written.start - MAX_LEAD_LENGTH), written.start);
      const [, namespace, variable] = BINDING.exec(lead) ?? [];
      const isWhole = /mock/i.test(written.callee ?? "") || MOCK_CALL.test(lead);
      const spied = spies
        .filter(([, object]) => object === (namespace ?? variable))
        .map(([, , name]) => (name ? `#${name}` : ""));
      for (const suffix of isWhole ? [""] : spied)
        for (const { name } of project.resolve(file, written) ?? []) mocked.set(name + suffix, file);
    }
  }
  return mocked;
}
