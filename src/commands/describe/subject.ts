import path from "node:path";
import { UserError } from "../../base/diagnostic.js";
import { hasWildcard } from "../../base/wildcard.js";
import { closestTo } from "../../base/wording.js";
import type { Subject } from "../../contracts/kit/description.js";
import type { Session } from "../../engine/session.js";
import type { Snapshot } from "../../engine/workspace.js";
import { exists, kindFollowingLinks, readTextOrEmpty } from "../../fs/file-system.js";
import { Overlay } from "../../fs/overlay.js";
import { isWithin } from "../../graph/hierarchy.js";
import { isSourceFile, moduleNameOf } from "../../scan/source-files.js";
import { projectPathOf, selectArgument } from "../kit/arguments.js";

export interface FoundSubject {
  /** Its graph has the subject, even if no such file exists on the disk. */
  readonly session: Session;
  readonly subject: Subject;
  readonly isScanned: boolean;
  readonly exists: boolean;
  /** The likely intended path, if the argument looks like a typo. */
  readonly suggestion: string | undefined;
}

export async function findSubject(session: Snapshot, argument: string): Promise<FoundSubject> {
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

function couldBePath({ cwd, files }: Session, argument: string): boolean {
  if (argument.trim() === "" || argument.startsWith("!") || hasWildcard(argument)) return false;
  return /[/\\]/.test(argument) || isSourceFile(argument) || exists(files, path.resolve(cwd, argument));
}

async function addSubject(
  session: Snapshot,
  argument: string,
  suggestion: string | undefined,
): Promise<FoundSubject> {
  const { root, files } = session;
  const place = resolvePathArgument(session, argument);
  const kind = kindFollowingLinks(files, path.join(root, place));
  const isFolder = kind ? kind === "folder" : /[/\\]$/.test(argument);
  const file = isFolder ? `${place}/index.ts` : kind || path.extname(place) !== "" ? place : `${place}.ts`;
  const extended = await withFile(session, file);
  const short = moduleNameOf(file);
  const name = extended.scan.store.modules.find((module) => module.file === file)?.name ?? short;
  return {
    session: extended,
    subject: { name, modules: new Set([name]), file: isFolder ? undefined : file },
    isScanned: extended.scan.files.has(file),
    exists: kind !== undefined,
    suggestion: !kind && suggestion !== undefined && isTypoOf(short, suggestion) ? suggestion : undefined,
  };
}

/** The project as it would be with one more file, which imports and declares nothing. */
async function withFile({ workspace, files, root, scan }: Snapshot, file: string): Promise<Session> {
  const overlay = new Overlay(files).set(path.join(root, file), "");
  const fork = workspace.fork({ files: overlay, cache: false });
  const session = await fork.session();
  const importer = [...scan.files.keys()].find((each) => /\.[cm]?[jt]sx?$/.test(each));
  if (session.scan.files.has(file) || importer === undefined) return session;
  // A file that is not scanned joins the graph only once something imports it.
  const host = path.join(root, importer);
  const specifier = `./${path.posix.relative(path.posix.dirname(importer), file)}`;
  overlay.set(host, `${readTextOrEmpty(files, host)}\n;import(${JSON.stringify(specifier)});`);
  fork.update([host]);
  return fork.session();
}

/** Compares only the last parts, since two long paths in one folder always look alike. */
function isTypoOf(name: string, suggestion: string): boolean {
  const meant = isSourceFile(suggestion) ? moduleNameOf(suggestion) : suggestion;
  return closestTo(path.posix.basename(name), [path.posix.basename(meant)]) !== undefined;
}

/** From the current folder, unless the path's first folder is only found from the project's. */
function resolvePathArgument(session: Session, argument: string): string {
  const { cwd, root, scan, files } = session;
  const [top = "", ...rest] = argument.split(/[/\\]/);
  const bases =
    rest.length === 0 || path.isAbsolute(argument)
      ? []
      : [cwd, root, ...(scan.impliedSrc ? [path.join(root, "src")] : [])];
  const base = bases.find((folder) => exists(files, path.join(folder, top)));
  const workspace = [...scan.workspaces].find(([name]) => base === undefined && isWithin(argument, name));
  if (!workspace) return projectPathOf({ root, cwd: base ?? cwd }, argument);
  const [name, folder] = workspace;
  const inner = argument.slice(name.length + 1);
  const sources = !isWithin(inner, "src") && scan.exists(`${folder}/src`) ? "src" : "";
  return path.posix.join(folder, sources, inner);
}
