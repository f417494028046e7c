import { type DraftContract, idForText } from "../../draft/draft.js";
import { isWithin } from "../../graph/hierarchy.js";
import { baseName, childOf, folderOf } from "../../scan/disk/paths.js";
import { escapePath } from "../../select/escape-path.js";
import type { Choices } from "../choices.js";
import type { Codebase } from "../codebase.js";
import { independentChildren, layersContract } from "../contracts.js";
import type { Style } from "./roles.js";

const LAYERS_OF_SLICES = ["pages", "widgets", "features", "entities"] as const;

/** The standard segments of a slice, and the names that teams use in their place. */
const SEGMENT =
  /^(?:ui|api|lib|model|config|@x|assets|components|hooks|utils|helpers|types|store|styles|constants)$/;

export const featureSliced: Style<"app" | "processes" | (typeof LAYERS_OF_SLICES)[number] | "shared"> = {
  roles: {
    app: ["app"],
    processes: ["processes"],
    pages: ["pages", "views", "screens"],
    widgets: ["widgets"],
    features: ["features"],
    entities: ["entities"],
    shared: ["shared"],
  },
  optional: ["processes"],
  needs: "two layers or more, with features, entities or widgets among them",
  fits: (found) =>
    found.size >= 2 && (found.has("features") || found.has("entities") || found.has("widgets")),
  contracts(parts, codebase, choices) {
    const order = {
      id: "layers",
      name: "Feature-Sliced layers",
      comment: ["A layer may import only those below it."],
    };
    const lines = parts.linesOf("app", "processes", ...LAYERS_OF_SLICES, "shared");
    const withGroups = (folders: readonly string[]): string[] =>
      folders.flatMap((folder) => [
        folder,
        ...withGroups(codebase.foldersIn(folder).filter((each) => isGroup(codebase, each))),
      ]);
    const entities = parts.modulesOf("entities");
    // Under the slices' own rules, an entity may import any file in `@x`. A further contract says which.
    const crossImports =
      codebase.project.select("**/@x").size > 0 ? codebase.expressionsForPaths(entities) : [];
    const allowingCrossImports = (contract: DraftContract): DraftContract =>
      ignoring(
        contract,
        crossImports.map((folder) => `${folder}/** -> ${folder}/**/@x/**`),
      );
    const independent = LAYERS_OF_SLICES.flatMap((role) => {
      const layers = parts.modulesOf(role);
      const groups = withGroups(layers).filter((folder) => !layers.includes(folder));
      const contracts = [
        ...independentSlices(codebase, role, layers, choices),
        ...groups.flatMap((group) =>
          independentSlices(codebase, `${baseName(folderOf(group))}/${baseName(group)}`, [group], choices),
        ),
      ];
      return role === "entities" ? contracts.map(allowingCrossImports) : contracts;
    });
    return [
      layersContract(codebase, order, parts.containers, lines),
      ...independent,
      ...publicApis(codebase, withGroups(LAYERS_OF_SLICES.flatMap((role) => parts.modulesOf(role)))).map(
        allowingCrossImports,
      ),
      ...(crossImports.length > 0 ? [addressees(codebase, withGroups(entities), entities)] : []),
    ];
  },
};

/** A group has no segments of its own. Its folders have some, or it holds nothing but folders with an index file. */
function isGroup(codebase: Codebase, folder: string): boolean {
  const hasSegments = (each: string): boolean =>
    codebase.childrenOf(each).some((child) => SEGMENT.test(baseName(child)));
  const inner = codebase.foldersIn(folder);
  if (hasSegments(folder) || inner.length === 0) return false;
  return (
    inner.some((each) => hasSegments(each) || isGroup(codebase, each)) ||
    (!hasIndex(codebase, folder) &&
      codebase.childrenOf(folder).every((each) => inner.includes(each) && hasIndex(codebase, each)))
  );
}

function hasIndex({ project }: Codebase, folder: string): boolean {
  return (
    project.moduleInfo(folder)?.file !== undefined ||
    project.moduleInfo(childOf(folder, "index")) !== undefined
  );
}

function independentSlices(
  codebase: Codebase,
  name: string,
  parents: readonly string[],
  choices: Choices,
): DraftContract[] {
  const comment = [`A slice of ${name} may not import another.`];
  return independentChildren(
    codebase,
    { id: `independent-${idForText(name)}`, name: `Independent ${name}`, comment },
    parents,
    choices,
  );
}

/** `parents` are the layers and the groups. */
function publicApis(codebase: Codebase, parents: readonly string[]): DraftContract[] {
  const withSlices = parents.filter((parent) => codebase.foldersIn(parent).length > 0);
  if (!withSlices.some((parent) => codebase.foldersIn(parent).some((slice) => hasIndex(codebase, slice))))
    return [];
  return [
    {
      id: "public-api",
      name: "A slice is imported through its index file",
      type: "interface",
      comment: ["All else in a slice is private. A slice without an index file is not guarded."],
      options: {
        modules: withSlices.map((parent) => `folder:${escapePath(parent)}/*`),
        nearest_entry_point: "true",
        ...codebase.tests.ignoreOptions,
      },
    },
  ];
}

/** The file for a slice in a group is `@x/slice` or `@x/group/slice`. */
function addressees(
  codebase: Codebase,
  parents: readonly string[],
  layers: readonly string[],
): DraftContract {
  const rules = parents.map((parent) => {
    const layer = layers.find((each) => isWithin(parent, each)) ?? parent;
    const group = escapePath(parent).slice(escapePath(layer).length);
    const names = group === "" ? ["{slice}"] : ["{slice}", `${group.slice(1)}/{slice}`];
    return `${escapePath(parent)}/{slice} -> $outside-x, ${names.map((name) => `${escapePath(layer)}/**/@x/${name}`).join(", ")}`;
  });
  return {
    id: "cross-imports",
    name: "A file in @x is for the entity that it is named after",
    type: "dependencies",
    comment: [
      "An entity may import another only through the file that has its own name in the other's @x folder.",
    ],
    groups: { "outside-x": { paths: "!**/@x/**" } },
    options: { rules, ...codebase.tests.ignoreOptions, unmatched_modules_alerting: "none" },
  };
}

function ignoring(contract: DraftContract, imports: readonly string[]): DraftContract {
  if (imports.length === 0) return contract;
  const ignore_imports = [contract.options.ignore_imports ?? [], imports].flat();
  return {
    ...contract,
    options: { ...contract.options, ignore_imports, unmatched_ignore_imports_alerting: "none" },
  };
}
