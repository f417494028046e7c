import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createJiti, type Jiti, type ModuleCache } from "jiti";
import { Contract, type ContractClass } from "../../contracts/kit/contract.js";
import { messageOf, UserError } from "../../base/diagnostic.js";
import { withSuggestion } from "../../base/wording.js";
import { disk } from "../../fs/disk.js";
import { type WatchedImports, type Watched, watchImports } from "./watched-imports.js";
import { type CodeCache, createTranspiler } from "./transpiler.js";
import { runUserCode } from "./user-code.js";

/** With a timer running, Node never finds out that a load is stuck. */
const MAX_LOAD_SECONDS = 60;

export interface LoadedClass {
  readonly contractClass: ContractClass;
  /** Absolute. */
  readonly file: string;
}

export interface LoaderOptions {
  readonly root: string;
  /** What `import "import-linter"` gives, so that a contract extends the running copy's class. */
  readonly library: object;
  readonly cache: CodeCache | undefined;
  /** For a process that loads the classes again when their files change. */
  readonly watched: Watched | undefined;
}

/** Takes `./file.ts#Name`, `./file.ts`, `package#Name` or `folder.file.Name`. It looks from each folder in turn, and throws a `UserError`. */
export type ClassLoader = (reference: string, folders: readonly string[]) => Promise<LoadedClass>;

export function createClassLoader({ root, library, cache, watched }: LoaderOptions): ClassLoader {
  const jiti = createJiti(path.join(root, "package.json"), {
    virtualModules: { "import-linter": library },
    // A long-lived process must see an edited contract.
    moduleCache: false,
    fsCache: false,
    transform: createTranspiler(cache),
    interopDefault: true,
    jsx: true,
  });

  async function load(reference: string, folders: readonly string[]): Promise<LoadedClass> {
    const imports = watched && watchImports(jiti, watched);
    try {
      return await loadClass(reference, folders, imports);
    } catch (error) {
      imports?.lookFor(folders.map((folder) => path.resolve(folder, reference)));
      throw error;
    } finally {
      imports?.release();
    }
  }

  async function loadClass(
    reference: string,
    folders: readonly string[],
    imports?: WatchedImports,
  ): Promise<LoadedClass> {
    const { file, exportName } = locate(jiti, reference, folders);
    imports?.add(file);
    const exports = await evaluate(jiti, file, path.relative(root, file), imports?.cache);
    const found =
      exports[exportName] ?? (exportName === "default" ? exports : propertyOf(exports.default, exportName));
    if (isContractClass(found)) return { contractClass: withValidFields(found), file };
    const classes = Object.keys(exports).filter((name) => isContractClass(exports[name]));
    const wayOut = classes[0] ? ` End the line with '#${classes[0]}'.` : "";
    const what = exportName === "default" ? "no default export" : `no export '${exportName}'`;
    const message = `${path.relative(root, file)} has ${what} that extends Contract and has a check method.`;
    throw new UserError(withSuggestion({ code: "not-a-contract", message }, exportName, classes, wayOut));
  }
  return load;
}

function locate(
  jiti: Jiti,
  reference: string,
  folders: readonly string[],
): { file: string; exportName: string } {
  const hash = reference.lastIndexOf("#");
  const specifier = (hash > 0 ? reference.slice(0, hash) : reference).trim().replaceAll("\\", "/");
  const exportName = hash > 0 ? reference.slice(hash + 1).trim() : "default";
  const readings = [specifier, `./${specifier}`].map((each) => ({ specifier: each, exportName }));
  const dot = reference.lastIndexOf(".");
  if (hash < 0 && dot > 0 && !specifier.includes("/")) {
    const module = reference.slice(0, dot).replaceAll(".", "/");
    const spellings = [`./${module}`, `./src/${module}`, module];
    readings.push(...spellings.map((each) => ({ specifier: each, exportName: reference.slice(dot + 1) })));
  }
  for (const folder of new Set(folders)) {
    const parentURL = pathToFileURL(path.join(folder, "package.json"));
    for (const reading of readings) {
      const url = jiti.esmResolve(reading.specifier, { try: true, parentURL });
      if (url?.startsWith("file:")) return { file: fileURLToPath(url), exportName: reading.exportName };
    }
  }
  throw new UserError({
    code: "missing-file",
    message: `Cannot find '${specifier}'. Give a path from the configuration's folder, or install the package.`,
  });
}

async function evaluate(
  jiti: Jiti,
  file: string,
  shownName: string,
  cache?: ModuleCache,
): Promise<Record<string, unknown>> {
  const failure = (error: unknown): UserError => {
    const reason = messageOf(error).split("\nRequire stack")[0] ?? "";
    return error instanceof UserError
      ? error
      : new UserError(
          { code: "cannot-load", message: `${shownName} could not be loaded: ${reason}` },
          { cause: error },
        );
  };
  try {
    const source = disk.read(file)?.toString() ?? "";
    // Loaded natively, plain JavaScript would find another copy of the library, or none.
    const load = (): unknown =>
      jiti.evalModule(source, { filename: file, async: true, forceTranspile: true, ...(cache && { cache }) });
    return (await runUserCode(load, failure, MAX_LOAD_SECONDS)) as Record<string, unknown>;
  } catch (error) {
    throw failure(error);
  }
}

function propertyOf(value: unknown, name: string): unknown {
  return (Object(value) as Record<string, unknown>)[name];
}

function isContractClass(value: unknown): value is ContractClass {
  if (typeof value !== "function") return false;
  return value.prototype instanceof Contract || typeof propertyOf(value.prototype, "check") === "function";
}

function withValidFields(contractClass: ContractClass): ContractClass {
  for (const [key, field] of Object.entries(contractClass.fields ?? {})) {
    if (typeof propertyOf(field, "read") === "function") continue;
    throw new UserError({
      code: "invalid-field",
      message: `The class's field '${key}' is no field. Write it as a call, such as fields.string().`,
    });
  }
  return contractClass;
}
