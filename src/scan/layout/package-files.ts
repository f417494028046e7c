import { entry } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import type { CachedFileSystem } from "../disk/cached-file-system.js";
import { childOf, folderOf } from "../disk/paths.js";
import { asObject, asString, type JsonObject, readJson } from "./json.js";

export const DEPENDENCY_SECTIONS = [
  "dependencies",
  "devDependencies",
  "peerDependencies",
  "optionalDependencies",
] as const;

export const ENTRY_FIELDS = ["source", "main", "module", "types", "typings", "browser"];

export interface PackageFile {
  readonly file: string;
  readonly folder: string;
  readonly name: string | undefined;
  readonly json: JsonObject;
  readonly problems: readonly Diagnostic[];
}

/** The project's `package.json` and `deno.json` files, each read once. */
export class PackageFiles {
  readonly #byFile = new Map<string, PackageFile | null>();
  readonly #chains = new Map<string, readonly PackageFile[]>();

  constructor(private readonly disk: CachedFileSystem) {}

  in(folder: string): PackageFile | undefined {
    return this.#read(folder, "package.json");
  }

  /** Deno's configuration has a package's `name`, `version` and `exports` too. */
  denoIn(folder: string): PackageFile | undefined {
    return this.#read(folder, "deno.json") ?? this.#read(folder, "deno.jsonc");
  }

  /** The manifests in the folder and above it, the nearest first. */
  around(folder: string): readonly PackageFile[] {
    return entry(this.#chains, folder, () => {
      const parent = this.disk.parentOf(folder);
      const above = parent === undefined ? [] : this.around(parent);
      const own = this.in(folder);
      return own ? [own, ...above] : above;
    });
  }

  /** The nearest manifest with a name or dependencies. A marker such as `{ "type": "module" }` does not count. */
  governing(folder: string): PackageFile | undefined {
    return this.around(folder).find(
      ({ name, json }) => name !== undefined || DEPENDENCY_SECTIONS.some((section) => section in json),
    );
  }

  /** The manifest that governs a file. */
  ofFile(file: string): PackageFile | undefined {
    return this.governing(folderOf(file));
  }

  #read(folder: string, name: string): PackageFile | undefined {
    if (this.disk.entryIn(folder, name) === undefined) return undefined;
    const file = childOf(folder, name);
    const found = entry(this.#byFile, file, () => {
      const read = readJson(this.disk, file);
      if (!read) return null;
      return { file, folder, name: asString(read.value.name), json: read.value, problems: read.problems };
    });
    return found ?? undefined;
  }
}

/** The version, range or location under which a package is declared. */
export function declaredVersion({ json }: PackageFile, name: string): string | undefined {
  return DEPENDENCY_SECTIONS.map((section) => asString(asObject(json[section])[name])).find(
    (version) => version !== undefined,
  );
}

/** Splits `@scope/pkg/deep` into `@scope/pkg` and `./deep`. */
export function splitPackageSpecifier(specifier: string): { name: string; subpath: string } {
  const slash = specifier.indexOf("/", specifier.startsWith("@") ? specifier.indexOf("/") + 1 : 0);
  if (slash < 0) return { name: specifier, subpath: "." };
  const rest = specifier.slice(slash);
  return { name: specifier.slice(0, slash), subpath: rest === "/" ? "." : `.${rest}` };
}
