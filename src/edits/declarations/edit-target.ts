import { originsOf } from "../../declarations/origins.js";
import { isWithin } from "../../graph/hierarchy.js";
import { baseName, folderOf } from "../../scan/disk/paths.js";
import type { CodeStatement, NameUse } from "../../scan/parse/top-level.js";
import { applyEdits, type TextEdit } from "../change.js";
import type { Addition, ImportEditor } from "../imports/import-editor.js";
import type { CodeStyle } from "../imports/print-statement.js";
import { semicolonBetween } from "../imports/removals.js";
import { findSpecifiers, replaceSpecifier } from "../specifiers/find-specifiers.js";
import { findComputedStarts, STYLE_SHEET } from "../specifiers/relative-paths.js";
import { exportedNameOf, isEmptied } from "./edit-source.js";
import { jsDocImports } from "./jsdoc-types.js";
import {
  declarationOf,
  editorOf,
  exportEdits,
  isBare,
  marksTypes,
  type Move,
  printExportList,
  respell,
  specifierFor,
} from "./move.js";
import { placeInTarget } from "./place-in-target.js";
import { directivesFor, hasValues, HOST_GLOBAL } from "./refusals.js";
import { isMoved } from "./selection.js";
import { type ListedName, ownersOf, type SourceModule } from "./source-module.js";

/** The comments at the top of a file that a new file for part of its code needs too. */
const SHARED_HEADER =
  /\bCopyright\b|SPDX-|@license|@(?:ts-(?:no)?check|flow|jsx\w*)\b|^\/\*\s*eslint|^\/\/\/\s*<reference (?:types|lib)/;
const LEADING_COMMENTS = /\/\*[^]*?\*\/|\/\/\/.*|(?:\/\/(?!\/).*\s*?\n)+/g;

/** The text of the file that the declarations arrive in. `runsFirst` says whether they come before some of its code. */
export function editTarget(move: Move): { text: string; runsFirst: boolean } {
  const { source, target, selection } = move;
  const editor = editorOf(move, target, editorOf(move, source).style);
  const { lineBreak, quote, semicolons } = editor.style;
  const own = dropImportsOfMoved(move, editor);
  const carried = carryImports(move, editor);
  const code = printMoved(
    move,
    [...carried, ...exportMoved(move, editor), ...respellInside(move)],
    editor.style,
  );
  const block = [jsDocImports(move, quote).join("\n"), code, ...own.exportLists]
    .filter(Boolean)
    .join("\n\n")
    .replace(/\r\n?|\n/g, lineBreak);

  const next = placeInTarget(move, own.localNames);
  const edits = [...own.edits, ...editor.edits()];
  if (next) {
    const semicolon = semicolonBetween(block, target.syntax.text.slice(next.start), editor.style);
    const insertion = { start: next.start, end: next.start, text: block + lineBreak.repeat(2) + semicolon };
    return {
      text: applyEdits(target.syntax.text, [
        ...edits.filter(({ end }) => end <= next.start),
        insertion,
        ...edits.filter(({ end }) => end > next.start),
      ]),
      runsFirst: true,
    };
  }
  const isNew = target.syntax.text.trim() === "";
  const top = source.syntax.text.slice(
    0,
    Math.min(...source.syntax.scripts.map(({ importsStart }) => importsStart)),
  );
  const header = (top.match(LEADING_COMMENTS) ?? [])
    .filter((each) => SHARED_HEADER.test(each))
    .map((each) => each.trimEnd());
  const directives = directivesFor(source, selection).map(
    (each) => quote + each + quote + (semicolons ? ";" : ""),
  );
  const start = isNew ? [header.join(lineBreak), directives.join(lineBreak)] : [];
  const parts = [...start, applyEdits(target.syntax.text, edits).trimEnd(), block];
  return { text: parts.filter(Boolean).join(lineBreak.repeat(2)) + lineBreak, runsFirst: false };
}

/** The target stops importing what it is about to declare. `localNames` are the names under which its code uses that. */
function dropImportsOfMoved(move: Move, editor: ImportEditor) {
  const { source, target, selection } = move;
  const edits: TextEdit[] = [];
  const exportLists: string[] = [];
  const localNames = new Set<string>();
  const movedLocalOf = (listed: ListedName): string | undefined => {
    const origin = declarationOf(move, target, listed);
    return origin?.file === source.file && selection.names.has(origin.local) ? origin.local : undefined;
  };
  const exportsAgain = (listed: ListedName, local: string): void => {
    editor.remove(listed.statement, [listed.name]);
    const { alias } = listed.name;
    if (![...move.exports.values()].includes(alias))
      exportLists.push(printExportList(local, alias, source.isType(local), editor.style));
  };
  for (const statement of target.syntax.statements)
    for (const name of statement.names) {
      const local = movedLocalOf({ statement, name });
      if (local !== undefined && statement.keyword === "export") exportsAgain({ statement, name }, local);
      else if (local !== undefined) {
        editor.remove(statement, [name]);
        localNames.add(name.alias);
        edits.push(...renameUses(target, target.code, name.alias, local));
        for (const each of target.listedExports) if (each.name.name === name.alias) exportsAgain(each, local);
      } else if (
        statement.keyword === "import" &&
        name.name === "*" &&
        target.targetOf(statement) === source.file
      ) {
        const uses = usesOf(target.code, name.alias);
        const ofMoved = uses.filter(({ member }) => member && move.exports.has(member.name));
        edits.push(...ofMoved.map((use) => replaceMember(target, use, source)));
        if (ofMoved.length > 0) localNames.add(name.alias);
        if (ofMoved.length > 0 && ofMoved.length === uses.length) editor.remove(statement, [name]);
      }
    }
  for (const name of selection.names) {
    const imported = target.imports.get(name);
    if (name !== "default" && (!imported || movedLocalOf(imported) !== name)) assertFree(move, name);
  }
  return { edits, exportLists, localNames };
}

/** Gives the target the imports that the moved code needs. The edits are to the moved code, where a name must change. */
function carryImports(move: Move, editor: ImportEditor): TextEdit[] {
  const { source, target, selection } = move;
  const { moved, needs } = selection;
  const { text } = source.syntax;
  const edits: TextEdit[] = [];
  const mayMark = (name: string): boolean =>
    source.isTyped && needs.get(name) === "type" && (marksTypes(source) || marksTypes(target));
  const add = (addition: Addition, file: string | undefined): void => {
    const names = addition.names.filter((name) => {
      const existing = target.imports.get(name.alias);
      if (!existing || !isSameImport(move, existing, name.name, file ?? addition.specifier))
        return (assertFree(move, name.alias), true);
      const { specifier = "" } = existing.statement;
      if (!name.isType)
        editor.add({ keyword: "import", specifier, names: [{ ...existing.name, isType: false }] });
      return false;
    });
    if (names.length > 0 || addition.names.length === 0) editor.add({ ...addition, names });
  };

  let previousEnd: number | undefined;
  for (const statement of source.syntax.statements.filter(({ keyword }) => keyword === "import")) {
    const { specifier = "", attributes, withPragmas, start } = statement;
    const file = source.targetOf(statement);
    const names = statement.names.flatMap((name) => {
      if (!needs.has(name.alias)) return [];
      const origin = declarationOf(move, source, { statement, name });
      const added = { ...name, isType: name.isType || mayMark(name.alias) };
      if (origin?.file === target.file) edits.push(...renameUses(source, moved, name.alias, origin.local));
      else if (file === target.file && name.name === "*")
        edits.push(...usesOf(moved, name.alias).map((use) => replaceMember(source, use, target)));
      else if (origin && file !== undefined && isBarrelAround(move, file))
        add(
          {
            keyword: "import",
            specifier: specifierFor(move, target, origin.file),
            names: [{ ...added, name: origin.exported }],
          },
          origin.file,
        );
      else return added;
      return [];
    });
    const isThere = target.syntax.statements.some(
      (each) => isBare(each) && (target.targetOf(each) ?? each.specifier) === (file ?? specifier),
    );
    if (
      isBare(statement)
        ? isThere || file === target.file || !needsBareImport(move, specifier)
        : names.length === 0
    )
      continue;
    // A file without imports also takes over the blank lines between groups of them.
    const startsGroup =
      target.syntax.statements.length === 0 && /\n\s*\n/.test(text.slice(previousEnd ?? start, start));
    const pragmas = text.slice(withPragmas.start, start).trim();
    const comments = [...(startsGroup ? [""] : []), ...(pragmas ? [pragmas] : [])];
    add(
      { keyword: "import", specifier: respell(move, { specifier }, file), attributes, names, comments },
      file,
    );
    previousEnd = statement.end;
  }

  const exported = [...source.exports()];
  for (const [alias, as] of needs) {
    if (source.declares(alias)) {
      const name =
        source.exports().get(alias) === alias
          ? alias
          : (exported.find(([, local]) => local === alias)?.[0] ?? alias);
      const isType = source.isTyped && (as === "type" || source.isType(alias));
      add(
        {
          keyword: "import",
          specifier: specifierFor(move, target, source.file),
          names: [{ name, alias, isType }],
        },
        source.file,
      );
    } else if (!source.imports.has(alias) && (target.declares(alias) || target.imports.has(alias)))
      throw target.refusal(
        "name-clash",
        `The moved code uses the global '${alias}', which this file's own '${alias}' would hide. Rename that, or choose another file.`,
      );
  }
  return edits;
}

function isSameImport(move: Move, existing: ListedName, name: string, from: string): boolean {
  const { statement } = existing;
  if ((move.target.targetOf(statement) ?? statement.specifier) === from)
    return (
      existing.name.name === name ||
      (from === "react" && [name, existing.name.name].sort().join() === "*,default")
    );
  const [origin] = originsOf(move.scan, from, name);
  const other = declarationOf(move, move.target, existing);
  return (
    origin?.kind === "declaration" &&
    origin.file === other?.file &&
    (origin.local ?? "default") === other.local
  );
}

/** The moved code enters the folder of a barrel that it imported from outside. Going through that would close a cycle. */
function isBarrelAround({ source, target }: Move, file: string): boolean {
  const folder = folderOf(file);
  return (
    file === target.file ||
    (baseName(file).startsWith("index.") && isWithin(target.file, folder) && !isWithin(source.file, folder))
  );
}

/** Markup needs its style sheet, and code that runs at load or reaches the host may need a polyfill. */
function needsBareImport(move: Move, specifier: string): boolean {
  const { moved } = move.selection;
  if (isEmptied(move)) return true;
  if (STYLE_SHEET.test(specifier)) return moved.some(({ hasJsx }) => hasJsx);
  const mayRelyOnIt = ({ name, access, isAtLoad }: NameUse): boolean =>
    HOST_GLOBAL.test(name) || (isAtLoad && access !== "read");
  return (
    hasValues(move.selection) &&
    (specifier.endsWith("-only") || moved.some(({ uses }) => uses.some(mayRelyOnIt)))
  );
}

function exportMoved(move: Move, { style }: ImportEditor): TextEdit[] {
  const { source, selection, exports } = move;
  const losesDefault = (exports.get("default") ?? "default") !== "default";
  return [...selection.names].flatMap((local) => {
    const statements = source.statementsOf(local);
    const isExported = (how: string): boolean =>
      statements.some((each) => each.exported === how && each.names.length > 0);
    const wanted = new Set(
      [...exports].flatMap(([old, now]) => (source.exports().get(old) === local ? now : [])),
    );
    if (selection.stillUsed.has(local)) wanted.add(exportedNameOf(move, local));
    if (isExported("named") || (isExported("default") && losesDefault)) wanted.delete(local);
    if (statements.some(({ exported }) => exported === "default")) wanted.delete("default");
    const keywords = statements.filter(
      ({ exported, names }) => losesDefault && exported === "default" && names.length > 0,
    );
    return [
      ...keywords.map(({ exportKeywords }) => ({ ...exportKeywords, text: "export " })),
      ...[...wanted].flatMap((alias) => exportEdits(source, local, alias, style)),
    ];
  });
}

/** The specifiers inside the moved code, such as that of an `import()` or a `templateUrl`. */
function respellInside(move: Move): TextEdit[] {
  const { project, source, selection } = move;
  const { text } = source.syntax;
  const specifiers = findSpecifiers(source.file, text).filter(
    (each) => !each.patterns && isMoved(selection, each),
  );
  return [
    ...specifiers.map((written) => {
      const file = project.resolve(source.file, written)?.find(({ kind }) => kind === "file")?.name;
      return replaceSpecifier(text, written, respell(move, written, file));
    }),
    ...findComputedStarts(text)
      .filter((each) => isMoved(selection, each))
      .map((each) => ({ ...each, text: respell(move, { specifier: each.text }, undefined) })),
  ];
}

/** Statements that stood together keep the gap between them. */
function printMoved(
  { source, selection, exports }: Move,
  edits: readonly TextEdit[],
  style: CodeStyle,
): string {
  const { text } = source.syntax;
  const isDropped = (each: CodeStatement): boolean =>
    each.exported === "default" && each.subject !== undefined && exports.get("default") !== "default";
  const printed = selection.moved
    .filter((each) => !isDropped(each))
    .map(({ start, end }, index, all) => {
      const own = edits.filter((edit) => start <= edit.start && edit.end <= end);
      const gap = text.slice(all[index - 1]?.end ?? start, start);
      const shifted = own.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start }));
      const code = applyEdits(text.slice(start, end), shifted);
      const before = text.slice(0, all[index - 1]?.code.end ?? 0);
      return (gap.trim() === "" ? gap : `\n\n${semicolonBetween(before, code, style)}`) + code;
    });
  return printed.join("");
}

function usesOf(code: readonly CodeStatement[], name: string): NameUse[] {
  return code.flatMap(({ uses }) => uses).filter((use) => use.name === name);
}

function renameUses(
  module: SourceModule,
  code: readonly CodeStatement[],
  from: string,
  to: string,
): TextEdit[] {
  return from === to
    ? []
    : usesOf(code, from).map((use) =>
        replaceUse(module, use, use.end, use.isShorthand ? `${from}: ` : "", to),
      );
}

/** `ns.a` becomes the local name that `a` has in its own file. */
function replaceMember(module: SourceModule, use: NameUse, home: SourceModule): TextEdit {
  return replaceUse(module, use, use.member?.end, "", home.exports().get(use.member?.name ?? ""));
}

/** The new name must not be one that an inner scope could hide, or one that JSX takes for an element of HTML. */
function replaceUse(
  module: SourceModule,
  use: NameUse,
  end: number | undefined,
  prefix: string,
  name = "default",
): TextEdit {
  const { text } = module.syntax;
  const statement = module.code.find((each) => each.start <= use.start && use.end <= each.end);
  const words =
    text.slice(statement?.code.start, statement?.code.end).match(/(?<![\w$]|[^.]\.)[\w$]+/g) ?? [];
  const isHidden =
    words.filter((word) => word === name).length > usesOf(statement ? [statement] : [], name).length;
  const isTag = statement?.hasJsx && /^[a-z]/.test(name) && text[use.start - 1] === "<";
  if (end === undefined || name === "default" || isHidden || isTag)
    throw module.refusal(
      "name-clash",
      `'${use.name}' cannot be rewritten here once both are in one file. Import the declaration by its own name first.`,
      use.start,
    );
  return { start: use.start, end, text: prefix + name };
}

function assertFree({ source, target }: Move, name: string): void {
  const taken =
    target.code.find((each) => ownersOf(each).includes(name)) ??
    target.imports.get(name)?.statement ??
    usesOf(target.code, name)[0];
  if (taken)
    throw target.refusal(
      "name-clash",
      `'${name}' means something else here than in ${source.file}. Rename one of the two, or choose another file.`,
      "code" in taken ? taken.code.start : taken.start,
    );
}
