import type { EditedProject } from "../edits/edited-project.js";
import { findSpecifiers } from "../edits/specifiers/find-specifiers.js";
import { readTextOrEmpty } from "../fs/file-system.js";
import { walk } from "../scan/find/walk.js";
import { isSourceFile } from "../scan/source-files.js";

/** What stands before the specifier in `vi.mock(import("…"))`. */
const MOCK_CALL = /[mM]ock\w*\(\s*import\(\s*.$/;
/** A spy on a namespace import replaces a name for those who import that module. */
const SPY_CALL = /\b(?:spyOn|stub|replaceProperty)\(\s*([\w$]+)\s*,/g;
const BINDING = /(?:\*\s*as\s+([\w$]+)\s+from\s*|([\w$]+)\s*=\s*(?:require|await import)\(\s*).$/;
const MAX_LEAD_LENGTH = 120;

/** The files that a test replaces with a mock, each with one such test. Tests outside the roots count too. */
export function findMockedFiles(project: EditedProject): Map<string, string> {
  const roots = [".", ...project.original.scan.roots];
  const { files } = walk(project.layout(), roots, { entersFolder: () => true, takesFile: isSourceFile });
  const mocked = new Map<string, string>();
  for (const file of files) {
    const text = readTextOrEmpty(project.files, project.absolute(file));
    if (!/[mM]ock|spyOn|stub|replaceProperty/.test(text)) continue;
    const spied = new Set(Array.from(text.matchAll(SPY_CALL), ([, name]) => name));
    for (const written of findSpecifiers(file, text)) {
      const lead = text.slice(Math.max(0, written.start - MAX_LEAD_LENGTH), written.start);
      const [, namespace, variable] = BINDING.exec(lead) ?? [];
      const isMock =
        /mock/i.test(written.callee ?? "") || MOCK_CALL.test(lead) || spied.has(namespace ?? variable ?? "");
      for (const { name } of (isMock && project.resolve(file, written)) || [])
        if (!mocked.has(name)) mocked.set(name, file);
    }
  }
  return mocked;
}
