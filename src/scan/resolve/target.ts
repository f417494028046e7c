import { isBuiltin } from "node:module";
import { afterNodeModules } from "../disk/paths.js";
import { splitPackageSpecifier } from "../layout/package-files.js";

/** What an import leads to. */
export interface Target {
  readonly kind: "file" | "package" | "builtin";
  /** A file's path, a package's name, or `node:name`. */
  readonly name: string;
  /** Set for an undeclared package if a file of the project has the same name. */
  readonly hasNamesake?: boolean;
  /** Set for a package that is declared to lie in the project, but is not found there. */
  readonly isMissingLocal?: boolean;
}

const PACKAGE_NAME = /^(?:@[\w-][\w.~-]*\/[\w.~-]+|[a-z\d-][\w.~-]*)$/i;
/** Frameworks supply these under names that npm would refuse. */
const SUPPLIED = /^(?:\$app|\$env|\$service-worker|~icons)$/;

export function builtinTarget(specifier: string): Target | undefined {
  if (!specifier.startsWith("node:") && !isBuiltin(specifier)) return undefined;
  return { kind: "builtin", name: `node:${splitPackageSpecifier(specifier.replace(/^node:/, "")).name}` };
}

/** `npm:pg@8/lib/client.js` is `pg/lib/client.js`, and likewise for `jsr:`. Any other specifier stays as it is. */
export function withoutRegistry(specifier: string): string {
  return specifier.replace(/^(?:npm|jsr):\/?((?:@[^/@]+\/)?[^/@]+)(?:@[^/]*)?/, "$1");
}

/** Returns `undefined` if no package can have such a name. */
export function packageTarget(specifier: string): Target | undefined {
  const plain = withoutRegistry(specifier);
  if (/^[a-z][\w+.-]+:./i.test(plain)) return { kind: "package", name: plain };
  const { name } = splitPackageSpecifier(plain);
  return PACKAGE_NAME.test(name) || SUPPLIED.test(name) ? { kind: "package", name } : undefined;
}

/** The package that a path into `node_modules` stands for, whether or not it is installed. */
export function installedSpecifier(path: string): string | undefined {
  const specifier = afterNodeModules(path);
  if (!specifier?.startsWith("@types/")) return specifier;
  return specifier.slice("@types/".length).replace(/^([^/]+?)__/, "@$1/");
}
