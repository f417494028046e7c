import { entry, groupBy } from "../../base/collections.js";
import { isWithin } from "../../graph/hierarchy.js";
import { packageNameOf } from "../../graph/store.js";
import type { ImportDetails, ImportGraph } from "../../graph/types.js";
import type { Project } from "../../select/project.js";
import { splitPackageSpecifier } from "../../scan/layout/package-files.js";
import type { DeclaredDependency, Manifest } from "../../scan/source-facts.js";

/** A module's import statements that name one package. The statements are read only on demand. */
export interface PackageUse {
  readonly manifest: Manifest;
  readonly importer: string;
  readonly name: string;
  /** It is false if the package is imported by a path or as a built-in, which needs no declaration. */
  readonly needsDeclaring: boolean;
  statements(): readonly ImportDetails[];
}

type Sections = readonly DeclaredDependency["section"][];

/** What a bundler or a runtime supplies: `virtual:x`, `bun:test`, `$app/stores`, `~icons/x`. */
const VIRTUAL = /^[$~#]|:/;

/** Which packages the files of each `package.json` import, workspaces included. */
export class PackageUses {
  readonly #manifestsByFile = new Map<string, Manifest>();
  readonly #manifestsByName: ReadonlyMap<string | undefined, readonly Manifest[]>;
  readonly #declared = new Map<Manifest, ReadonlyMap<string, Sections>>();

  constructor(private readonly project: Project) {
    for (const manifest of project.manifests())
      for (const file of manifest.files) this.#manifestsByFile.set(file, manifest);
    this.#manifestsByName = groupBy(project.manifests(), ({ name }) => name);
  }

  /** The sections of a manifest that list a package. */
  sectionsOf(manifest: Manifest, name: string): Sections {
    const declared = entry(this.#declared, manifest, () => {
      const byName = groupBy(manifest.dependencies, (each) => each.name);
      return new Map(Array.from(byName, ([key, list]) => [key, list.map(({ section }) => section)]));
    });
    return declared.get(name) ?? [];
  }

  manifestOf(module: string): Manifest | undefined {
    const { file = "" } = this.project.moduleInfo(module) ?? {};
    // A module whose own file is not scanned may still have scanned types.
    return (
      this.#manifestsByFile.get(file) ??
      this.#manifestsByFile.get(file.replace(/(?:\.([cm]?)jsx?)?$/, ".d.$1ts"))
    );
  }

  forEach(graph: ImportGraph, visit: (use: PackageUse) => void): void {
    const homes = new Map(Array.from(graph.modules, (name) => [name, this.manifestOf(name)]));
    for (const [importer, manifest] of homes) {
      if (!manifest) continue;
      for (const imported of graph.findModulesDirectlyImportedBy(importer)) {
        const home = homes.get(imported);
        if (home === manifest) continue;
        const all = (): readonly ImportDetails[] => graph.getImportDetails(importer, imported);
        const use = (name: string, needsDeclaring: boolean, statements = all): void => {
          if (name !== manifest.name) visit({ manifest, importer, name, needsDeclaring, statements });
        };
        const { kind, file = imported } = this.project.moduleInfo(imported) ?? {};
        if (kind === "builtin") {
          // `buffer` or `events` may be meant as the package of that name, which stands in for it in a browser.
          const name = imported.slice("node:".length);
          const isDeclared = this.sectionsOf(manifest, name).length > 0;
          if (isDeclared && all().some(({ specifier }) => !specifier.startsWith("node:"))) use(name, false);
        } else if (kind === "package") {
          const name = packageNameOf(imported);
          if (VIRTUAL.test(name)) use(name.replace(/:.*/s, ""), false);
          else use(name, true, () => all().filter(({ specifier }) => !specifier.startsWith("npm:")));
        } else if (
          home?.name !== undefined &&
          this.sectionsOf(manifest, home.name).includes("dependencies")
        ) {
          use(home.name, false);
        } else {
          for (const [name, statements] of groupBy(
            all(),
            ({ specifier }) => splitPackageSpecifier(specifier.replace(/\?.*/s, "")).name,
          )) {
            const isItsName = this.#manifestsByName.get(name)?.some(({ folder }) => isWithin(file, folder));
            if (isItsName || this.sectionsOf(manifest, name).length > 0) use(name, true, () => statements);
          }
        }
      }
    }
  }
}
