import path from "node:path";
import { isWithin } from "../../graph/hierarchy.js";
import { UserError } from "../../base/diagnostic.js";
import { childOf, baseName } from "../../scan/disk/paths.js";
import type { Choices } from "../choices.js";
import type { NamedLine } from "../contracts.js";
import type { DraftContract, Proposal } from "../../draft/draft.js";
import type { Codebase } from "../codebase.js";

/** A well-known style of architecture. `roles` has its parts from high to low, each with its usual folder names. */
export interface Style<Role extends string = string> {
  readonly roles: Readonly<Record<Role, readonly string[]>>;
  /** The parts that are not worth a note when they are missing. */
  readonly optional?: readonly Role[];
  /** What the style needs, for the error when `fits` returns false. */
  readonly needs: string;
  /** The role of a folder whose name means different things in different projects, judged by its imports. */
  roleByUse?(codebase: Codebase, module: string): Role | undefined;
  fits(found: ReadonlySet<Role>): boolean;
  contracts(parts: StyleFolders<Role>, codebase: Codebase, choices: Choices): DraftContract[];
}

/** Where a style's parts are in a project. */
export interface StyleFolders<Role extends string = string> {
  readonly containers: readonly string[];
  modulesOf(role: Role): string[];
  /** A line of layers for each of these roles that has a folder. */
  linesOf(...roles: Role[]): NamedLine[];
}

interface Candidate {
  readonly container: string;
  readonly found: ReadonlySet<string>;
}

const MAX_CONTAINER_DEPTH = 4;

/** The style's contracts, and a note on the roles that have no folder. */
export function applyStyle(style: Style, codebase: Codebase, choices: Choices): Proposal {
  const roles = Object.keys(style.roles);
  const roleOf = (module: string): string | undefined =>
    style.roleByUse?.(codebase, module) ??
    roles.find((role) =>
      style.roles[role]?.includes(
        baseName(module)
          .toLowerCase()
          .replace(/^[\d_@-]+/, ""),
      ),
    );
  // A folder named `core` may only wrap the inner parts.
  const unwrap = (module: string): string[] => {
    const inside = baseName(module) === "core" ? codebase.childrenOf(module) : [];
    const played = new Set(inside.map(roleOf));
    return played.size > 1 && !played.has(undefined) ? inside : [module];
  };
  const namesIn = (container: string, role: string): string[] =>
    codebase
      .childrenOf(container)
      .flatMap(unwrap)
      .filter((child) => roleOf(child) === role && !choices.leftOut.some((module) => isWithin(child, module)))
      .map((child) => path.posix.relative(container, child));
  const candidates = foldersNearTop(codebase).map((container) => ({
    container,
    found: new Set(roles.filter((role) => namesIn(container, role).length > 0)),
  }));
  const fitting = candidates.filter(({ found }) => style.fits(found));
  const containers = fitting
    .filter((each) => !fitting.some((other) => displaces(other, each)))
    .map(({ container }) => container);
  if (containers.length === 0) {
    const found = candidates.map((each) => each.found).sort((a, b) => b.size - a.size)[0];
    const missing = describeMissing(style, (role) => !found?.has(role));
    throw new UserError({
      code: "missing-module",
      message: `The preset '${choices.preset ?? ""}' needs ${style.needs}. These folders are missing: ${missing}.\nAdd them, or leave out --preset for a proposal that fits the folders there are.`,
    });
  }

  const namesOf = (role: string): string[] =>
    [...new Set(containers.flatMap((each) => namesIn(each, role)))].sort();
  const parts: StyleFolders = {
    containers,
    modulesOf: (role) => containers.flatMap((each) => namesIn(each, role).map((name) => childOf(each, name))),
    linesOf: (...wanted) =>
      wanted.map((role) => ({ names: namesOf(role), tangled: true })).filter(({ names }) => names.length > 0),
  };
  const missing = describeMissing(style, (role) => namesOf(role).length === 0);
  return {
    contracts: style.contracts(parts, codebase, choices),
    notes: missing === "" ? [] : [`These folders are missing, so the contracts leave them out: ${missing}.`],
  };
}

/** Orders two roles that the style allows either way round, so that more imports go down than up. */
export function inOrderOfUse<Role extends string>(
  codebase: Codebase,
  parts: StyleFolders<Role>,
  upper: Role,
  lower: Role,
): Role[] {
  const [above, below] = [parts.modulesOf(upper), parts.modulesOf(lower)];
  return codebase.importsBetween(below, above) > codebase.importsBetween(above, below)
    ? [lower, upper]
    : [upper, lower];
}

/**
 * Whether `rival` is chosen over a candidate around or inside it. The one with more roles wins, and else the outer
 * one.
 */
function displaces(rival: Candidate, { container, found }: Candidate): boolean {
  if (rival.container === container) return false;
  if (isWithin(container, rival.container)) return rival.found.size >= found.size;
  return isWithin(rival.container, container) && rival.found.size > found.size;
}

function describeMissing({ roles, optional = [] }: Style, isMissing: (role: string) => boolean): string {
  return Object.entries(roles)
    .filter(([role]) => isMissing(role) && !optional.includes(role))
    .map(([role, names]) => (names.length > 1 ? `${role} (or ${names.slice(1, 4).join(", ")})` : role))
    .join("; ");
}

function foldersNearTop(codebase: Codebase): string[] {
  const folders = ["."];
  for (const folder of folders) {
    if (folder.split("/").length < MAX_CONTAINER_DEPTH) folders.push(...codebase.foldersIn(folder));
  }
  return folders;
}
