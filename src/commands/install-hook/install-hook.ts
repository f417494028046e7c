import fs from "node:fs";
import path from "node:path";
import { findHooksFolder } from "../../git/hooks.js";
import { findWorkTree } from "../../git/work-tree.js";
import { relativeName } from "../../base/native-paths.js";
import { messageOf, type Diagnostic, UserError } from "../../base/diagnostic.js";
import { configurationLine, hookScript, lineToAdd } from "./hook-script.js";
import { type ProjectOptions, readSetup, requireConfiguration } from "../../engine/setup.js";

export interface HookOptions extends Pick<ProjectOptions, "cwd" | "config"> {
  /** The `lint-imports` of the running copy. */
  readonly launcher: string;
}

/** Installs a pre-commit hook, unless one is there. The file is relative to the current folder. */
export function installHook(options: HookOptions): { file: string; isNew: boolean; warnings: Diagnostic[] } {
  const setup = readSetup(options);
  const name = path.basename(requireConfiguration(setup).path);
  const root = fs.realpathSync(setup.root);
  const top = findWorkTree(root);
  if (top === undefined)
    throw new UserError("The configuration is not in a git repository. Run 'git init' first.");
  const configuration = relativeName(top, path.join(root, name));
  const { folder, isPrivate } = findHooksFolder(top);
  const hook = path.join(folder, "pre-commit");
  const file = relativeName(fs.realpathSync(setup.cwd), hook);
  const line = lineToAdd(localCommand(top, root) ?? "lint-imports", configuration);
  const awaitsHusky = isPrivate && fs.existsSync(path.join(top, ".husky"));
  const huskyHint = `Git will pass this hook over once husky is set up. Add this line to .husky/pre-commit too:\n${line}`;
  const warnings = awaitsHusky ? [{ message: huskyHint, file }] : [];
  if (create(hook, hookScript({ configuration, fallback: isPrivate ? options.launcher : undefined }), file))
    return { file, isNew: true, warnings };

  // Husky's generated hook only calls the one in the folder above.
  const isHusky = /(^|\/)\.husky\/_\/pre-commit$/.test(file);
  const ownFile = isHusky ? file.replace(/_\/pre-commit$/, "pre-commit") : file;
  const text = readHook(isHusky ? path.join(folder, "../pre-commit") : hook);
  if (![line, configurationLine(configuration)].some((each) => text.includes(`\n${each}\n`))) {
    const message = `A pre-commit hook is already there, and was left as it is. Add this line to it, before any exit or exec:\n${line}`;
    throw new UserError({ message, file: ownFile });
  }
  if (process.platform !== "win32" && (fs.statSync(hook).mode & 0o111) === 0)
    throw new UserError({
      message: "Git skips this hook, as it is not executable. Run 'chmod +x' on it.",
      file,
    });
  return { file: ownFile, isNew: false, warnings };
}

/** False if there is something of that name, even a broken link. */
function create(hook: string, script: string, file: string): boolean {
  try {
    if (fs.lstatSync(hook, { throwIfNoEntry: false })) return false;
    fs.mkdirSync(path.dirname(hook), { recursive: true });
    fs.writeFileSync(hook, script, { flag: "wx", mode: 0o755 });
    return true;
  } catch (error) {
    const message = `The hook cannot be written (${messageOf(error)}). Check the folder, and 'git config core.hooksPath'.`;
    throw new UserError({ message, file }, { cause: error });
  }
}

/** Each line is trimmed, and has a line break on either side. */
function readHook(hook: string): string {
  try {
    return `\n${fs.readFileSync(hook, "utf8")}\n`.replace(/^[ \t]+|[ \t]*\r$|[ \t]+$/gm, "");
  } catch {
    return "";
  }
}

function localCommand(top: string, folder: string): string | undefined {
  const command = path.join(folder, "node_modules/.bin/lint-imports");
  if (fs.existsSync(command)) return `./${relativeName(top, command)}`;
  return folder === top ? undefined : localCommand(top, path.dirname(folder));
}
