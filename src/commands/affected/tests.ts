import path from "node:path";
import { disk } from "../../fs/disk.js";
import { exists } from "../../fs/file-system.js";
import { filesInGit } from "../../git/changes.js";
import { globList } from "../../base/glob-list.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import type { Scan } from "../../scan/scan.js";
import { NAMED_TEST_FILES, TEST_FILES, TEST_SUPPORT_FILES } from "../../base/test-files.js";
import { countOf } from "../../base/wording.js";
import { rowsTo } from "../../graph/store.js";
import { isDeclarationFile, isSourceFile } from "../../scan/source-files.js";

const isNamedTest = globList(NAMED_TEST_FILES);
const isAmongTests = globList([
  ...TEST_FILES,
  ...[...TEST_SUPPORT_FILES, "**/fixtures/**"].map((glob) => `!${glob}`),
]);

/** In a folder of tests, a file with a plain name is a helper if another file imports it. */
export function isTestFile({ store, files }: Scan, file: string): boolean {
  if (!isSourceFile(file) || isDeclarationFile(file)) return false;
  return isNamedTest(file) || (isAmongTests(file) && rowsTo(store, files.get(file)).length === 0);
}

/** Warns about test files that the scan leaves out, since a change could otherwise pass untested. */
export function unscannedTestWarnings(scan: Scan): Diagnostic[] {
  const candidates = filesInGit(scan.root) ?? [...scan.unscannedFiles(), ...filesInTestFolders(scan.root)];
  const missed = candidates.filter(
    (file) =>
      !scan.files.has(file) &&
      !file.includes("node_modules/") &&
      isTestFile(scan, file) &&
      exists(disk, path.join(scan.root, file)),
  );
  if (missed.length === 0) return [];
  const folders = [...new Set(missed.map((file) => (file.includes("/") ? file.split("/")[0] : ".")))].sort();
  return [
    {
      code: "not-scanned",
      message: `The scan leaves out ${countOf(new Set(missed).size, "test file")} in ${folders.join(", ")}, so the list may be incomplete. Have root_packages cover the tests, and do not exclude them.`,
    },
  ];
}

function filesInTestFolders(root: string): string[] {
  const filesIn = (folder: string): string[] =>
    (disk.list(path.join(root, folder)) ?? []).flatMap(({ name, kind }) =>
      kind === "folder" ? filesIn(`${folder}/${name}`) : `${folder}/${name}`,
    );
  return ["test", "tests", "__tests__"].flatMap(filesIn);
}
