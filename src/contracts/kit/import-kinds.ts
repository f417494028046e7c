import type { ModuleInfo } from "../../graph/types.js";
import type { Project } from "../../select/project.js";
import { parseExpression } from "../../select/expression.js";
import { asPackage } from "../../select/package-names.js";
import { withoutBang } from "../dependencies/dependency-rules.js";
import { asWildcard } from "../dependencies/placeholders.js";

/** The values of `restrict`. */
export const IMPORT_KINDS = ["local", "npm", "node"] as const;
export type ImportKind = (typeof IMPORT_KINDS)[number];

export function kindOf(info: Pick<ModuleInfo, "kind"> | undefined): ImportKind {
  return info?.kind === "package" ? "npm" : info?.kind === "builtin" ? "node" : "local";
}

/** The kinds of import that an item of a rule is about, also if nothing imports it yet. */
export function kindsNamedBy(project: Project, item: string): ImportKind[] {
  const expression = asWildcard(withoutBang(item));
  const kinds = new Set(Array.from(project.select(expression), (name) => kindOf(project.moduleInfo(name))));
  if (kinds.size > 0) return [...kinds];
  const parsed = parseExpression(expression);
  const meant = asPackage(parsed);
  // A path that is only on disk so far has the look of a package with a subpath.
  return [meant && project.moduleInfo(meant.name)?.kind !== "folder" ? kindOf(meant) : "local"];
}
