import { isBuiltin } from "node:module";
import { once } from "../base/collections.js";
import { isExternal } from "../graph/store.js";
import type { ImportDetails } from "../graph/types.js";
import { compileGlob } from "../base/wildcard.js";
import type { Scan } from "../scan/scan.js";
import type { Expression, Match } from "./expression.js";

export interface PackageExpression {
  readonly kind: "package" | "builtin";
  /** Without `npm:` or `node:`. It may have wildcards. */
  readonly name: string;
  readonly subpath: string;
  /** Whether `npm:` or `node:` leaves no doubt that a package is meant. */
  readonly explicit: boolean;
}

/** The expression as a package with a subpath, unless no package could have that name. */
export function asPackage({ body, isPath }: Expression): PackageExpression | undefined {
  const [, prefix, rest = ""] = /^(?:(npm|node):)?(.*)$/s.exec(body) ?? [];
  // A missing comma, a stray option or a value of another kind must not pass for a package.
  if (/\s|->|,|^(true|false|\d+)$/i.test(rest.replace(/\{.*\}/, "*"))) return undefined;
  // A virtual module, such as `virtual:pwa/react`, is a package by its whole name.
  if (/^[a-z][a-z\d+.-]*:./i.test(rest) && prefix !== "node") {
    return { kind: "package", name: rest.replace(/\*+$/, "**"), subpath: "", explicit: true };
  }
  const segments = rest.split("/");
  const length = rest.startsWith("@") ? 2 : 1;
  const name = segments.length < length ? `${rest}/*` : segments.slice(0, length).join("/");
  if (isPath || !/^(@[\w*{][^\s/]*\/)?[\w$*{][\w$*{},.@+~-]*$/.test(name)) return undefined;
  if (prefix === undefined && name.startsWith("*")) return undefined;
  const kind = prefix === "node" || (prefix === undefined && isBuiltin(name)) ? "builtin" : "package";
  return { kind, name, subpath: segments.slice(length).join("/"), explicit: prefix !== undefined };
}

/** Finds the packages and built-ins that the project imports or declares. */
export class PackageNames {
  readonly #imported = once(() => this.scan.store.modules.filter(isExternal));

  constructor(private readonly scan: Scan) {}

  find(expression: PackageExpression): Match[] {
    const pattern = packagePattern(expression.name);
    const subpath = expression.subpath === "" || expression.subpath === "**" ? undefined : expression.subpath;
    return this.#imported()
      .filter(({ kind, name }) => kind === expression.kind && pattern.matches(withoutPrefix(name)))
      .map(({ name }) => ({
        name: subpath === undefined ? name : `${name}/${subpath}`,
        modules: [name],
        alone: true,
        accepts: subpath === undefined ? undefined : takesSubpath(`${withoutPrefix(name)}/${subpath}`),
      }));
  }

  isDeclared({ name }: PackageExpression): boolean {
    const pattern = packagePattern(name);
    return this.scan
      .manifests()
      .some(({ dependencies }) => dependencies.some((each) => pattern.matches(each.name)));
  }

  get names(): string[] {
    return this.#imported().map(({ name }) => name);
  }
}

function packagePattern(name: string): ReturnType<typeof compileGlob> {
  return compileGlob(name === "*" ? "**" : name);
}

function withoutPrefix(name: string): string {
  return name.replace(/^(npm|node):/, "");
}

/** A subpath covers what is under it, and its file with any extension or query. */
function takesSubpath(subpath: string): (details: ImportDetails) => boolean {
  const pattern = compileGlob(`${subpath}{,/**,.js,.mjs,.cjs,.json,?**}`);
  return ({ specifier }) => pattern.matches(withoutPrefix(specifier));
}
