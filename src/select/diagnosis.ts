import { builtinModules, isBuiltin } from "node:module";
import { posix } from "node:path";
import { entry } from "../base/collections.js";
import type { WithSeverity } from "../base/diagnostic.js";
import { compileGlob, firstWildcardIn } from "../base/wildcard.js";
import { closestTo, withSuggestion } from "../base/wording.js";
import { isWithin, PROJECT_ROOT } from "../graph/hierarchy.js";
import { matchProjectModules } from "../graph/matching.js";
import { infoOf, isExternal } from "../graph/store.js";
import type { Scan } from "../scan/scan.js";
import { type Expression, parseExpression } from "./expression.js";
import { asPackage, type PackageNames } from "./package-names.js";
import type { DiagnosisOptions } from "./project.js";

export interface DiagnosisContext {
  readonly scan: Scan;
  /** The folder that the expression is read from. */
  readonly folder: string;
  readonly packages: PackageNames;
  readonly groupIds: readonly string[];
  readonly includeExternalPackages: boolean;
}

/** Explains why an expression selects nothing. It returns `undefined` for something that is just not imported yet. */
export function diagnoseEmpty(
  expression: Expression,
  options: DiagnosisOptions,
  context: DiagnosisContext,
): WithSeverity | undefined {
  const { body, wildcard, negated } = expression;
  const { scan } = context;
  const mustExist = options.mustExist === true && !negated;
  const missing = (code: string, message: string): WithSeverity => ({
    code,
    message,
    item: body,
    // A `!` wildcard that matches nothing excuses nothing, so it is only a warning.
    severity: negated && wildcard ? "warning" : mustExist && !wildcard ? "error" : "unmatched",
  });
  if (body === "")
    return { code: "invalid-value", message: "A module's name is missing.", severity: "error" };
  if (/^\$[^/]*$/.test(body) && !["$app", "$env"].includes(body)) {
    return withSuggestion(
      { code: "unknown-group", message: `There is no group '${body}'.`, severity: "error" },
      body,
      context.groupIds.map((id) => `$${id}`),
      ` Add an [importlinter:group:${body.slice(1)}] section.`,
    );
  }

  const from = options.within ?? context.folder;
  const full = from === PROJECT_ROOT ? body : `${from}/${body}`;
  const shown =
    options.written === undefined
      ? full
      : full.slice(0, -body.length) + parseExpression(options.written).body;
  const isIncluded = options.within === undefined && from !== PROJECT_ROOT;
  if (isOnDiskOnly({ ...expression, body: full }, scan)) {
    return mustExist
      ? missing("not-scanned", `'${shown}' is not scanned. Add it to root_packages, or stop excluding it.`)
      : undefined;
  }

  const meant = options.within === undefined ? asPackage(expression) : undefined;
  const isSurePackage =
    meant && !options.projectOnly && (meant.explicit || context.packages.isDeclared(meant));
  if (isSurePackage && (!mustExist || !context.includeExternalPackages))
    return diagnosePackage(body, context);
  const likely = isIncluded
    ? likelyModuleFrom(scan, from, expression)
    : likelyModule(scan, { ...expression, body: full });
  const isLocal = startsInProject(scan, expression, isIncluded ? from : PROJECT_ROOT);
  if (meant && !options.projectOnly) {
    if (!likely && !isLocal && (!mustExist || !context.includeExternalPackages))
      return diagnosePackage(body, context);
    if (meant.explicit && wildcard) return undefined;
  }

  const mayBePackage = meant && !mustExist && !options.projectOnly && !isLocal;
  const asPackageHint =
    meant?.kind === "builtin"
      ? ` For the built-in, write 'node:${body}'.`
      : ` For a package, write 'npm:${body}'.`;
  const prefix = isIncluded ? "" : full.slice(0, -body.length);
  const suggestion = likely?.startsWith(prefix)
    ? { replaces: body, text: likely.slice(prefix.length) }
    : undefined;
  const hint = suggestion
    ? ` Did you mean '${prefix}${suggestion.text}'?${mayBePackage ? asPackageHint : ""}`
    : "";
  if (!wildcard)
    return { ...missing("missing-module", `Module '${full}' does not exist.${hint}`), suggestion };
  const partial =
    expression.dotted && /^\*[^*.]*\.\w/.test(body) ? ` For part of a name, write '**/${body}'.` : "";
  return {
    ...missing(
      "empty-selection",
      `'${shown}' selects no module.${hint || partial || " Correct it or remove it."}`,
    ),
    suggestion,
  };
}

function diagnosePackage(
  body: string,
  { includeExternalPackages }: DiagnosisContext,
): WithSeverity | undefined {
  if (includeExternalPackages) return undefined;
  return {
    code: "packages-left-out",
    item: body,
    message: `'${body}' is a package. Set include_external_packages = true to name one.`,
    severity: "error",
  };
}

/** Newer versions of Node have built-ins that this one lacks, so only a near miss is reported. */
export function diagnoseBuiltin({ body, wildcard }: Expression): WithSeverity | undefined {
  if (!body.startsWith("node:") || wildcard || isBuiltin(body)) return undefined;
  const closest = closestTo(body.slice("node:".length), builtinModules);
  if (closest === undefined) return undefined;
  return {
    code: "unknown-built-in",
    item: body,
    suggestion: { replaces: body, text: `node:${closest}` },
    message: `Node has no built-in '${body}'. Did you mean 'node:${closest}'?`,
    severity: "unmatched",
  };
}

/** Files that are excluded or outside the roots join the graph only once something imports them. */
function isOnDiskOnly({ body, dotted, wildcard }: Expression, scan: Scan): boolean {
  const spellings = dotted ? [body, body.replaceAll(".", "/")] : [body];
  const paths = scan.impliedSrc ? spellings.flatMap((path) => [path, `src/${path}`]) : spellings;
  if (!wildcard) return paths.some((path) => scan.exists(path));
  return paths.some((path) => {
    const base = literalFolderOf(path);
    const besideRoots =
      base !== "" && scan.roots.every((root) => !isWithin(base, root) && !isWithin(root, base));
    if (besideRoots) return scan.exists(base);
    const pattern = compileGlob(`${path}{,.*,/**}`);
    return scan.unscannedFiles().some((file) => pattern.matches(file));
  });
}

function startsInProject(scan: Scan, { body, dotted }: Expression, folder: string): boolean {
  const top = body.split(dotted ? "." : "/")[0] ?? "";
  const folders =
    folder === PROJECT_ROOT ? ["", ...(scan.impliedSrc ? ["src/"] : [])] : [`${folder}/`, `${folder}/src/`];
  const tops = folders.map((prefix) => scan.store.modules[scan.store.ids.get(prefix + top) ?? -1]);
  return (
    tops.some((module) => module && !isExternal(module)) ||
    [...scan.workspaces.keys()].some((name) => isWithin(body, name))
  );
}

/** The usual names of a root folder. A path that starts with one is not taken for a package's subpath. */
const USUAL_ROOTS = new Set(["src", "source", "sources", "app", "apps", "lib", "libs", "packages"]);
/** Shorter words are near each other by chance, as `pg` and `db` are. */
const MIN_FUZZY_NAME_LENGTH = 5;

/** The part of a path before the folder in which its first wildcard stands. */
function literalFolderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/", firstWildcardIn(path))));
}

/** Corrects a wrong letter in the expression, or leading folders that are wrong or missing. */
function likelyModule(scan: Scan, expression: Expression): string | undefined {
  // Each search goes over all modules, and every included file may ask about the same package.
  const known = entry(searched, scan.store, () => new Map<string, string | null>());
  return (
    entry(
      known,
      `${expression.dotted} ${expression.body}`,
      () => searchLikelyModule(scan, expression) ?? null,
    ) ?? undefined
  );
}

const searched = new WeakMap<Scan["store"], Map<string, string | null>>();

function searchLikelyModule(scan: Scan, { body, dotted, wildcard }: Expression): string | undefined {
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
function likelyModuleFrom(scan: Scan, folder: string, expression: Expression): string | undefined {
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
  if (tail.length < MIN_FUZZY_NAME_LENGTH || tail.startsWith("@")) return undefined;
  const depth = tail.split("/").length;
  const tails = new Map(names.toReversed().map((name) => [name.split("/").slice(-depth).join("/"), name]));
  return tails.get(closestTo(tail, tails.keys()) ?? "");
}
