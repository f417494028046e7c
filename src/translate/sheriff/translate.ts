// Translates Sheriff. modules.ts finds the modules and their tags, this file turns `depRules` into contracts through
// kit/verdicts, and encapsulation.ts has the contracts for barrels and `internal` folders.

import path from "node:path";
import { messageOf, UserError } from "../../base/diagnostic.js";
import { escapeRegex } from "../../base/text-search.js";
import { isSourceFile } from "../../scan/source-files.js";
import type { RuleUse } from "../linters/rule-uses.js";
import { type FileSet, includesPath, intersect, setOf } from "../kit/file-sets.js";
import { expandRegex, globsOf } from "../kit/regex-globs.js";
import { intersectGlobs, matches, normalizeGlob, sampleOf } from "../kit/globs.js";
import { type Kind, Kinds } from "../kit/verdicts/kinds.js";
import type { Loader } from "../kit/loader.js";
import { contractsFor } from "../kit/verdicts/contracts.js";
import { anyTag, sameTag } from "../kit/stubs.js";
import { type RuleInfo, type Origin, mergeTranslations, type Translation } from "../kit/translation.js";
import { type ConfigObject, asObject, isObject, asList, asStrings } from "../kit/values.js";
import { translateEncapsulation } from "./encapsulation.js";
import { SheriffModules, type Pattern, SHERIFF_PLACEHOLDER } from "./modules.js";

const MAX_VALUES_TO_TRY = 20;

export function sheriffConfigIn(exported: unknown): ConfigObject | undefined {
  return [exported, ...Object.values(asObject(exported))].filter(isObject).find((each) => "depRules" in each);
}

/**
 * `uses` has Sheriff's rules if ESLint switches them on. Without a configuration file, Sheriff only guards index
 * files.
 */
export async function translateSheriff(
  origin: Origin,
  loader: Loader,
  uses?: readonly RuleUse[],
): Promise<Translation> {
  const config = origin.file === "" ? {} : sheriffConfigIn(await loader.load(origin.file));
  if (!config)
    throw new UserError({
      code: "cannot-load",
      file: origin.file,
      message: "It does not export an object with 'depRules', as Sheriff's does.",
    });
  const usesOfRule = (rule: RegExp): Pick<RuleInfo, "severity" | "scope">[] =>
    uses?.filter((use) => rule.test(use.rule)) ?? [
      { severity: "error", scope: setOf(normalizeGlob(`${origin.folder}/**`)) },
    ];
  try {
    const sheriff = new Sheriff(config, origin);
    return mergeTranslations([
      { contracts: [], notes: sheriff.notes() },
      ...(origin.file === ""
        ? []
        : usesOfRule(/dependency-rule$/).map((info) => sheriff.dependencyRules(info))),
      ...usesOfRule(/encapsulation$|deep-import$/).map((info) => sheriff.encapsulation(info)),
    ]);
  } catch (error) {
    if (!(error instanceof Error) || !error.stack?.includes(path.posix.basename(origin.file))) throw error;
    throw new UserError(
      {
        code: "cannot-load",
        file: origin.file,
        message: `One of its functions fails: ${messageOf(error)}. Correct it there.`,
      },
      { cause: error },
    );
  }
}

class Sheriff {
  readonly #modules: SheriffModules;
  readonly #rules: readonly (readonly [string, unknown])[];
  readonly #kinds: Kinds;
  readonly #hasFunctions: boolean;
  /** Sheriff follows imports of scripts only. */
  readonly #assets: FileSet;

  constructor(
    private readonly config: ConfigObject,
    private readonly origin: Origin,
  ) {
    const modules = (this.#modules = new SheriffModules(config, origin));
    this.#rules = Object.entries(asObject(config.depRules));
    const written = [
      ...this.#rules.flatMap(([, value]) => asList(value)),
      ...modules.patterns.map(({ tags }) => tags),
    ];
    this.#hasFunctions = written.some(
      (each) => typeof each === "function" && each !== sameTag && each !== anyTag,
    );
    const mayJoin = this.#allowsTag("noTag", ["noTag"], "a", "b") && !this.#hasFunctions;
    const kinds = modules.kinds(
      (pattern, name) => this.#valuesFor(pattern, name),
      mayJoin,
      this.#fileGlobs(),
    );
    this.#kinds = new Kinds(
      [...new Set(kinds.values())],
      (file): Kind | undefined => {
        const owner = modules.ownerOf(file);
        return kinds.get(owner) ?? kinds.get(modules.patternOf(owner) ?? owner);
      },
      origin.files,
    );
    const extensions = new Set(
      origin.files.filter((file) => !isSourceFile(file)).map((file) => path.posix.extname(file)),
    );
    this.#assets = setOf(...[...extensions].filter((each) => each !== "").map((each) => `**/*${each}`));
  }

  /**
   * Globs for the importers that a function may tell apart by `fromFilePath`. They come from the strings and regular
   * expressions in its source. A file of today that still gets other answers than its neighbours is listed itself.
   */
  #fileGlobs(): string[] {
    const functions = this.#rules
      .flatMap(([, value]) => asList(value))
      .filter((each) => typeof each === "function");
    if (!this.#hasFunctions) return [];
    const modules = this.#modules;
    const tags = [...new Set(["root", ...modules.today.flatMap((folder) => modules.tagsOf(folder))])];
    const source = functions
      .map(String)
      .filter((text) => text.includes("FilePath"))
      .join("\n");
    const globs = Array.from(source.matchAll(/(["'`])([\w./-]+)\1|\/((?:\\.|[^\\/\n ])+)\/\.test\(/g))
      .flatMap(([, , text = "", regex]) =>
        regex !== undefined
          ? regex
          : tags.includes(text)
            ? []
            : escapeRegex(text) + (/\.[jt]sx?$/.test(text) ? "$" : ""),
      )
      .flatMap((regex) => expandRegex(regex).all.flatMap(({ text }) => globsOf(text)))
      .map((glob) => glob.replace(/^\*\*\/\*\//, "**/"));
    const answersFor = (importer: string): string =>
      modules
        .tagsOf(modules.ownerOf(importer))
        .flatMap((from) => tags.map((to) => this.#allowsTag(from, [to], importer, importer)))
        .join();
    const isExplained = (file: string): boolean => {
      const folder = `${modules.ownerOf(file)}/**`;
      const [own = folder] = globs
        .flatMap((glob) => intersectGlobs(normalizeGlob(folder), glob))
        .filter((glob) => matches(glob, file));
      return answersFor(file) === answersFor(sampleOf(own));
    };
    return [
      ...globs,
      ...this.origin.files.filter((file) => includesPath(modules.sources, file) && !isExplained(file)),
    ];
  }

  notes(): string[] {
    if (this.origin.file === "") return [];
    const later =
      this.config.enableBarrelLess === true ? "" : `, even before it has its ${this.#modules.barrelName}`;
    return [
      `A folder that is added later gets its tags if 'modules' names it${later}. Any other keeps those of the module around it, where Sheriff would give it noTag for its ${this.#modules.barrelName}.`,
      ...(this.#hasFunctions
        ? [
            "Functions in the configuration were tried on the files of today, on the paths that they mention and on a new name, and their answers written down.",
          ]
        : []),
    ];
  }

  /**
   * The values of a placeholder that some tag names. A function could look for any value, so then the existing ones
   * are tried too.
   */
  #valuesFor({ glob, tags }: Pattern, name: string): string[] {
    const spelt = [
      ...this.#rules.flatMap(([tag, value]) => [tag, ...asStrings(value)]),
      ...this.#modules.patterns.flatMap((each) => asStrings(each.tags)),
    ];
    const quoted = this.#rules
      .flatMap(([, value]) => asList(value))
      .flatMap((each) =>
        typeof each === "function" ? (String(each).match(/(?<=["'`])[\w:-]+(?=["'`])/g) ?? []) : [],
      );
    const finder = (template: string, marks: RegExp): RegExp =>
      new RegExp(
        `^${template
          .split(marks)
          .map(escapeRegex)
          .join("\0")
          .replace(/\0([\w-]+)\0/g, (_, each) => (each === name ? "([^/]+)" : "[^/]+"))}$`,
      );
    const inTags = asStrings(tags).flatMap((tag) =>
      [...spelt, ...quoted].flatMap((text) => finder(tag, SHERIFF_PLACEHOLDER).exec(text)?.[1] ?? []),
    );
    const ofToday = this.#hasFunctions
      ? this.#modules.today.flatMap((folder) => finder(glob, /\{([\w-]+)\}/).exec(folder)?.[1] ?? [])
      : [];
    const values = inTags.filter((value) => !/^\*+$|[<:]/.test(value) && !["root", "noTag"].includes(value));
    return [...new Set([...values, ...[...new Set(ofToday)].slice(0, MAX_VALUES_TO_TRY)])];
  }

  /**
   * Whether some rule for the importer's tag allows one of the imported module's tags. A tag without a rule allows
   * nothing.
   */
  #allowsTag(from: string, tags: readonly string[], importer: string, imported: string): boolean {
    const fits = (wildcard: string, tag: string): boolean =>
      new RegExp(`^${wildcard.split("*").map(escapeRegex).join(".*")}$`).test(tag);
    const [fromFilePath, fromModulePath, toModulePath] = [
      importer,
      this.#modules.ownerOf(importer),
      this.#modules.ownerOf(imported),
    ].map((each) => path.join(this.origin.session.root, each));
    const context = { from, fromModulePath, toModulePath, fromFilePath, toFilePath: toModulePath };
    const allows = (matcher: unknown, to: string): boolean =>
      typeof matcher === "function"
        ? Boolean(Reflect.apply(matcher, undefined, [{ ...context, to }]))
        : typeof matcher === "string" && fits(matcher, to);
    return this.#rules.some(
      ([key, value]) =>
        fits(key, from) && tags.some((to) => asList(value).some((matcher) => allows(matcher, to))),
    );
  }

  /** Every tag of the importer must allow the import. Tags with one prefix, such as `type:`, share a contract. */
  dependencyRules({ severity, scope }: Pick<RuleInfo, "severity" | "scope">): Translation {
    const [modules, kinds] = [this.#modules, this.#kinds];
    const familyOf = (tag: string): string => (tag.includes(":") ? tag.slice(0, tag.indexOf(":")) : "");
    const tagsOf = (file: string): readonly string[] => modules.tagsOf(modules.ownerOf(file));
    const families = new Set(
      kinds.all
        .flatMap((kind) => kinds.importerSamples(kind))
        .flatMap(({ sample }) => tagsOf(sample).map(familyOf)),
    );
    const contracts = [...families].flatMap((family) => {
      const allows = (importer: string, imported: string): boolean =>
        modules.ownerOf(importer) === modules.ownerOf(imported) ||
        tagsOf(importer).every(
          (tag) => familyOf(tag) !== family || this.#allowsTag(tag, tagsOf(imported), importer, imported),
        );
      const name =
        family === ""
          ? `Dependency rules${[...families].some((each) => each !== "") ? " of the other tags" : ""}`
          : `Dependency rules of the ${family} tags`;
      const info = this.#info({
        id: family === "" ? "dependency-rules" : `${family}-tags`,
        name,
        severity,
        scope,
      });
      return contractsFor(info, { kinds, targets: kinds.all, allows, style: "allow" });
    });
    return { contracts, notes: [] };
  }

  encapsulation(use: Pick<RuleInfo, "severity" | "scope">): Translation {
    const { config, origin } = this;
    const info = (id: string, name: string): RuleInfo => this.#info({ id, name, ...use });
    return translateEncapsulation({ config, origin, modules: this.#modules, kinds: this.#kinds, info });
  }

  #info(info: RuleInfo): RuleInfo {
    return { ...info, scope: intersect(info.scope, this.#modules.sources), alwaysAllowed: this.#assets };
  }
}
