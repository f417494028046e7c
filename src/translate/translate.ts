// `init --from` turns another tool's rules into contracts. Each tool has a folder, and kit/ has what they share: a
// translator describes files as sets (kit/file-sets.ts), scan-scope.ts chooses what to scan, and write-translation.ts
// writes the sets as module expressions and tries the result. Whatever is not translated exactly gets a note.

import path from "node:path";
import { UserError } from "../base/diagnostic.js";
import { relativeName } from "../base/native-paths.js";
import { runUserCode } from "../engine/plugins/user-code.js";
import { openSession, type Snapshot } from "../engine/workspace.js";
import { disk } from "../fs/disk.js";
import { exists, kindFollowingLinks } from "../fs/file-system.js";
import { escapePath } from "../select/escape-path.js";
import type { Existing } from "../draft/add.js";
import { type DraftOptions, renderSection } from "../draft/draft.js";
import { CONFIGURATION_FILE } from "../draft/existing-files.js";
import type { ProjectOptions } from "../engine/setup.js";
import { parseDraft, type Plan } from "../draft/plan.js";
import { scanScopeOf, excludeItem } from "./scan-scope.js";
import { isDependencyCruiser, translateDependencyCruiser } from "./dependency-cruiser/translate.js";
import { translateLinter } from "./linters/translate.js";
import { Loader } from "./kit/loader.js";
import type { Origin, Translation } from "./kit/translation.js";
import { asObject } from "./kit/values.js";
import {
  DEPENDENCY_CRUISER_FILE,
  findRuleFiles,
  linterOf,
  SHERIFF_FILE,
  translationMark,
} from "./rule-files.js";
import { sheriffConfigIn, translateSheriff } from "./sheriff/translate.js";
import { nothingToWrite, planTranslation } from "./write-translation.js";

/** Plans a configuration with the boundary rules of another tool. It runs that tool's file, if it is a script. */
export async function translateFile(
  given: string,
  { cwd, onProgress }: { cwd: string } & Pick<ProjectOptions, "onProgress">,
  existing?: Existing,
): Promise<{ plan: Plan; roots: readonly string[] }> {
  const file = relativeName(cwd, path.resolve(cwd, given));
  const kind = kindFollowingLinks(disk, path.join(cwd, file));
  if (kind !== "file") {
    const found = findRuleFiles({ root: cwd, files: disk }).map((each) => each.file);
    const hint =
      found.length > 0
        ? `Did you mean ${found.join(" or ")}?`
        : "Name the configuration of ESLint, Oxlint, Biome, dependency-cruiser or Sheriff.";
    const fault = kind === "folder" ? "This is a folder." : "There is no such file.";
    throw new UserError({ code: "missing-file", file: given, message: `${fault} ${hint}` });
  }
  const isTranslated = (name: string): boolean => existing?.text.includes(translationMark(name)) ?? false;
  if (isTranslated(file)) {
    const message = `It has the rules of ${file} already. To add them again, first remove those contracts and the comment that names the file.`;
    throw new UserError({ code: "nothing-to-add", file: CONFIGURATION_FILE, message });
  }
  const scan = (settings: DraftOptions): Promise<Snapshot> =>
    openSession({ cwd, config: parseDraft(renderSection("importlinter", [], settings), cwd), onProgress });

  const folder = toolFolderOf(file, cwd);
  const { session, unreadable } = await scanAll(folder, scan);
  session.scan.saveCache();
  const imported = session.scan.store.modules.flatMap((module) => module.file ?? []);
  const origin = { file, folder, session, files: [...new Set([...session.scan.files.keys(), ...imported])] };
  const loader = new Loader(session);
  const translation = await runUserCode(
    () => translate(origin, loader),
    ({ message }) => new UserError({ code: "cannot-load", file, message }),
  );
  const others = findRuleFiles(session, folder).filter(
    (each) => !loader.hasRead(each.file) && !isTranslated(each.file),
  );
  const notes = [
    ...translation.notes,
    ...loader.notes(),
    ...unreadable.map((each) => `${each} cannot be scanned, and is excluded.`),
    ...others.map(
      (each) =>
        `${each.file} has rules for ${each.tool}, which are not translated. Add them with --from and --add.`,
    ),
  ];
  if (translation.contracts.length === 0) throw nothingToWrite(file, notes);

  const scanScope = scanScopeOf(translation.contracts, origin, unreadable, existing?.session);
  const covered = await scan(scanScope.settings).catch((error: unknown) => {
    if (!isEmptyRoot(error)) throw error;
    throw nothingToWrite(file, [...notes, "Its boundary rules apply to no source file here."]);
  });
  const plan = await planTranslation(file, { ...translation, notes }, scanScope, covered);
  return { plan, roots: scanScope.roots };
}

/** Scans the whole folder. A file that stops the scan is excluded, since the user has no configuration to do that in. */
async function scanAll(
  folder: string,
  scan: (settings: DraftOptions) => Promise<Snapshot>,
): Promise<{ session: Snapshot; unreadable: string[] }> {
  const unreadable: string[] = [];
  for (;;) {
    try {
      return {
        session: await scan({ root_package: escapePath(folder), exclude: unreadable.map(excludeItem) }),
        unreadable,
      };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      if (isEmptyRoot(error))
        throw new UserError({
          code: "no-sources",
          message:
            "There are no source files here or below. Run 'import-linter init' in the project's folder.",
        });
      const more = error.problems.flatMap(({ file }) =>
        file === undefined || file === CONFIGURATION_FILE || unreadable.includes(file) ? [] : file,
      );
      if (more.length === 0) throw error;
      unreadable.push(...more);
    }
  }
}

function isEmptyRoot(error: unknown): boolean {
  return error instanceof UserError && error.problems.some(({ code }) => code === "empty-root");
}

async function translate(origin: Origin, loader: Loader): Promise<Translation> {
  const name = path.posix.basename(origin.file);
  const exported = await loader.load(origin.file);
  if (DEPENDENCY_CRUISER_FILE.test(name) || isDependencyCruiser(exported))
    return translateDependencyCruiser(origin, loader);
  if (SHERIFF_FILE.test(name) || sheriffConfigIn(exported)) return translateSheriff(origin, loader);
  const clues = `${name} ${String(asObject(exported).$schema)}`;
  const guess = /oxlint/.test(clues)
    ? "Oxlint"
    : /biome/.test(clues) || asObject(exported).linter
      ? "Biome"
      : "ESLint";
  return translateLinter(linterOf(name) ?? guess, origin, loader);
}

/** The folder in which the tool is run: that of the file if it has its usual name and lies in a package, else `.`. */
function toolFolderOf(file: string, cwd: string): string {
  const { dir, base } = path.posix.parse(file);
  const isUsual =
    DEPENDENCY_CRUISER_FILE.test(base) || SHERIFF_FILE.test(base) || linterOf(base) !== undefined;
  const isPackage = ["package.json", "tsconfig.json"].some((name) => exists(disk, path.join(cwd, dir, name)));
  return dir !== "" && !dir.startsWith("..") && isUsual && isPackage ? dir : ".";
}
