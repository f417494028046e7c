import { posix } from "node:path";
import { matchProjectModules } from "../graph/matching.js";
import { infoOf, isExternal } from "../graph/store.js";
import { compileGlob, firstWildcardIn } from "../base/wildcard.js";
import type { Scan } from "../scan/scan.js";
import { closestTo } from "../base/wording.js";
import type { Expression } from "./expression.js";

/** What people call a root folder. No package of these names has subpaths worth banning. */
const USUAL_ROOTS = new Set(["src", "source", "sources", "app", "apps", "lib", "libs", "packages"]);
/** Shorter words are near each other by chance, as `pg` and `db` are. */
const SHORTEST_FUZZY_NAME = 5;

/** The part of a path before the folder in which its first wildcard stands. */
export function literalFolderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/", firstWildcardIn(path))));
}

/** The expression with its slip put right: a wrong letter, or leading folders that are wrong or left out. */
export function likelyModule(scan: Scan, { body, dotted, wildcard }: Expression): string | undefined {
  const path = dotted ? body.replaceAll(".", "/") : body;
  const name = wildcard ? literalFolderOf(path) : path;
  if (name === "") {
    const root = scan.roots.find(
      (each) => matchProjectModules(scan.store, compileGlob(path), each).length > 0,
    );
    return root === undefined || path.includes("*") ? undefined : `${root}/${path}`;
  }
  const modules = scan.store.modules
    .filter((module) => !isExternal(module))
    .sort((a, b) => a.name.length - b.name.length);
  const names = modules.map((module) => module.name);
  if (names.includes(name)) return undefined;

  const [first = "", ...below] = name.split("/");
  const underRoots = scan.roots.flatMap((root) => scan.store.hierarchy.childrenOf(root));
  const folders = modules.filter(({ kind }) => kind === "folder").map((module) => module.name);
  const scopes = [...scan.workspaces.keys()].flatMap((workspace) => /^@[^/]+/.exec(workspace) ?? []);
  const whole =
    endingIn(names, name) ??
    endingIn(names, body.replace(/\.[cm]?[jt]sx?$/, "")) ??
    closestTo(
      name,
      [...names, ...scan.workspaces.keys(), ...scopes].filter((each) => name.length > 3 || each.length === 3),
    ) ??
    endingNear(below.length > 0 ? names : [...underRoots, ...folders], name) ??
    (scan.impliedSrc ? closestTo(`src/${name}`, scan.roots) : undefined) ??
    (below.length > 0 && USUAL_ROOTS.has(first) ? endingIn(names, below.join("/")) : undefined);
  if (whole !== undefined) return whole === name ? undefined : whole + path.slice(name.length);
  if (below.length === 0) return undefined;
  // What follows may be wrong too, so only the folder is offered.
  const folder = endingIn(underRoots, first) ?? closestTo(first, scan.roots) ?? endingNear(underRoots, first);
  return folder === first ? undefined : folder;
}

/** The same for a name in an included file, which may be meant for a module in its folder or for one outside. */
export function likelyModuleFrom(scan: Scan, folder: string, expression: Expression): string | undefined {
  const path = expression.dotted ? expression.body.replaceAll(".", "/") : expression.body;
  const name = expression.wildcard ? literalFolderOf(path) : path;
  const inside = scan.store.hierarchy.descendantsOf(folder).map((each) => each.slice(folder.length + 1));
  if (name === "" || inside.includes(name)) return undefined;
  const near =
    endingIn(inside, name) ??
    closestTo(
      name,
      inside.filter((each) => name.length > 3 || each.length === 3),
    ) ??
    endingNear(inside, name);
  if (near !== undefined) return near + path.slice(name.length);
  const isAtTop = ["file", "folder"].includes(infoOf(scan.store, name)?.kind ?? "");
  const outside = isAtTop ? path : likelyModule(scan, expression);
  return outside === undefined || outside.startsWith("@")
    ? outside
    : posix.relative(`/${folder}`, `/${outside}`) || ".";
}

function endingIn(names: readonly string[], tail: string): string | undefined {
  const wanted = `/${tail.toLowerCase()}`;
  return names.find((name) => `/${name.toLowerCase()}`.endsWith(wanted));
}

function endingNear(names: readonly string[], tail: string): string | undefined {
  if (tail.length < SHORTEST_FUZZY_NAME || tail.startsWith("@")) return undefined;
  const depth = tail.split("/").length;
  const tails = new Map(names.toReversed().map((name) => [name.split("/").slice(-depth).join("/"), name]));
  return tails.get(closestTo(tail, tails.keys()) ?? "");
}
