// The four remedies. Each proposes how to rewrite one statement, from what the files declare. Whether the project
// as a whole is better off is decided later, by a trial.
import { at, entry, groupBy, once } from "../base/collections.js";
import { offsetFinder } from "../base/lines.js";
import { type Origin, originsOf } from "../declarations/origins.js";
import type { Change, TextEdit } from "../edits/change.js";
import type { EditedProject } from "../edits/edited-project.js";
import { ImportEditor } from "../edits/imports/import-editor.js";
import { findSpecifiers, replaceSpecifier } from "../edits/specifiers/find-specifiers.js";
import { writeSpecifier } from "../edits/specifiers/write-specifier.js";
import type { Run } from "../engine/check/run-contracts.js";
import { builtInOf } from "../engine/describe-contract.js";
import type { Session } from "../engine/session.js";
import { excludedFlags } from "../engine/views/checked-imports.js";
import { TYPE_ONLY } from "../graph/store.js";
import type { ImportDetails } from "../graph/types.js";
import {
  type ModuleName,
  type ModuleStatement,
  type ModuleSyntax,
  readModuleSyntax,
} from "../scan/parse/module-syntax.js";
import { isRelativeSpecifier } from "../scan/disk/paths.js";
import { exportersOf } from "./exporters.js";
import { findMockedFiles } from "./mocks.js";
import { barrelObstacle, packageObstacle } from "./obstacles.js";
import { typeUseOf } from "./type-uses.js";

export type Remedy = "mark-as-type" | "skip-barrel" | "use-entry-point" | "use-alias" | "use-relative-path";

/** A name that is to be taken from another file. */
interface Move {
  readonly name: ModuleName;
  readonly file: string;
  readonly specifier: string;
  /** The name under which that file exports it. */
  readonly exported: string;
  readonly isType: boolean;
}

export interface Rewrite {
  readonly remedy: Remedy;
  readonly details: ImportDetails;
  /** What it does, as a command. */
  readonly title: string;
  readonly moves: readonly Move[];
  /** The names that stay where they are, and get the keyword `type`. */
  readonly marked: readonly ModuleName[];
  /** The whole edit, if only the specifier is spelt anew. */
  readonly edit?: TextEdit;
}

/** With neither, the remedy does not apply. With both, the rewrite covers only some of the names. */
export interface Proposal {
  readonly rewrite?: Rewrite;
  /** Why the import cannot be mended in this way, as a sentence. */
  readonly obstacle?: string | undefined;
}

/** Proposes rewrites for one state of a project, and turns them into edits. */
export class Rewriter {
  readonly #syntax = new Map<string, ModuleSyntax>();
  readonly #exporters = new Map<string, ReturnType<typeof exportersOf>>();
  readonly #mocked = once(() => findMockedFiles(this.project));

  constructor(
    readonly project: EditedProject,
    readonly session: Session,
  ) {}

  propose(remedy: Remedy, details: ImportDetails, run: Run): Proposal {
    const target = this.session.project.moduleInfo(details.imported)?.file;
    if (remedy === "use-alias" || remedy === "use-relative-path")
      return target === undefined ? {} : this.#respell(remedy, details, target);
    if (!this.#mayApply(remedy, details, target)) return {};
    if (this.#syntaxOf(details.file).hasErrors) return { obstacle: "The file has a syntax error." };
    const statement = this.#statementOf(details);
    if (!statement)
      return remedy === "mark-as-type"
        ? {}
        : { obstacle: "Only `import` and `export … from` statements are rewritten." };
    if (statement.names.length === 0 || statement.modifier === "defer") return {};
    if (remedy === "mark-as-type") return this.#markAsType(details, statement, target);
    if (target === undefined) return {};
    return remedy === "skip-barrel"
      ? this.#skipBarrel(details, statement, target, run)
      : this.#useEntryPoint(details, statement, target, run);
  }

  changeOf(rewrites: readonly Rewrite[]): Change {
    const edits = new Map<string, TextEdit[]>();
    for (const [file, own] of groupBy(rewrites, ({ details }) => details.file)) {
      const syntax = own.some(({ edit }) => !edit) ? this.#syntaxOf(file) : undefined;
      const editor = syntax && new ImportEditor(this.project.files, this.project.absolute(file), syntax);
      for (const rewrite of own) {
        const statement = rewrite.edit ? undefined : this.#statementOf(rewrite.details);
        if (editor && statement) applyRewrite(editor, statement, rewrite);
      }
      const reprinted = editor?.edits() ?? [];
      // A statement that has gained names is printed anew, so its specifier waits for the next round.
      const isFree = (edit: TextEdit): boolean =>
        !reprinted.some(({ start, end }) => start < edit.end && edit.start < end);
      edits.set(file, [...reprinted, ...own.flatMap(({ edit }) => (edit && isFree(edit) ? edit : []))]);
    }
    return { edits };
  }

  /** A first look, which spares most files on a cycle a full parse. */
  #mayApply(
    remedy: Remedy,
    { file, line, column, names }: ImportDetails,
    target: string | undefined,
  ): boolean {
    const { scan } = this.session;
    if (remedy === "mark-as-type")
      return !scan
        .evidentUsesOf(file)
        ?.imports.some((use) => use[0] === line && use[1] === column && use[2] === "value");
    if (target === undefined || remedy !== "skip-barrel") return target !== undefined;
    const isBarrel = scan.tableOf(target)?.exports.some((each) => "imported" in each) === true;
    return names.some((name) =>
      name === "*" ? isBarrel : originsOf(scan, target, name).some(({ via }) => via.length > 0),
    );
  }

  #markAsType(details: ImportDetails, statement: ModuleStatement, target: string | undefined): Proposal {
    const uses = statement.names.map((name) =>
      typeUseOf(this.session.scan, details.file, statement, name, target),
    );
    if (uses.includes("value") || (!uses.includes("type") && !uses.includes("metadata"))) return {};
    const decorated = statement.names.find((_, index) => uses[index] === "metadata");
    if (decorated)
      return { obstacle: `Marking ${decorated.alias} as a type would change decorator metadata.` };
    const title = `Mark ${listOf(statement.names)} as ${statement.names.length > 1 ? "types" : "a type"}`;
    return { rewrite: { remedy: "mark-as-type", details, title, moves: [], marked: statement.names } };
  }

  #skipBarrel(details: ImportDetails, statement: ModuleStatement, barrel: string, run: Run): Proposal {
    const { scan, settings } = this.session;
    const excludesTypes = excludedFlags(settings, run.contract.common) & TYPE_ONLY;
    const isType = (name: ModuleName): boolean =>
      typeUseOf(scan, details.file, statement, name, barrel) === "type";
    const types = excludesTypes ? statement.names.filter(isType) : [];
    const names = statement.names.filter((name) => !types.includes(name));
    if (names.length === 0) return {};
    const outcomes = names.map((name) => {
      if (name.name === "*") return `It takes all of ${barrel} at once.`;
      const origin = this.#originOf(barrel, name.name);
      if (!origin) return `No single file of the project is known to declare ${name.name}.`;
      if (origin.via.length === 0) return `${barrel} declares ${name.name} itself.`;
      const mustBeType = origin.via.some(({ typeOnly }) => typeOnly);
      if (mustBeType && typeUseOf(scan, details.file, statement, name, barrel) === "value")
        return `${barrel} exports only the type of ${name.name}.`;
      return (
        (isType(name) ? undefined : this.#bypassedMock(origin, name)) ??
        barrelObstacle(this.project, scan, origin) ??
        this.#moveTo(origin, details, barrel, name, mustBeType)
      );
    });
    const obstacle = outcomes.find((each) => typeof each === "string");
    if (obstacle !== undefined) return { obstacle };
    // The files load in the barrel's order, since one may set up what a later one needs.
    const placeOf = ({ name }: Move): string =>
      this.#originOf(barrel, name.name)
        ?.via.map(({ line, column }) => `${line}:${column}`)
        .join() ?? "";
    const moves = outcomes
      .filter((each) => typeof each !== "string")
      .sort((a, b) => placeOf(a).localeCompare(placeOf(b), "en", { numeric: true }));
    const title = `Take ${listOf(names)} from ${specifiersOf(moves)}`;
    return {
      rewrite: { remedy: "skip-barrel", details, title, moves, marked: types.filter((name) => !name.isType) },
    };
  }

  #useEntryPoint(details: ImportDetails, statement: ModuleStatement, target: string, run: Run): Proposal {
    const { scan } = this.session;
    const contract = builtInOf(this.session, run.contract);
    const outcomes = statement.names.map((name) => {
      const origin = this.#originOf(target, name.name);
      const isStar =
        statement.keyword === "export" && name.name === "*" && !/^[\p{ID_Start}$_]/u.test(name.alias);
      if (!origin || isStar) return `No entry point is known to export all that it takes from ${target}.`;
      const exporters = entry(this.#exporters, `${origin.file}\0${origin.exported}`, () =>
        exportersOf(scan, origin),
      );
      const entryPoints = exporters.filter(
        ({ file, exported }) =>
          file !== details.file &&
          contract?.entryPointsFor?.(details, exported).includes(scan.files.get(file) ?? ""),
      );
      if (entryPoints.length === 0)
        return `No entry point exports ${name.name === "*" ? "all" : `the ${name.name}`} of ${target}.`;
      const isType = typeUseOf(scan, details.file, statement, name, target) === "type";
      const usable = entryPoints.filter(({ typeOnly }) => isType || !typeOnly);
      const chosen = usable.find(({ exported }) => exported === name.name) ?? usable[0];
      if (!chosen) return `${at(entryPoints, 0).file} exports only the type of ${name.name}.`;
      const mock = isType ? undefined : this.#mockOf(chosen.file, chosen.exported);
      if (mock !== undefined) return `Going through ${chosen.file} would bring in its mock in ${mock}.`;
      const bypassed = isType ? undefined : this.#bypassedMock(origin, name);
      return bypassed ?? this.#moveTo(chosen, details, target, name, chosen.typeOnly);
    });
    const moves = outcomes.filter((each) => typeof each !== "string");
    const obstacle = outcomes.find((each) => typeof each === "string");
    if (moves.length === 0) return { obstacle };
    const title = `Take ${listOf(moves.map(({ name }) => name))} from the entry point ${specifiersOf(moves)}`;
    return { rewrite: { remedy: "use-entry-point", details, title, moves, marked: [] }, obstacle };
  }

  #respell(remedy: "use-alias" | "use-relative-path", details: ImportDetails, target: string): Proposal {
    const { file, line, column } = details;
    const text = this.project.text(file);
    const range = this.session.scan.rangesOf({ file, line, column })?.specifier;
    const start = range && offsetFinder(text)(range) + 1;
    const written = findSpecifiers(file, text).find((each) => each.start === start);
    if (written?.form !== "import" && written?.form !== "require") return {};
    // Another statement between the same two modules may be spelt rightly already.
    if (isRelativeSpecifier(written.specifier) !== (remedy === "use-alias")) return {};
    if (remedy === "use-alias" && /\.config\.\w+$/.test(file))
      return { obstacle: "A tool loads its configuration without the project's aliases." };
    const style = remedy === "use-alias" ? "alias" : "relative";
    const specifier = writeSpecifier(
      this.project,
      file,
      target,
      { ...written, importer: file, target },
      this.project,
      style,
    );
    if (specifier === undefined)
      return { obstacle: `No ${style === "alias" ? "alias" : "relative path"} leads to ${target}.` };
    const obstacle = packageObstacle(this.project, this.session.scan, details, {
      file: target,
      specifier,
      isType: details.typeOnly,
    });
    if (obstacle !== undefined) return { obstacle };
    const edit = replaceSpecifier(text, written, specifier);
    return {
      rewrite: {
        remedy,
        details,
        title: `Change "${details.specifier}" to "${specifier}"`,
        moves: [],
        marked: [],
        edit,
      },
    };
  }

  #bypassedMock({ via, exported }: Origin, { name }: ModuleName): string | undefined {
    for (const { file } of via) {
      const mock = this.#mockOf(file, name) ?? this.#mockOf(file, exported);
      if (mock !== undefined) return `Going past ${file} would bypass its mock in ${mock}.`;
    }
    return undefined;
  }

  /** A test that mocks this export of a file, if there is one. */
  #mockOf(file: string, name: string): string | undefined {
    return this.#mocked().get(file) ?? this.#mocked().get(`${file}#${name}`);
  }

  /** Gives the move of a name to another file, or the sentence that says why the importer cannot name that file. */
  #moveTo(
    to: Pick<Origin, "file" | "exported">,
    details: ImportDetails,
    target: string,
    name: ModuleName,
    mustBeType: boolean,
  ): Move | string {
    const { file, exported } = to;
    if (file === details.file) return `${name.name} is declared in this very file.`;
    const example = { specifier: details.specifier, importer: details.file, target };
    const specifier = writeSpecifier(this.project, details.file, file, example);
    if (specifier === undefined) return `No specifier leads to ${file}.`;
    const isType = name.isType || mustBeType;
    const obstacle = packageObstacle(this.project, this.session.scan, details, { file, specifier, isType });
    return obstacle ?? { name, file, specifier, exported, isType };
  }

  /** Where an export is declared. It is `undefined` if that is unknown, or may be either of two modules. */
  #originOf(file: string, name: string): Origin | undefined {
    const { scan } = this.session;
    const origins = originsOf(scan, file, name);
    const distinct = new Set(origins.map((each) => `${scan.files.get(each.file) ?? ""}\0${each.exported}`));
    return distinct.size === 1 ? origins.find(({ kind }) => kind !== "unknown") : undefined;
  }

  #statementOf(details: ImportDetails): ModuleStatement | undefined {
    const { text, statements } = this.#syntaxOf(details.file);
    const offset = offsetFinder(text)(details);
    return statements.find(({ start }) => start === offset);
  }

  #syntaxOf(file: string): ModuleSyntax {
    return entry(this.#syntax, file, () => readModuleSyntax(file, this.project.text(file)));
  }
}

function applyRewrite(editor: ImportEditor, statement: ModuleStatement, { moves, marked }: Rewrite): void {
  const { keyword, attributes, names, specifier = "" } = statement;
  editor.remove(
    statement,
    moves.map(({ name }) => name),
  );
  for (const { name, specifier, exported, isType } of moves) {
    // A value stays at the statement's place, so that files load in the same order.
    const placement = { near: statement, side: isType ? undefined : ("before" as const) };
    editor.add({ keyword, specifier, attributes, names: [{ ...name, name: exported, isType }] }, placement);
  }
  // Under `verbatimModuleSyntax`, `import { type A }` loads the file, and only `import type { A }` does not.
  if (marked.length > 0 && names.every(({ isType }) => isType)) editor.redirect(statement, names, specifier);
  else if (marked.length > 0) editor.markAsType(statement, marked);
}

function listOf(names: readonly ModuleName[]): string {
  return abridged(names.map(({ alias }) => alias));
}

function specifiersOf(moves: readonly Move[]): string {
  return abridged([...new Set(moves.map(({ specifier }) => `"${specifier}"`))]);
}

function abridged(items: readonly string[]): string {
  return items.length > 4 ? `${items.slice(0, 3).join(", ")} and ${items.length - 3} more` : items.join(", ");
}
