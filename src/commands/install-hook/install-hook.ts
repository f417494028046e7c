// `install-hook` writes a pre-commit hook, or says what to add to an existing one, to husky or to lefthook.
// `hook-script.ts` has the text of the hook.

import path from "node:path";
import { disk } from "../../fs/disk.js";
import { exists, readOrUndefined, realPathOf } from "../../fs/file-system.js";
import { createFile, explainWriteFailure, isExecutable, writeAtomically } from "../../fs/write-file.js";
import { findHooksFolder } from "../../git/hooks.js";
import { findWorkTree } from "../../git/work-tree.js";
import { foldersUpFrom, isInFolder, relativeName } from "../../base/native-paths.js";
import { type Diagnostic, UserError } from "../../base/diagnostic.js";
import {
  checksConfiguration,
  commandLine,
  hookScript,
  lefthookJob,
  shellLine,
  withStaged,
} from "./hook-script.js";
import { type ProjectOptions, readSetup, requireConfiguration } from "../../engine/setup.js";

export interface HookOptions extends Pick<ProjectOptions, "cwd" | "config"> {
  /** The `lint-imports` of the running copy. */
  readonly launcher: string;
}

/** A program that writes git's hooks itself, and so would drop a line added to them. */
interface HookManager {
  readonly name: string;
  /** The file in which the user lists the commands to run. */
  readonly file: string;
  /** Whether this manager wrote the hook that git runs. */
  readonly isSetUp: boolean;
  readonly advice: string;
}

const LEFTHOOK_FILES = ["lefthook", ".lefthook", ".config/lefthook"].flatMap((name) =>
  ["yml", "yaml", "toml", "json", "jsonc"].map((extension) => `${name}.${extension}`),
);

/** Installs a pre-commit hook, unless one is there. The file is relative to the current folder. */
export function installHook(options: HookOptions): { file: string; isNew: boolean; warnings: Diagnostic[] } {
  const setup = readSetup(options);
  const root = realPathOf(disk, setup.root);
  const configurationPath = path.join(root, path.basename(requireConfiguration(setup).path));
  const top = findWorkTree(root);
  if (top === undefined)
    throw new UserError({
      code: "no-repository",
      message: "The configuration is not in a git repository. Run 'git init' first.",
    });
  const { folder, isPrivate } = findHooksFolder(top);
  const hook = path.join(folder, "pre-commit");
  const shown = (file: string): string => relativeName(realPathOf(disk, setup.cwd), file);
  const configuration = relativeName(top, configurationPath);
  const { words, cwd } = localCommand(top, root);
  const spelling = relativeName(cwd, configurationPath);
  const command = commandLine(words, spelling);
  const hasCheck = (file: string): boolean =>
    readTrimmedLines(file).some(
      (line) => checksConfiguration(line, configuration) || checksConfiguration(line, spelling),
    );

  const manager = findManager(top, hook, command);
  const warnings: Diagnostic[] = [];
  if (manager && !manager.isSetUp && isPrivate && !hasCheck(manager.file)) {
    const message = `This hook stops running once ${manager.name} is set up. So in ${shown(manager.file)}, ${manager.advice}`;
    warnings.push({ code: "hook-manager", message, file: shown(hook) });
  }
  const script = hookScript({ configuration, fallback: isPrivate ? options.launcher : undefined });
  if (create(hook, script, shown(hook))) return { file: shown(hook), isNew: true, warnings };

  const ownFile = manager?.isSetUp ? manager.file : hook;
  const file = shown(ownFile);
  if (!hasCheck(ownFile)) {
    const message = manager?.isSetUp
      ? `The hooks here are ${manager.name}'s, and were left as they are. In this file, ${manager.advice}`
      : `A pre-commit hook is already there, and was left as it is. ${adviceFor(hook, command)}`;
    throw new UserError({ code: "hook-exists", message, file });
  }
  if (!isExecutable(hook)) {
    const message = "Git skips this hook, as it is not executable. Run 'chmod +x' on it.";
    throw new UserError({ code: "hook-not-executable", message, file: shown(hook) });
  }
  if (ownFile === hook && upgrade(hook, configuration, file)) return { file, isNew: true, warnings };
  if (!readTrimmedLines(ownFile).some((line) => line.includes("--staged"))) {
    const message = "It checks the work tree. Add --staged to lint-imports, to check what is committed.";
    warnings.push({ code: "hook-not-staged", message, file });
  }
  if (hidesEarlierStatus(readTrimmedLines(ownFile))) {
    const message = `As the last line, the check hides a failure of the command before it. Replace it with:\n${shellLine(command)}`;
    warnings.push({ code: "hook-hides-status", message, file });
  }
  return { file, isNew: false, warnings };
}

function findManager(top: string, hook: string, command: string): HookManager | undefined {
  const lefthookFile = LEFTHOOK_FILES.map((name) => path.join(top, name)).find(isThere);
  const lefthook = {
    name: "lefthook",
    file: lefthookFile ?? path.join(top, "lefthook.yml"),
    isSetUp: readTrimmedLines(hook).some((line) => line.startsWith("call_lefthook")),
    advice: `add this command to those of pre-commit:\n${lefthookJob(command)}`,
  };
  // Husky's generated hook only calls the one in the folder above.
  const isHusky = /[\\/]\.husky[\\/]_[\\/]pre-commit$/.test(hook);
  const husky = {
    name: "husky",
    file: isHusky ? path.resolve(hook, "../../pre-commit") : path.join(top, ".husky/pre-commit"),
    isSetUp: isHusky,
    advice: `add this line, before any exit or exec:\n${shellLine(command)}`,
  };
  if (husky.isSetUp || lefthook.isSetUp) return lefthook.isSetUp ? lefthook : husky;
  return isThere(path.dirname(husky.file)) ? husky : lefthookFile === undefined ? undefined : lefthook;
}

function adviceFor(hook: string, command: string): string {
  const [first = ""] = readTrimmedLines(hook);
  return first.startsWith("#!") && !/\b(?:ba|da|k|z|a)?sh\b/.test(first)
    ? `Have it run this command, and fail if that fails:\n${command}`
    : `Add this line to it, before any exit or exec:\n${shellLine(command)}`;
}

function hidesEarlierStatus(lines: readonly string[]): boolean {
  const commands = lines.filter((line) => line !== "" && !line.startsWith("#"));
  return commands.length > 1 && /lint-imports.*\|\| exit$/.test(commands.at(-1) ?? "");
}

/** Returns false if a file of that name exists already, even as a broken link. */
function create(hook: string, script: string, file: string): boolean {
  return writing(file, () => createFile(hook, script, 0o755));
}

function upgrade(hook: string, configuration: string, file: string): boolean {
  const script = String(disk.read(hook) ?? "");
  const upgraded = withStaged(script, configuration);
  if (upgraded !== script)
    writing(file, () => {
      writeAtomically(hook, upgraded);
    });
  return upgraded !== script;
}

function writing<T>(file: string, write: () => T): T {
  const explain = (reason: string): string =>
    `The hook cannot be written (${reason}). Check the folder, and 'git config core.hooksPath'.`;
  return explainWriteFailure(file, explain, write);
}

function isThere(file: string): boolean {
  return exists(disk, file);
}

/** A file that cannot be read counts as empty. */
function readTrimmedLines(file: string): string[] {
  const text = String(readOrUndefined(disk, file) ?? "");
  return text.split("\n").map((line) => line.trim());
}

/** How a hook runs the project's own copy, and the folder that it then runs in. */
function localCommand(top: string, root: string): { words: string[]; cwd: string } {
  const folders = foldersUpFrom(root).filter((folder) => isInFolder(folder, top));
  const launcher = folders.map((each) => path.join(each, "node_modules/.bin/lint-imports")).find(isThere);
  if (launcher !== undefined) return { words: [`./${relativeName(top, launcher)}`], cwd: top };

  // Yarn Plug'n'Play has no node_modules, and gives a command only to the workspace that declares it.
  const workspace = folders.find((each) =>
    readTrimmedLines(path.join(each, "package.json")).some((line) => /"import-linter" *:/.test(line)),
  );
  if (workspace === undefined || !folders.some((each) => isThere(path.join(each, ".pnp.cjs"))))
    return { words: ["lint-imports"], cwd: top };
  const move = workspace === top ? [] : ["--cwd", `./${relativeName(top, workspace)}`];
  return { words: ["yarn", ...move, "run", "--binaries-only", "lint-imports"], cwd: workspace };
}
