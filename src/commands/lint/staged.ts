import path from "node:path";
import type { Diagnostic } from "../../base/diagnostic.js";
import { findConfiguration } from "../../config/load.js";
import { baselineLocation } from "../../engine/baseline/settle.js";
import type { Check, CheckOptions } from "../../engine/check/check.js";
import { contractCodeThatDiffers } from "../../engine/compare/contract-code.js";
import { ProjectRepository } from "../../engine/compare/project-repository.js";
import { type ProjectOptions, readSetup } from "../../engine/setup.js";
import { checkProject } from "../../engine/workspace.js";
import { disk } from "../../fs/disk.js";
import { exists, type FileSystem, readComparableText } from "../../fs/file-system.js";
import { Overlay } from "../../fs/overlay.js";
import { requireWorkTree } from "../../git/commits.js";
import { Revisions } from "../../git/revisions.js";

/** Checks what `git commit` would record, under the configuration and baseline that it would record. */
export async function checkStaged(options: ProjectOptions & CheckOptions): Promise<Check> {
  const cwd = path.resolve(options.cwd ?? ".");
  const project = typeof options.config === "string" ? path.dirname(path.resolve(cwd, options.config)) : cwd;
  const top = requireWorkTree(exists(disk, project) ? project : cwd, { name: "--staged" });
  const revisions = new Revisions(top);
  const { files, warnings } = withConfiguration(await revisions.staged(cwd), options, cwd);
  const check = await checkProject({ ...options, files, cacheSlot: "staged", onlyKnownMoves: true });
  const errors = [...new ProjectRepository(check.session).submoduleErrors(revisions), ...check.report.errors];
  const all = [
    ...warnings,
    ...(await unstagedCode(check, files)),
    ...(options.baseline === "ignore" ? [] : unstagedBaseline(check, files)),
    ...check.report.warnings,
  ];
  return { ...check, report: { ...check.report, warnings: all, errors } };
}

/**
 * Until a configuration is added to git, the one in the work tree is used, so that a new hook does not block every
 * commit.
 */
function withConfiguration(
  staged: FileSystem,
  options: ProjectOptions,
  cwd: string,
): { files: FileSystem; warnings: Diagnostic[] } {
  const { config } = options;
  const files = exists(staged, cwd) ? staged : new Overlay(staged).set(path.join(cwd, ".keep"), "");
  const isStaged =
    typeof config === "string" ? exists(files, path.resolve(cwd, config)) : findConfiguration(cwd, files);
  const setup = isStaged ? undefined : readSetup(options);
  if (!setup?.configuration) return { files, warnings: [] };
  const overlay = new Overlay(files);
  for (const each of [...setup.configuration.sources, baselineLocation(setup)])
    overlay.set(each.path, disk.read(each.path) ?? null);
  const message = "It is not staged, so the one in the work tree is used. Add it to git.";
  return { files: overlay, warnings: [{ code: "not-staged", message, file: setup.configuration.file }] };
}

/** Warns about unstaged changes to the baseline, which explain why a commit fails right after a plain check passed. */
function unstagedBaseline({ session, report }: Check, staged: FileSystem): Diagnostic[] {
  if (report.contracts.every(({ kept }) => kept)) return [];
  const location = baselineLocation(session);
  const [onDisk, inIndex] = [disk, staged].map((files) => readComparableText(files, location.path));
  const message = "Its changes are not staged, so they do not count. If they should, add it to git.";
  return onDisk === undefined || onDisk === inIndex
    ? []
    : [{ code: "not-staged", message, file: location.file }];
}

/** Warns about a custom contract whose staged code differs, since Node loads it from the work tree. */
async function unstagedCode({ session }: Check, staged: FileSystem): Promise<Diagnostic[]> {
  const message = "This contract code ran as it is in the work tree, which is not what is staged.";
  const files = await contractCodeThatDiffers(session, staged, disk);
  return files.map((file) => ({ code: "not-staged", message, file }));
}
