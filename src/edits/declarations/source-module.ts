import { entry, groupBy, once } from "../../base/collections.js";
import { UserError } from "../../base/diagnostic.js";
import { lineFinder } from "../../base/lines.js";
import { STATIC_IMPORT } from "../../scan/parse/parsed-file.js";
import type { Scan } from "../../scan/scan.js";
import type { ModuleName, ModuleStatement } from "../../scan/parse/module-syntax.js";
import { grammarOf } from "../../scan/parse/script.js";
import { type CodeStatement, readTopLevel, type TopLevel } from "../../scan/parse/top-level.js";
import type { EditedProject } from "../edited-project.js";

/** A name in an import, or in a list of exports. */
export interface ListedName {
  readonly statement: ModuleStatement;
  readonly name: ModuleName;
}

const SYNTAX = new WeakMap<object, Map<string, TopLevel>>();
const MODULES = new WeakMap<EditedProject, Map<string, SourceModule>>();

/** A file in one state of a project. Its text is parsed again only if it has changed. */
export function moduleOf(project: EditedProject, file: string): SourceModule {
  const create = (): SourceModule => {
    const known = entry(SYNTAX, project.original, () => new Map<string, TopLevel>());
    if (known.get(file)?.text !== project.text(file)) known.delete(file);
    return new SourceModule(
      project,
      file,
      entry(known, file, () => readTopLevel(file, project.text(file))),
    );
  };
  return entry(
    entry(MODULES, project, () => new Map<string, SourceModule>()),
    file,
    create,
  );
}

/** What a file declares, imports and exports, by name. */
export class SourceModule {
  /** By local name. */
  readonly imports = new Map<string, ListedName>();
  /** The names in `export { a, b as c }`. */
  readonly listedExports: ListedName[] = [];
  readonly #byName = once(() => {
    const pairs = this.code.flatMap((each) => ownersOf(each).map((name) => ({ name, each })));
    const groups = [...groupBy(pairs, ({ name }) => name)].map(
      ([name, all]) => [name, all.map(({ each }) => each)] as const,
    );
    return new Map(groups.filter(([, statements]) => statements.some(({ names }) => names.length > 0)));
  });

  constructor(
    private readonly project: EditedProject,
    readonly file: string,
    readonly syntax: TopLevel,
  ) {
    for (const statement of syntax.statements)
      for (const name of statement.names) {
        if (statement.keyword === "import") this.imports.set(name.alias, { statement, name });
        else if (statement.specifier === undefined) this.listedExports.push({ statement, name });
      }
  }

  get code(): readonly CodeStatement[] {
    return this.syntax.code();
  }

  get isTyped(): boolean {
    return grammarOf(this.file) !== "js";
  }

  /** The local name behind each name that the file exports, apart from `export … from`. */
  readonly exports = once(() => {
    const exports = new Map(this.listedExports.map(({ name }) => [name.alias, name.name]));
    for (const each of this.code)
      for (const local of each.exported ? ownersOf(each) : [])
        exports.set(each.exported === "default" ? "default" : local, local);
    return exports;
  });

  /** The statements that declare a name, and those that add to it. There are none for an import or a global. */
  statementsOf(name: string): readonly CodeStatement[] {
    return this.#byName().get(name) ?? [];
  }

  declares(name: string): boolean {
    return this.#byName().has(name);
  }

  isType(name: string): boolean {
    return this.statementsOf(name).every(({ kind, subject }) => kind === "type" || subject !== undefined);
  }

  /** The names that a statement needs. Those of its JSX factory and of its JSDoc types have no `NameUse`. */
  needsOf(statement: CodeStatement, scan: Scan): Map<string, "type" | "value"> {
    const needs = new Map<string, "type" | "value">();
    if (!this.isTyped) for (const name of this.namesInJsDoc(statement)) needs.set(name, "type");
    for (const { name, as } of statement.uses) if (as === "type") needs.set(name, "type");
    for (const { name, as } of statement.uses) if (as !== "type") needs.set(name, "value");
    if (!statement.hasJsx) return needs;
    const { hasAutomaticJsx, jsxFactories } = scan.emitOptionsOf(this.file);
    const pragmas = this.syntax.text.includes("@jsx") ? (scan.tableOf(this.file)?.jsxPragmas ?? []) : [];
    const factories = [...pragmas, ...(hasAutomaticJsx ? [] : jsxFactories)];
    for (const name of factories) if (this.imports.has(name)) needs.set(name, "value");
    return needs;
  }

  namesInJsDoc({ start, end }: CodeStatement): string[] {
    const comments = this.syntax.text.slice(start, end).match(/\/\*\*[^]*?\*\//g) ?? [];
    const words = comments
      .flatMap((each) => each.match(/\{[^]*?\}/g) ?? [])
      .flatMap((each) => each.match(/[\w$]+/g) ?? []);
    return words.filter((word) => this.imports.has(word) || this.declares(word));
  }

  /** The file of the project that a statement takes names from, if it is one. */
  targetOf({ specifier, modifier }: ModuleStatement): string | undefined {
    if (specifier === undefined) return undefined;
    const request = { ...STATIC_IMPORT, specifier, typeOnly: modifier === "type" };
    return this.project.resolve(this.file, request)?.find(({ kind }) => kind === "file")?.name;
  }

  /** The error that says why a move cannot be made, at a place in this file. */
  refusal(code: string, message: string, offset?: number): UserError {
    const line = offset === undefined ? undefined : lineFinder(this.syntax.text)(offset);
    return new UserError({ code, message, file: this.file, line });
  }
}

/** The names that a statement belongs to. */
export function ownersOf({ names, subject }: CodeStatement): readonly string[] {
  return subject === undefined ? names : [subject];
}
