import { type Project, ROOT } from "./project.js";

const SCRIPT_ENDING = /(\/index)?(\.d)?\.[cm]?[jt]sx?$|\/index$/;

/** Finds modules by any parts of their names, or by a path or a specifier as it was copied. The best come first. */
export function createModuleFinder(project: Project): (query: string) => number[] {
  const texts = project.names.map((_, id) =>
    [project.fileOrNameOf(id), ...project.tagsOf(id)].join(" ").toLowerCase(),
  );
  const byPath = new Map(project.ids);
  project.names.forEach((_, id) => byPath.set(project.fileOrNameOf(id), id));
  const moduleAt = (path: string): number[] =>
    [byPath.get(path) ?? byPath.get(path.replace(SCRIPT_ENDING, "")) ?? ROOT].filter((id) => id !== ROOT);

  function expandAliases(path: string): string[] {
    return project.data.aliases
      .filter(([alias]) => `${path}/`.startsWith(`${alias}/`))
      .map(([alias, module]) => (module + path.slice(alias.length)).replace(/^\//, ""));
  }

  /** As a specifier would lead there: as it is, through an alias, or into a package. */
  function findSpecifier(path: string): number[] {
    const found = [path, ...expandAliases(path)].flatMap(moduleAt);
    const packageName = path.split("/", path.startsWith("@") ? 2 : 1).join("/");
    return found.length > 0 ? found : moduleAt(packageName).filter((id) => project.isPackage(id));
  }

  /** The page does not know where the project lies, and it may have been made on another machine. */
  function findByLongestEnd(path: string): number[] {
    const parts = path.split("/");
    const isAbsolute = /^(\w+:|~)?\//.test(path);
    const ends = parts.slice(0, isAbsolute ? undefined : -1).map((_, start) => parts.slice(start).join("/"));
    return ends
      .flatMap(moduleAt)
      .filter((id) => !project.isPackage(id))
      .slice(0, 1);
  }

  /** Those that have every word. Best is a name that ends in the last word, then a short one. */
  function findWords(query: string): number[] {
    const words = query
      .toLowerCase()
      .split(/\s+/)
      .map((word) => word.replace(/^(\.\.?\/)+|\/$/g, ""))
      .filter(Boolean);
    const last = words.at(-1);
    if (last === undefined) return [];
    const scored: { id: number; score: number }[] = [];
    texts.forEach((text, id) => {
      // A name may be spelt with dots, as in a contract.
      const has = (word: string): boolean => text.includes(word) || text.includes(word.replaceAll(".", "/"));
      if (id === ROOT || !words.every(has)) return;
      const name = `/${project.nameOf(id).toLowerCase()}`;
      const label = name.slice(name.lastIndexOf("/") + 1);
      const isWhole = name.endsWith(`/${last}`) || `/${text}`.endsWith(`/${last}`);
      const fit = isWhole ? 0 : label.startsWith(last) ? 1 : label.includes(last) ? 2 : 3;
      scored.push({ id, score: fit * 10_000 + name.length });
    });
    return scored.sort((a, b) => a.score - b.score).map(({ id }) => id);
  }

  return (query) => {
    const typed = query.trim().replaceAll("\\", "/");
    const path = pathIn(typed);
    const searches = [
      () => [...moduleAt(typed), ...findSpecifier(path), ...findWords(typed)],
      () => [path, ...expandAliases(path)].flatMap(findWords),
      () => findByLongestEnd(path),
      () => findWords(path.replace(SCRIPT_ENDING, "")),
    ];
    const found = searches.reduce<number[]>((ids, search) => (ids.length > 0 ? ids : search()), []);
    return [...new Set(found)];
  };
}

/** What a search leads to. A folder and its index file are one module, so `kind` tells them apart. */
export type Match =
  | { readonly kind: "folder" | "file" | "package"; readonly module: number }
  | { readonly kind: "import"; readonly module: number; readonly imported: number };

/** A line of a report, such as `- a -> b (l.1)`. */
const REPORTED_IMPORT = /^[-&\s]*(.+?)\s+(?:->|→)\s+(.+?)(?:\s+\(l\.\d.*)?$/;

/** Finds modules, or the import that a line of a report names. */
export function createFinder(project: Project): (query: string) => Match[] {
  const findModules = createModuleFinder(project);
  return (query) => {
    const [, importer = "", target = ""] = REPORTED_IMPORT.exec(query.trim()) ?? [];
    const [[module], [imported]] = [findModules(importer), findModules(target)];
    if (module !== undefined && imported !== undefined && project.rowsBetween(module, imported).length > 0)
      return [{ kind: "import", module, imported }];
    const namesFile = /\bindex\b|\.[cm]?[jt]sx?\b/.test(query);
    return findModules(query).map((module) => {
      const isFile = !project.isFolder(module) || (namesFile && project.fileOf(module) !== undefined);
      return { kind: project.isPackage(module) ? "package" : isFile ? "file" : "folder", module };
    });
  };
}

/** The path in a text, without what an import statement, a stack trace, a compiler or a code host puts around it. */
function pathIn(text: string): string {
  const inner = /(["'`])(.+)\1/.exec(text)?.[2] ?? /^at .*?\((.+)\)$/.exec(text)?.[1] ?? text;
  const path = inner.replace(/(:\d+(:\d+)?\b.*|\(\d+,\s*\d+\).*|#L\d.*|\?.*|\/)$/, "");
  try {
    return /^\w+:\/\//.test(path) ? decodeURI(path) : path;
  } catch {
    return path;
  }
}
