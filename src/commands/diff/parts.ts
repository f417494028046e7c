import { entry } from "../../base/collections.js";
import { hasWildcard } from "../../base/wildcard.js";
import { COMMON_OPTIONS } from "../../config/settings.js";
import type { Session } from "../../engine/session.js";
import { isWithin, parentOf } from "../../graph/hierarchy.js";
import { isExternal } from "../../graph/store.js";

/**
 * The pieces that a reviewer thinks in: what lies directly in a root, each workspace package, and each
 * module that a contract names. A file belongs to the innermost.
 */
export function findParts({ scan, project, projectOf, configuration }: Session): Set<string> {
  const { store, roots, workspaces } = scan;
  const named = (configuration?.contracts ?? []).flatMap((section) => {
    const words = [...section.options].flatMap(([key, { lines }]) =>
      key in COMMON_OPTIONS ? [] : lines.flatMap(({ text }) => text.split(/->|[\s,|"']/)),
    );
    // Groups, and wildcards of any depth, pick files from everywhere.
    return [...new Set(words)]
      .filter((word) => /^[^!#$:]/.test(word) && !/\*\*|\{/.test(word))
      .flatMap((word) =>
        projectOf(section)
          .selectUnits(word.replace(/^\((.*)\)$/, "$1"))
          .flatMap(({ name }) => {
            const kind = project.moduleInfo(name)?.kind;
            return kind === "folder" || (kind === "file" && !hasWildcard(word)) ? name : [];
          }),
      );
  });
  // A root with a `src` of its own is one package.
  const children = roots.flatMap((root) =>
    root !== "." && store.ids.has(`${root}/src`) ? [] : store.hierarchy.childrenOf(root),
  );
  const packages = [...workspaces.values()].filter((folder) =>
    roots.some((root) => isWithin(folder, root) || isWithin(root, folder)),
  );
  return new Set([...roots, ...children, ...packages, ...named]);
}

/** The part of each module, by id. A package is its own part, and a module outside all parts gets its top folder. */
export function partOfEach({ scan: { store } }: Session, parts: ReadonlySet<string>): string[] {
  const known = new Map<string, string>();
  const partOf = (name: string): string => {
    const parent = parentOf(name);
    if (parts.has(name) || parent === undefined || parent === "." || parent.endsWith("..")) return name;
    return entry(known, parent, () => partOf(parent));
  };
  return store.modules.map((module) => (isExternal(module) ? module.name : partOf(module.name)));
}
