// The calls that load modules, besides `import()`. The quick pass and the compiler's reading share these.
import { asString } from "../layout/json.js";
import { createImport, type ImportFacts } from "./script.js";

/** The loaders whose argument is a folder or a pattern. */
type FolderLoader = "glob" | "globEager" | "context" | "webpackContext";

/** `import` gives a promise, as `import()` does. */
export type Loader = "require" | "import" | "builtin" | FolderLoader;

const LOADERS = new Map<string, Loader>([
  ["require", "require"],
  ["module.require", "require"],
  ["import.meta.require", "require"],
  ["__non_webpack_require__", "require"],
  ["getBuiltinModule", "builtin"],
  ["process.getBuiltinModule", "builtin"],
  ["jest.requireActual", "require"],
  ["jest.requireMock", "require"],
  ["jest.createMockFromModule", "require"],
  ["jest.genMockFromModule", "require"],
  ["vi.importActual", "import"],
  ["vi.importMock", "import"],
  ["import.meta.glob", "glob"],
  ["import.meta.globEager", "globEager"],
  ["require.context", "context"],
  ["import.meta.webpackContext", "webpackContext"],
]);

/** In the options of an Angular `@Component`, these name files. */
export const COMPONENT_FILE_KEYS = ["templateUrl", "styleUrl", "styleUrls"];

/** What a function loads, by its dotted name. */
export function loaderNamed(name: string): Loader | undefined {
  return LOADERS.get(
    name
      .replace(/^(?:globalThis|global|window|self)\.(?!require)|^import\.meta\.(?=jest\.)/, "")
      .replace(/^(?:import\.meta\.)?vitest\.(?:vi\.)?/, "vi."),
  );
}

/** An argument as it is written. It is undefined if it is computed. */
export type FixedValue =
  | string
  | boolean
  | { readonly source: string; readonly flags: string }
  | FixedValue[]
  | Map<string, FixedValue>
  | undefined;

/** The import of all the files that a glob or a context of webpack's matches. */
export function importOfFolder(loader: FolderLoader, values: readonly FixedValue[]): ImportFacts | undefined {
  const [first, second, third, fourth] = values;
  const option = (name: string): FixedValue => (second instanceof Map ? second.get(name) : undefined);
  if (loader === "context") return importOfContext(first, second, fourth, [third]);
  if (loader === "webpackContext") {
    return importOfContext(
      first,
      option("recursive"),
      option("mode"),
      ["regExp", "include", "exclude"].map(option),
    );
  }
  const base = asString(option("base"))?.replace(/\/?$/, "/") ?? "";
  const patterns = (Array.isArray(first) ? first : [first])
    .flatMap((item) => asString(item) ?? [])
    .filter(Boolean)
    .map((pattern) => pattern.replace(/(?<=^!?)(?=\.\.?\/)/, () => base));
  const dynamic = loader === "glob" && option("eager") !== true;
  return createImport("glob", patterns[0], [asString(option("import")) ?? "*"], { patterns, dynamic });
}

function importOfContext(
  folder: FixedValue,
  isDeep: FixedValue,
  mode: FixedValue,
  filters: readonly FixedValue[],
): ImportFacts | undefined {
  const written = filters.map((filter) =>
    typeof filter === "object" && "source" in filter ? `/${filter.source}/${filter.flags}` : "",
  );
  const patterns = [isDeep === false ? "*" : "**", ...written];
  return createImport("context", asString(folder), ["*"], {
    patterns,
    dynamic: mode !== undefined && mode !== "sync",
  });
}
