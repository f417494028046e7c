import { builtinModules, createRequire, isBuiltin } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { createJiti } from "jiti";
import { at } from "../../base/collections.js";
import { messageOf, UserError } from "../../base/diagnostic.js";
import { jsoncLibrary, yamlLibrary } from "../../base/libraries.js";
import { splitLines } from "../../base/lines.js";
import { relativeName } from "../../base/native-paths.js";
import { readConfigurationText } from "../../config/read-file.js";
import { parseTree } from "../../config/tree/parse-tree.js";
import type { Session } from "../../engine/session.js";
import { kindFollowingLinks } from "../../fs/file-system.js";
import { configurationsIn, stubOfKnownPackage, stub } from "./stubs.js";
import { asList, type ConfigObject, asObject, isObject } from "./values.js";

const LENIENT_MODULE = "import-linter:module";
const SCRIPT = /\.[cm]?[jt]s$/;
const ENDINGS = [
  "",
  ".js",
  ".cjs",
  ".mjs",
  ".ts",
  ".json",
  "/index.js",
  "/index.cjs",
  "/index.mjs",
  "/index.ts",
];
/** Packages that supply rules, parsers or styles. They hold no boundaries, so a missing one needs no note. */
const PLUG_IN =
  /eslint-plugin|parser|prettier|resolver|^globals$|^@eslint\/|^@stylistic\/|^eslint(?:\/|$)|^eslint-config-(?:next|airbnb|standard|react-app|expo|turbo|xo|google)\b|^@antfu\//;

/** Reads and runs another tool's configuration, whether or not the packages that it imports are installed. */
export class Loader {
  readonly #loaded = new Map<string, unknown>();
  readonly #missing = new Set<string>();
  /** The packages that `require.resolve` did not find, by the made-up path that it returned for each. */
  readonly #unresolved = new Map<string, string>();

  #runsScripts = true;

  constructor(private readonly session: Session) {}

  /** From here on, a script that has not been run yet counts as missing. */
  stopRunningScripts(): void {
    this.#runsScripts = false;
  }

  /** The lines of a file in the same folder as another. A missing file has none. */
  linesBeside(file: string, name: string): string[] {
    return splitLines(readOptional(this.session, path.posix.join(file, "..", name)) ?? "");
  }

  /** A configuration of Oxlint or Biome, after all that it extends. */
  async loadWithBases(file: string): Promise<ConfigObject[]> {
    const withBases = async (value: unknown, files: readonly string[]): Promise<ConfigObject[]> => {
      const from = files.at(-1) ?? "";
      const all: ConfigObject[] = [];
      for (const config of configurationsIn(value)) {
        for (const base of asList(config.extends).filter((each) => each !== "//")) {
          const isBeside =
            typeof base === "string" &&
            readOptional(this.session, path.posix.join(from, "..", base)) !== undefined;
          const loaded =
            typeof base === "string"
              ? await this.loadExtended(isBeside ? `./${base}` : base, from)
              : { file: from, value: base };
          if (loaded.file !== from && files.includes(loaded.file)) throw extendsLoop(from, String(base));
          if (loaded.value === config) throw extendsLoop(from, from);
          all.push(...(await withBases(loaded.value, [...files, loaded.file])));
        }
        all.push(config);
      }
      return all;
    };
    return withBases(await this.load(file), [file]);
  }

  /** The default export of a script, or the data in any other file. The path starts at the project's folder. */
  async load(file: string): Promise<unknown> {
    const absolute = path.resolve(this.session.root, file);
    try {
      if (!this.#loaded.has(absolute)) this.#loaded.set(absolute, await this.#evaluate(absolute, true));
      return await defaultOf(this.#loaded.get(absolute));
    } catch (error) {
      throw this.#toUserError(error, absolute);
    }
  }

  /** Loads what an `extends` names, which is a package or a path from the file `from`. */
  async loadExtended(specifier: string, from: string): Promise<{ file: string; value: unknown }> {
    const importer = path.resolve(this.session.root, from);
    const found = this.#find(specifier, importer);
    const file = found === undefined ? from : relativeName(this.session.root, found);
    try {
      return { file, value: await defaultOf(this.#require(specifier, importer)) };
    } catch (error) {
      throw this.#toUserError(error, importer);
    }
  }

  hasRead(file: string): boolean {
    return this.#loaded.has(path.resolve(this.session.root, file));
  }

  notes(): string[] {
    const names = [...this.#missing].filter((name) => !PLUG_IN.test(name));
    return names.length === 0
      ? []
      : [`Not installed or not run, so any boundary rules in them are missing here: ${names.join(", ")}.`];
  }

  #evaluate(file: string, async: boolean): unknown {
    const shown = relativeName(this.session.root, file);
    const text = readConfigurationText(this.session.files, file, shown);
    if (!SCRIPT.test(file)) return parseData(text, shown);
    // Every import goes through `#require`, so that a missing package does not stop the script.
    const virtualModules = new Proxy(
      {},
      { has: () => true, get: (_, id) => this.#require(String(id), file) },
    );
    const jiti = createJiti(file, {
      fsCache: false,
      moduleCache: false,
      interopDefault: false,
      virtualModules,
    });
    return jiti.evalModule(withLenientRequire(text), { filename: file, async, forceTranspile: true });
  }

  #require(written: string, importer: string): unknown {
    const specifier = this.#unresolved.get(written) ?? written;
    const known =
      specifier === LENIENT_MODULE
        ? stub({ builtinModules, isBuiltin, createRequire: () => this.#requireFor(importer) })
        : stubOfKnownPackage(specifier);
    if (known !== undefined) return known;
    if (isBuiltin(specifier)) return createRequire(importer)(specifier);
    const file = this.#find(specifier, importer);
    if (file === undefined) {
      if (/^\.|^\//.test(specifier) && !/\/\.?(?:nuxt|node_modules)\/|auto-import/.test(specifier)) {
        const message = `It needs '${specifier}', which is not there. Correct the path, or bring that file back.`;
        throw new UserError({
          code: "cannot-load",
          file: relativeName(this.session.root, importer),
          message,
        });
      }
      this.#missing.add(specifier);
      return stub();
    }
    if (!this.#loaded.has(file)) {
      if (!this.#runsScripts && SCRIPT.test(file)) {
        this.#missing.add(specifier);
        return stub();
      }
      // This empty value ends the loop if two files import each other.
      this.#loaded.set(file, {});
      this.#loaded.set(
        file,
        file.includes(`${path.sep}node_modules${path.sep}`)
          ? this.#installed(specifier, file)
          : this.#own(file),
      );
    }
    return this.#loaded.get(file);
  }

  #requireFor(importer: string): unknown {
    const resolve = (specifier: string): string => {
      const found = this.#find(specifier, importer);
      if (found !== undefined || /^\.|^\//.test(specifier)) return found ?? specifier;
      // A path is returned, since ESLint would read a bare name in `extends` as short for `eslint-config-<name>`.
      const file = path.join(this.session.root, "node_modules", specifier);
      this.#unresolved.set(file, specifier);
      return file;
    };
    return Object.assign((specifier: string) => this.#require(specifier, importer), { resolve });
  }

  #own(file: string): unknown {
    try {
      return this.#evaluate(file, false);
    } catch (error) {
      throw this.#toUserError(error, file);
    }
  }

  #installed(specifier: string, file: string): unknown {
    try {
      return createJiti(file, { fsCache: false, interopDefault: false })(file);
    } catch {
      this.#missing.add(specifier);
      return stub();
    }
  }

  #find(specifier: string, importer: string): string | undefined {
    const { root, files, scan } = this.session;
    const fileAt = (stem: string): string | undefined =>
      [...ENDINGS.map((ending) => stem + ending), stem.replace(/js$/, "ts")].find(
        (each) => kindFollowingLinks(files, each) === "file",
      );
    if (specifier.startsWith(".") || path.isAbsolute(specifier))
      return fileAt(path.resolve(path.dirname(importer), specifier));
    const resolve = (id: string, from: string): string | undefined => {
      const url = createJiti(from, { fsCache: false }).esmResolve(id, { try: true });
      return url?.startsWith("file:") ? fileURLToPath(url) : undefined;
    };
    const installed = resolve(specifier, importer);
    if (installed !== undefined) return installed;
    // In a fresh clone, a workspace package is not linked yet. Its exports are found by resolving its name from inside
    // it.
    const [name, folder] =
      [...scan.workspaces].find(([each]) => `${specifier}/`.startsWith(`${each}/`)) ?? [];
    if (name === undefined || folder === undefined) return undefined;
    const manifest = path.join(root, folder, "package.json");
    const { main = "" } = asObject(this.#own(manifest));
    const rest = specifier === name && typeof main === "string" ? main : specifier.slice(name.length);
    return resolve(specifier, manifest) ?? fileAt(path.join(root, folder, rest));
  }

  #toUserError(error: unknown, file: string): UserError {
    if (error instanceof UserError) return error;
    const trace = error instanceof Error ? `${error.message}\n${error.stack ?? ""}` : "";
    const line = /^:(\d+)/.exec(trace.split(file)[1] ?? "")?.[1];
    const reason = at(messageOf(error).split("\n"), 0).trim().replace(/\.$/, "");
    const message = `It cannot be run: ${reason}. Correct it, or install the project's packages first.`;
    return new UserError(
      {
        code: "cannot-load",
        file: relativeName(this.session.root, file),
        line: Number(line) || undefined,
        message,
      },
      { cause: error },
    );
  }
}

export function extendsLoop(file: string, base: string): UserError {
  const message = `It extends '${base}', which leads back to itself. Remove one of the two.`;
  return new UserError({ code: "extends-loop", file, message });
}

/** The text of a file of the project, or `undefined` if there is no such file. */
export function readOptional({ files, root }: Session, file: string): string | undefined {
  const absolute = path.join(root, file);
  return kindFollowingLinks(files, absolute) === "file"
    ? readConfigurationText(files, absolute, file)
    : undefined;
}

export function readJson(session: Session, file: string): ConfigObject {
  return asObject(jsoncLibrary().parse(readOptional(session, file) ?? "{}"));
}

/** Redirects `require.resolve` and `createRequire` to us. Node's own would throw for a missing package. */
function withLenientRequire(text: string): string {
  return text.includes("createRequire")
    ? text.replace(/(?<=(?:from|require\()\s*["'])(?:node:)?module(?=["'])/g, LENIENT_MODULE)
    : text.replace(/(?<![\w.$])require(?=\.resolve\()/g, `require("${LENIENT_MODULE}").createRequire()`);
}

function defaultOf(exported: unknown): unknown {
  return (isObject(exported) || typeof exported === "function") && "default" in exported
    ? exported.default
    : exported;
}

/** Parses JSON with comments, JSON5 or YAML. */
function parseData(text: string, file: string): unknown {
  const isJson = /\.json[c5]?$/.test(file) || /^\s*(?:\{|\/[/*])/.test(text);
  const parsed = isJson ? parseTree(text, "json") : undefined;
  const faults = parsed && "faults" in parsed ? parsed.faults : undefined;
  if (isJson && !faults) return jsoncLibrary().parse(text);
  // The YAML parser also accepts the bare keys and single quotes of JSON5.
  const document = yamlLibrary().parseDocument(isJson ? jsoncLibrary().stripComments(text) : text, {
    merge: true,
  });
  const [error] = document.errors;
  if (!error) return document.toJS();
  const message = `This is not valid YAML: ${at(error.message.split(/ at line|\n/), 0)}.`;
  throw new UserError({
    code: "cannot-load",
    file,
    ...(faults?.[0] ?? { line: error.linePos?.[0].line, message }),
  });
}
