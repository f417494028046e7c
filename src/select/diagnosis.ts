import { builtinModules, isBuiltin } from "node:module";
import type { Diagnostic } from "../base/diagnostic.js";
import { isWithin, PROJECT_ROOT } from "../graph/hierarchy.js";
import { isExternal } from "../graph/store.js";
import { compileGlob } from "../base/wildcard.js";
import type { DiagnosisOptions } from "./project.js";
import type { Scan } from "../scan/scan.js";
import { closestTo, withSuggestion } from "../base/wording.js";
import type { Expression } from "./expression.js";
import { likelyModule, likelyModuleFrom, literalFolderOf } from "./likely-module.js";
import { asPackage, type PackageNames } from "./package-names.js";

export interface Surroundings {
  readonly scan: Scan;
  /** Where the expression is read from. */
  readonly folder: string;
  readonly packages: PackageNames;
  readonly groupIds: readonly string[];
  readonly includeExternalPackages: boolean;
}

/** Tells a slip from a rule about something that is just not imported yet. */
export function diagnoseEmpty(
  expression: Expression,
  options: DiagnosisOptions,
  around: Surroundings,
): Diagnostic | undefined {
  const { body, wildcard, negated } = expression;
  const { scan } = around;
  const mustExist = options.mustExist === true && !negated;
  const missing = (code: string, message: string): Diagnostic => ({
    code,
    message,
    item: body,
    // An exception that covers nothing yet lets nothing through.
    severity: negated && wildcard ? "warning" : mustExist && !wildcard ? "error" : "unmatched",
  });
  if (body === "")
    return { code: "invalid-value", message: "A module's name is missing.", severity: "error" };
  if (/^\$[^/]*$/.test(body) && !["$app", "$env"].includes(body)) {
    return withSuggestion(
      { code: "unknown-group", message: `There is no group '${body}'.`, severity: "error" },
      body,
      around.groupIds.map((id) => `$${id}`),
      ` Add an [importlinter:group:${body.slice(1)}] section.`,
    );
  }

  const from = options.within ?? around.folder;
  const full = from === PROJECT_ROOT ? body : `${from}/${body}`;
  const isIncluded = options.within === undefined && from !== PROJECT_ROOT;
  if (isOnDiskOnly({ ...expression, body: full }, scan)) {
    return mustExist
      ? missing("not-scanned", `'${full}' is not scanned. Add it to root_packages, or stop excluding it.`)
      : undefined;
  }

  const meant = options.within === undefined ? asPackage(expression) : undefined;
  const likely = isIncluded
    ? likelyModuleFrom(scan, from, expression)
    : likelyModule(scan, { ...expression, body: full });
  const isLocal = startsInProject(scan, expression, isIncluded ? from : PROJECT_ROOT);
  if (meant && !options.projectOnly) {
    const isPackage = meant.explicit || around.packages.isDeclared(meant) || (!likely && !isLocal);
    if (isPackage && (!mustExist || !around.includeExternalPackages)) return diagnosePackage(body, around);
    if (meant.explicit && wildcard) return undefined;
  }

  const mayBePackage = meant && !mustExist && !options.projectOnly && !isLocal;
  const asPackageHint =
    meant?.kind === "builtin"
      ? ` For the built-in, write 'node:${body}'.`
      : ` For a package, write 'npm:${body}'.`;
  const hint = likely === undefined ? "" : ` Did you mean '${likely}'?${mayBePackage ? asPackageHint : ""}`;
  const prefix = isIncluded ? "" : full.slice(0, -body.length);
  const suggestion = likely?.startsWith(prefix)
    ? { replaces: body, text: likely.slice(prefix.length) }
    : undefined;
  if (!wildcard)
    return { ...missing("missing-module", `Module '${full}' does not exist.${hint}`), suggestion };
  const partial =
    expression.dotted && /^\*[^*.]*\.\w/.test(body) ? ` For part of a name, write '**/${body}'.` : "";
  return {
    ...missing(
      "empty-selection",
      `'${full}' selects no module.${hint || partial || " Correct it or remove it."}`,
    ),
    suggestion,
  };
}

function diagnosePackage(body: string, { includeExternalPackages }: Surroundings): Diagnostic | undefined {
  if (includeExternalPackages) return undefined;
  return {
    code: "packages-left-out",
    item: body,
    message: `'${body}' is a package. Set include_external_packages = true to name one.`,
    severity: "error",
  };
}

/** Newer versions of Node have built-ins that this one lacks, so only a near miss is a slip. */
export function diagnoseBuiltin({ body, wildcard }: Expression): Diagnostic | undefined {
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
