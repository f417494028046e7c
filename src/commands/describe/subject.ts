import fs from "node:fs";
import path from "node:path";
import { UserError } from "../../base/diagnostic.js";
import { compileGlob, hasWildcard } from "../../base/wildcard.js";
import { closestTo } from "../../base/wording.js";
import type { Subject } from "../../contracts/kit/description.js";
import { scanSetup, type Session } from "../../engine/session.js";
import { ancestorsOf, isWithin, PROJECT_ROOT } from "../../graph/hierarchy.js";
import { createStore, infoOf } from "../../graph/store.js";
import { Disk } from "../../scan/disk/disk.js";
import { Exclusions } from "../../scan/find/exclusions.js";
import { createLayout } from "../../scan/layout/layout.js";
import type { Scan } from "../../scan/scan.js";
import { isSourceFile, moduleNameOf } from "../../scan/source-files.js";
import { parseExpression } from "../../select/expression.js";
import { projectPathOf, selectArgument } from "../kit/arguments.js";

export interface FoundSubject {
  /** Its graph has the subject in it, even if the disk has not. */
  readonly session: Session;
  readonly subject: Subject;
  readonly isScanned: boolean;
  readonly exists: boolean;
  /** What was meant, if the argument looks like a slip. */
  readonly suggestion: string | undefined;
}

export async function findSubject(session: Session, argument: string): Promise<FoundSubject> {
  try {
    const unit = selectArgument(session, argument);
    const infos = Array.from(unit.modules, (name) => session.project.moduleInfo(name));
    const [only] = infos.length === 1 ? infos : [];
    const subject = { name: only?.name ?? unit.name, modules: unit.modules, file: only?.file };
    return {
      session,
      subject,
      isScanned: infos.some((info) => info?.scanned),
      exists: true,
      suggestion: undefined,
    };
  } catch (error) {
    if (!(error instanceof UserError) || !couldBePath(session, argument)) throw error;
    return await addSubject(session, argument, error.problems[0]?.suggestion?.text);
  }
}

function couldBePath({ cwd }: Session, argument: string): boolean {
  if (argument.trim() === "" || argument.startsWith("!") || hasWildcard(argument)) return false;
  return /[/\\]/.test(argument) || isSourceFile(argument) || fs.existsSync(path.resolve(cwd, argument));
}

async function addSubject(
  session: Session,
  argument: string,
  suggestion: string | undefined,
): Promise<FoundSubject> {
  const { scan, root } = session;
  const place = placeOf(session, argument);
  const stats = fs.existsSync(path.join(root, place)) ? fs.statSync(path.join(root, place)) : undefined;
  const isFolder = stats?.isDirectory() ?? /[/\\]$/.test(argument);
  const hasExtension = stats !== undefined || path.extname(place) !== "";
  const file = isFolder ? `${place}/index.ts` : hasExtension ? place : `${place}.ts`;
  const short = moduleNameOf(file);
  const name = infoOf(scan.store, short)?.file === undefined ? short : file;
  // A file that is on disk and not in the graph was left out on purpose.
  const isScanned = !stats?.isFile() && wouldBeScanned(session, file);
  return {
    session: await scanSetup(session, withFile(scan, { name, file, scanned: isScanned })),
    subject: { name, modules: new Set([name]), file: isFolder ? undefined : file },
    isScanned,
    exists: stats !== undefined,
    suggestion: !stats && suggestion !== undefined && isSlipFor(short, suggestion) ? suggestion : undefined,
  };
}

/** In a long path any two short file names are close, but a new file is no slip for its neighbour. */
function isSlipFor(name: string, suggestion: string): boolean {
  const meant = isSourceFile(suggestion) ? moduleNameOf(suggestion) : suggestion;
  return closestTo(path.posix.basename(name), [path.posix.basename(meant)]) !== undefined;
}

/** From the current folder, unless the path's first folder is only found from the project's. */
function placeOf(session: Session, argument: string): string {
  const { cwd, root, scan } = session;
  const [top = "", ...rest] = argument.split(/[/\\]/);
  const bases =
    rest.length === 0 || path.isAbsolute(argument)
      ? []
      : [cwd, root, ...(scan.impliedSrc ? [path.join(root, "src")] : [])];
  const base = bases.find((folder) => fs.existsSync(path.join(folder, top)));
  const workspace = [...scan.workspaces].find(([name]) => base === undefined && isWithin(argument, name));
  if (!workspace) return projectPathOf({ root, cwd: base ?? cwd }, argument);
  const [name, folder] = workspace;
  const inner = argument.slice(name.length + 1);
  const sources = !isWithin(inner, "src") && scan.exists(`${folder}/src`) ? "src" : "";
  return path.posix.join(folder, sources, inner);
}

function wouldBeScanned({ scan, scanOptions, root }: Session, file: string): boolean {
  // A wildcard among the roots also takes in folders that are still to come.
  const isInRoots =
    scan.roots.some((folder) => isWithin(file, folder)) ||
    scanOptions.rootPackages.some(
      ({ name }) => hasWildcard(name) && compileGlob(`${parseExpression(name).body}/**`).matches(file),
    );
  if (!isSourceFile(file) || !isInRoots) return false;
  const layout = createLayout(new Disk(root));
  return !new Exclusions(layout, scanOptions.exclude, scan.impliedSrc).excludesFile(file);
}

/** The scan as it would be with one more file, which imports and declares nothing. */
function withFile(scan: Scan, added: { name: string; file: string; scanned: boolean }): Scan {
  // A module that is there already keeps its place, so the table of imports still holds.
  const modules = new Map(scan.store.modules.map((module) => [module.name, module]));
  const isIndex = added.file.startsWith(`${added.name}/`);
  modules.set(added.name, {
    ...added,
    kind: isIndex || modules.has(added.name) ? "folder" : "file",
  });
  for (const name of ancestorsOf(added.name).filter((folder) => folder !== PROJECT_ROOT))
    modules.set(name, { name, file: undefined, scanned: false, ...modules.get(name), kind: "folder" });
  const files = added.scanned ? new Map(scan.files).set(added.file, added.name) : scan.files;
  return { ...scan, files, store: createStore([...modules.values()], scan.store.table) };
}
