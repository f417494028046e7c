import type { Diagnostic } from "../../base/diagnostic.js";
import type { GraphStore } from "../../graph/store.js";
import { childOf } from "../disk/paths.js";
import { asObject, readJson } from "./json.js";
import type { Layout } from "./layout.js";

/** The projects of a monorepo, as Nx and Turborepo see them. */
export interface Projects {
  /** The tags of each project, by its folder. The list may be empty. */
  readonly tags: ReadonlyMap<string, readonly string[]>;
  /** Files whose tags could not be read. */
  readonly problems: readonly Diagnostic[];
}

/** Only folders of the graph are looked at, since no rule can be about any other. */
export function findProjects({ disk, packages, workspaces }: Layout, store: GraphStore): Projects {
  const tags = new Map<string, readonly string[]>();
  const problems: Diagnostic[] = [];

  function tagsIn(file: string, settings: unknown, faults: readonly Diagnostic[]): string[] {
    const written = [asObject(settings).tags ?? []].flat();
    const texts = written.filter((tag) => typeof tag === "string");
    const [fault] = faults;
    if (fault)
      problems.push({ code: "unreadable", file, line: fault.line, message: "It cannot be read as JSON." });
    else if (texts.length < written.length)
      problems.push({ code: "unreadable", file, message: `Its "tags" must be a list of strings.` });
    return texts;
  }

  function tagsOfFile(folder: string, name: string): string[] | undefined {
    if (disk.entryIn(folder, name) === undefined) return undefined;
    const file = childOf(folder, name);
    const json = readJson(disk, file);
    // A file of this name that the code imports is data, such as a page's translations.
    if (!json || (store.ids.has(file) && !Array.isArray(json.value.tags))) return undefined;
    return tagsIn(file, json.value, json.problems);
  }

  const folders = store.modules.flatMap(({ kind, name }) => (kind === "folder" ? name : []));
  for (const folder of [".", ...folders]) {
    const ofNx = tagsOfFile(folder, "project.json");
    const manifest = packages.in(folder);
    const ofPackage = manifest ? tagsIn(manifest.file, manifest.json.nx, manifest.problems) : [];
    const ofTurbo = tagsOfFile(folder, "turbo.json") ?? tagsOfFile(folder, "turbo.jsonc") ?? [];
    const all = new Set([...(ofNx ?? []), ...ofPackage, ...ofTurbo]);
    const isPackageProject =
      manifest !== undefined &&
      (manifest.json.nx !== undefined ||
        workspaces.visibleFrom(folder).get(manifest.name ?? "") === manifest);
    if (ofNx || all.size > 0 || isPackageProject) tags.set(folder, [...all]);
  }
  return { tags, problems };
}
