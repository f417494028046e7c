import { entry, groupBy } from "../base/collections.js";
import type { Position } from "../base/lines.js";
import type { ExportEntry, ModuleLinks } from "./module-links.js";
import type { DeclarationQueries } from "./table.js";

/** An import or a re-export that a name passes through. */
export interface ExportLink extends Position {
  readonly file: string;
  readonly typeOnly: boolean;
}

/** Where an exported name ends up. */
export interface Origin {
  /** A `namespace` is a whole file. The origin is `unknown` if the last link leads to a package or to no scanned file. */
  readonly kind: "declaration" | "namespace" | "unknown";
  /** For an unknown origin, this is the file of the last link. */
  readonly file: string;
  /** The name under which the origin exports it. */
  readonly exported: string;
  /** The name of the declaration in its file, unless an expression is exported. */
  readonly local?: string | undefined;
  /** The links on the way, starting with that of the file that was asked. */
  readonly via: readonly ExportLink[];
}

export interface LinkSource extends Pick<DeclarationQueries, "filesImportedAt"> {
  tableOf(file: string): ModuleLinks | undefined;
}

const EXPORTS_BY_NAME = new WeakMap<readonly ExportEntry[], Map<string, ExportEntry[]>>();

/**
 * Follows an export of a file through barrels. There is no origin if nothing exports the name. There
 * are several if a module has twins, or if more than one `export *` may give the name.
 */
export function originsOf(source: LinkSource, file: string, name: string): Origin[] {
  const origins: Origin[] = [];
  const visits = new Map([[`${file}\0${name}`, { file, name, via: [] as ExportLink[] }]]);
  for (const { file, name, via } of visits.values()) {
    const follow = ({ line, column, typeOnly }: Omit<ExportLink, "file">, imported: string): void => {
      const links = [...via, { file, line, column, typeOnly }];
      const targets = source.filesImportedAt(file, { line, column });
      if (targets.length === 0) origins.push({ kind: "unknown", file, exported: imported, via: links });
      for (const target of targets)
        entry(visits, `${target}\0${imported}`, () => ({ file: target, name: imported, via: links }));
    };
    if (name === "*") {
      origins.push({ kind: "namespace", file, exported: name, via });
      continue;
    }
    const { imports = [], exports = [] } = source.tableOf(file) ?? {};
    const byName = entry(EXPORTS_BY_NAME, exports, () => groupBy(exports, ({ exported }) => exported));
    const named = byName.get(name) ?? [];
    // A file's own export hides those of `export *`, which never passes on a default.
    const isThroughStars = named.length === 0 && name !== "default";
    const locals = new Set<string | undefined>();
    for (const each of isThroughStars ? (byName.get("*") ?? []) : named) {
      if ("imported" in each) {
        follow(each, isThroughStars ? name : each.imported);
        continue;
      }
      const binding = imports.find(({ local, form }) => local === each.local && form === "import");
      if (binding) follow({ ...binding, typeOnly: binding.typeOnly || each.typeOnly }, binding.imported);
      else locals.add(each.local);
    }
    for (const local of locals) origins.push({ kind: "declaration", file, exported: name, local, via });
  }
  const known = origins.filter(({ kind }) => kind !== "unknown");
  return known.length > 0 ? known : origins;
}
