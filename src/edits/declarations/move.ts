import { originsOf } from "../../declarations/origins.js";
import { folderOf } from "../../scan/disk/paths.js";
import type { ModuleStatement } from "../../scan/parse/module-syntax.js";
import type { Scan } from "../../scan/scan.js";
import { moduleNameOf, withoutScriptExtension } from "../../scan/source-files.js";
import type { TextEdit } from "../change.js";
import type { EditedProject } from "../edited-project.js";
import { ImportEditor } from "../imports/import-editor.js";
import { type CodeStyle, printStatement } from "../imports/print-statement.js";
import { isRelativePath, pathLike } from "../specifiers/relative-paths.js";
import { type Example, writeSpecifier } from "../specifiers/write-specifier.js";
import type { Selection } from "./selection.js";
import type { ListedName, SourceModule } from "./source-module.js";

/** A move of declarations from one file to another, as all the files that it edits see it. */
export interface Move {
  /** The project before the move, except that a new target is there already, and empty. */
  readonly project: EditedProject;
  readonly scan: Scan;
  readonly source: SourceModule;
  readonly target: SourceModule;
  readonly selection: Selection;
  /** For each name under which the source exported moved code, the name under which the target will. */
  readonly exports: ReadonlyMap<string, string>;
  /** When the moved code must run, compared with the code that stays. It is `undefined` if that does not matter. */
  readonly side: "before" | "after" | undefined;
  /** Whether an import of this file must stay for its side effects. It is `undefined` if no side effect is at stake. */
  readonly keepsLoading: ((file: string) => boolean) | undefined;
}

export function editorOf(
  { project }: Pick<Move, "project">,
  module: SourceModule,
  fallback?: CodeStyle,
): ImportEditor {
  if (module.syntax.hasErrors)
    throw module.refusal(
      "syntax-error",
      "This file would have to be edited, but has a syntax error. Correct that first.",
    );
  return new ImportEditor(project.files, project.absolute(module.file), module.syntax, fallback);
}

/** How one file names another: as it does already, or else in the style of the example. */
export function specifierFor(
  { project, source }: Move,
  importer: SourceModule,
  file: string,
  example?: Example,
): string {
  const isPlain = !example?.specifier.includes("?");
  const existing = importer.syntax.statements.find(
    (each) => !each.specifier?.includes("?") && importer.targetOf(each) === file,
  );
  const specifier =
    (isPlain ? existing?.specifier : undefined) ??
    writeSpecifier(project, importer.file, file, example ?? siblingExample(source, importer.file, file));
  if (specifier === undefined)
    throw importer.refusal(
      "no-specifier",
      `This file would have to import ${file}, but no specifier leads there. Choose another target.`,
    );
  return specifier;
}

/** Two files in one folder name each other as the source names the files beside it. */
function siblingExample(source: SourceModule, importer: string, file: string): Example | undefined {
  if (folderOf(importer) !== folderOf(file)) return undefined;
  for (const statement of source.syntax.statements) {
    const [{ specifier = "" }, target = ""] = [statement, source.targetOf(statement)];
    const isPlain = withoutScriptExtension(target) !== target && !specifier.includes("?");
    if (isPlain && folderOf(moduleNameOf(target)) === folderOf(source.file))
      return { specifier, importer: source.file, target };
  }
  return undefined;
}

/** A specifier of the source, as the target must write it. `file` is where it leads, if that is in the project. */
export function respell(
  move: Move,
  written: Omit<Example, "importer" | "target">,
  file: string | undefined,
): string {
  const { project, source, target } = move;
  if (file !== undefined)
    return specifierFor(move, target, file, { ...written, importer: source.file, target: file });
  if (!isRelativePath(written)) return written.specifier;
  const meant = project.layout().disk.join(folderOf(source.file), written.specifier);
  return pathLike(project, written.specifier, folderOf(target.file), meant);
}

/** The declaration that an imported or re-exported name stands for, through any barrels. */
export function declarationOf(
  { scan, source, target }: Move,
  module: SourceModule,
  { statement, name }: ListedName,
): { file: string; local: string; exported: string } | undefined {
  const file = module.targetOf(statement);
  if (file === undefined || name.name === "*") return undefined;
  // These two may lie outside the scan.
  const home = [source, target].find((each) => each.file === file);
  const local = home?.exports().get(name.name);
  if (local !== undefined && home?.declares(local)) return { file, local, exported: name.name };
  const [origin] = originsOf(scan, file, name.name);
  return origin?.kind === "declaration" ? { ...origin, local: origin.local ?? "default" } : undefined;
}

/** Edits that export a declaration. A list is added where the keyword would not do, or would make a line too long. */
export function exportEdits(
  module: SourceModule,
  local: string,
  alias: string,
  style: CodeStyle,
): TextEdit[] {
  const { text } = module.syntax;
  const all = module.statementsOf(local);
  const declarations = all.filter(({ names }) => names.length > 0);
  const hasRoom = (offset: number): boolean => {
    const line = /.*/.exec(text.slice(text.lastIndexOf("\n", offset) + 1))?.[0] ?? "";
    return line.length + "export ".length <= (style.width ?? Infinity);
  };
  if (
    local === alias &&
    declarations.every(
      (each) => !each.exported && each.names.length === 1 && hasRoom(each.exportKeywords.start),
    )
  )
    return declarations.map(({ exportKeywords }) => ({ ...exportKeywords, text: "export " }));
  const end = declarations.at(-1)?.end ?? 0;
  return [
    {
      start: end,
      end,
      text: style.lineBreak.repeat(2) + printExportList(local, alias, module.isType(local), style),
    },
  ];
}

export function printExportList(name: string, alias: string, isType: boolean, style: CodeStyle): string {
  const names = [{ name, alias, isType, inBraces: true }];
  const modifier = isType ? "type" : undefined;
  return printStatement(
    { keyword: "export", modifier, names, specifier: undefined, attributes: "", otherComments: [] },
    style,
  );
}

export function isBare({ keyword, names }: ModuleStatement): boolean {
  return keyword === "import" && names.length === 0;
}

export function marksTypes({ syntax }: SourceModule): boolean {
  return syntax.statements.some(({ names }) => names.some(({ isType }) => isType));
}
