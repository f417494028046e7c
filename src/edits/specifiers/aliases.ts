import { childOf, folderOf, isRelativeSpecifier } from "../../scan/disk/paths.js";
import { asObject, stringsIn } from "../../scan/layout/json.js";
import { subpathsOf } from "../../scan/layout/package-targets.js";
import { mappingsOfAliases } from "../../scan/resolve/mappings.js";
import { implementationOf } from "../../scan/source-files.js";
import type { EditedProject } from "../edited-project.js";

/** One way to name files without a relative path. As in `paths`, a `*` in the pattern stands for that in a target. */
export interface Alias {
  readonly pattern: string;
  /** Paths from the project's root. */
  readonly targets: readonly string[];
  /** The setting that it comes from. A project whose tools know one alias of a kind will know the others too. */
  readonly kind: "alias" | "baseUrl" | "imports" | "package";
}

/** The aliases that an importer can use, and the names that the target's own package has for its files. */
export function aliasesFor(project: EditedProject, importer: string, target: string): Alias[] {
  const { configs, frameworks, importMaps, packages, workspaces, disk, output } = project.layout();
  const folder = folderOf(importer);
  const config = configs.covering(importer);
  const paths = config?.paths.length
    ? config.paths
    : configs.sharedAround(folder).flatMap((each) => each.paths);
  const mappings = [
    ...mappingsOfAliases(project.original.scanOptions.aliases),
    ...mappingsOfAliases(frameworks.around(folder)?.aliases ?? []),
    ...paths,
  ];
  const inFolder = (home: string, kind: Alias["kind"], pattern: string, targets: unknown): Alias => ({
    kind,
    pattern,
    targets: stringsIn(targets)
      .filter(isRelativeSpecifier)
      .map((each) => disk.join(home, implementationOf(each)))
      .flatMap((each) => [each, ...(output.sourcesOf(each) ?? [])]),
  });
  const [own] = packages.around(folder);
  const home = packages.ofFile(target);
  const isNamed = home?.name !== undefined && (workspaces.find(folder, home.name) ?? own) === home;
  // Without `exports`, a package lets others import every file, unless it is built first.
  const exported =
    home?.json.exports === undefined ? { ".": [], "./*": "./*" } : subpathsOf(home.json.exports);
  return [
    ...mappings.map(({ pattern, targets }): Alias => ({
      pattern,
      targets: targets.map((each) => disk.join(".", each)),
      kind: pattern === "*" ? "baseUrl" : "alias",
    })),
    ...importMaps
      .around(folder)
      .flatMap((map) =>
        map.mappings.map((each) => inFolder(map.folder, "alias", each.pattern, each.targets)),
      ),
    ...Object.entries(asObject(own?.json.imports)).map(([key, targets]) =>
      inFolder(own?.folder ?? ".", "imports", key, targets),
    ),
    ...(config?.baseUrl === undefined
      ? []
      : [{ pattern: "*", targets: [childOf(config.baseUrl, "*")], kind: "baseUrl" as const }]),
    ...Object.entries(isNamed ? exported : {}).map(([subpath, targets]) =>
      inFolder(home?.folder ?? ".", "package", (home?.name ?? "") + subpath.slice(1), targets),
    ),
  ];
}

/** What the `*` of a pattern stands for in a text. `undefined` means that the text does not match. */
export function matchStar(pattern: string, text: string): string | undefined {
  const [before = "", after] = pattern.split("*");
  if (after === undefined) return pattern === text ? "" : undefined;
  const fits = text.length >= pattern.length && text.startsWith(before) && text.endsWith(after);
  return fits ? text.slice(before.length, text.length - after.length) : undefined;
}
