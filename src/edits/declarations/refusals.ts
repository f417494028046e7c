/** The checks that need no edit to be worked out first. Each throws a `UserError` with the reason and a way out. */
import { originsOf } from "../../declarations/origins.js";
import { exists } from "../../fs/file-system.js";
import { importsAt, rowsTo } from "../../graph/store.js";
import { folderOf } from "../../scan/disk/paths.js";
import { PlatformVariants } from "../../scan/resolve/platform-variants.js";
import { isDeclarationFile, withoutScriptExtension } from "../../scan/source-files.js";
import type { EditedProject } from "../edited-project.js";
import { findSpecifiers } from "../specifiers/find-specifiers.js";
import type { Move } from "./move.js";
import { assignmentAcross, isMoved, type Selection } from "./selection.js";
import type { SourceModule } from "./source-module.js";

/** The globals through which code reaches the browser or the process. */
export const HOST_GLOBAL =
  /^(?:window|document|navigator|location|self|globalThis|global|process|console|customElements|(?:local|session)Storage|Reflect)$/;

/** Whether declarations can be moved into or out of a file at all. */
export function assertMovable(project: EditedProject, module: SourceModule): void {
  const { file, syntax } = module;
  const refuse = (message: string): Error => module.refusal("unsupported-file", message);
  if (!/\.(?:[jt]sx?|m[jt]s|cts)$/.test(file) || isDeclarationFile(file))
    throw refuse(
      "Declarations can only move between ES modules, in files such as .ts, .tsx, .js and .mjs. Move the whole file instead.",
    );
  if (syntax.hasErrors)
    throw module.refusal("syntax-error", "This file has a syntax error. Correct that first.");
  const isModule = syntax.statements.length > 0 || module.code.some(({ exported }) => exported);
  const usesCommonJs = /^\s*(?:module\.exports\b|exports\.\w+\s*=|export\s*=)/m.test(syntax.text);
  if (usesCommonJs || (!isModule && module.code.length > 0))
    throw refuse(
      "This file is no ES module, so it cannot import or export a declaration. Give it import and export statements first.",
    );
  const typings = file.replace(/\.(m?)jsx?$/, ".d.$1ts");
  const [twin] =
    typings !== file && exists(project.files, project.absolute(typings))
      ? [typings]
      : new PlatformVariants(project.layout().disk).beside(
          file,
          "",
          withoutScriptExtension(file).replace(/\.\w+$/, ""),
        );
  if (twin)
    throw refuse(
      `${twin} must export the same names as this file, and would not follow. Move the whole file instead.`,
    );
}

/** Whether the selected code means the same in the target as it does where it is. */
export function assertFits(source: SourceModule, target: SourceModule, selection: Selection): void {
  const { moved, needs } = selection;
  const assignment = assignmentAcross(source, selection);
  if (assignment) {
    const message = `'${assignment.name}' is assigned here, and an import cannot be assigned. Move it together with all the code that assigns it.`;
    throw source.refusal("assigned-variable", message, assignment.start);
  }
  // TypeScript takes `f.a = 1` for a declaration only in the file of `f`.
  const property = selection.staying
    .flatMap(({ uses }) => uses)
    .find(
      ({ name, isAtLoad, member }) =>
        isAtLoad &&
        member?.end !== undefined &&
        moved.some((each) => each.isFunction && each.names.includes(name)) &&
        /^\s*=(?!=)/.test(source.syntax.text.slice(member.end)),
    );
  if (property)
    throw source.refusal(
      "unsupported-declaration",
      `This declares a property of '${property.name}', and would stay behind. Make it a statement of its own at the top level first.`,
      property.start,
    );
  const hoisted = moved.find(({ kind, names }) => kind === "statement" && names.length > 0);
  if (hoisted)
    throw source.refusal(
      "unsupported-declaration",
      "This statement declares a var inside a block. Declare it by itself first.",
      hoisted.code.start,
    );
  for (const [name, as] of [
    ...needs,
    ...[...selection.stillUsed].filter(([name]) => selection.names.has(name)),
  ]) {
    const ambient = source.statementsOf(name).find(({ kind, exported }) => kind === "ambient" && !exported);
    if (ambient && as === "value")
      throw source.refusal(
        "unsupported-declaration",
        `Both files would need this declare of '${name}', which cannot be imported. Make it a global in a .d.ts file first.`,
        ambient.code.start,
      );
    const [declaration] = source.statementsOf(name);
    if (declaration && source.imports.has(name))
      throw source.refusal(
        "name-clash",
        `'${name}' is both an imported type and a value of this file. Rename one of the two first.`,
        declaration.code.start,
      );
    if (declaration && name === "require" && folderOf(source.file) !== folderOf(target.file))
      throw source.refusal(
        "unsupported-declaration",
        "Both files would use this require, which resolves paths from one folder. Choose a file in the same folder.",
        declaration.code.start,
      );
  }

  const hasJsx = moved.some((each) => each.hasJsx);
  const extension = (module: SourceModule): string => module.file.slice(module.file.lastIndexOf("."));
  const takesJsx = target.file.endsWith("x") || extension(target) === extension(source);
  if (source.isTyped !== target.isTyped || (hasJsx && !takesJsx))
    throw target.refusal(
      "wrong-extension",
      `The code of ${source.file} cannot stand in a ${extension(target)} file. Choose a ${extension(source)} file.`,
    );
  const glob = findSpecifiers(source.file, source.syntax.text).find(
    (each) => each.patterns && isMoved(selection, each),
  );
  if (glob && folderOf(source.file) !== folderOf(target.file))
    throw source.refusal(
      "unsupported-declaration",
      "This pattern is relative to the file's folder. Choose a file in the same folder.",
      glob.start,
    );

  if (target.syntax.text.trim() === "") return;
  const lacking = directivesFor(source, selection).find(
    (each) => each !== "use strict" && !target.syntax.directives.includes(each),
  );
  const extra = target.syntax.directives.find(
    (each) => each !== "use strict" && !source.syntax.directives.includes(each),
  );
  const [pragma, targetPragma] = [source, target].map(
    ({ syntax }) => syntax.text.match(/@jsx\w*\s+[\w@/.-]+/g)?.join() ?? "",
  );
  const difference =
    lacking ??
    (hasValues(selection) ? extra : undefined) ??
    (hasJsx && pragma !== targetPragma ? "@jsx" : undefined);
  if (difference !== undefined)
    throw target.refusal(
      "directive-mismatch",
      `This file and ${source.file} differ in "${difference}", which changes what the code means. Choose a new file.`,
    );
}

/** The directives of its old file that the moved code needs. Types, plain data and pure functions need no `use client`. */
export function directivesFor(source: SourceModule, selection: Selection): readonly string[] {
  const { moved, needs, names } = selection;
  if (!hasValues(selection)) return [];
  const words = [...names, ...moved.flatMap(({ uses }) => uses.map(({ member }) => member?.name ?? ""))];
  const imported = [...needs].flatMap(([name, as]) => (as === "value" ? name : []));
  const needsClient =
    moved.some(({ hasJsx }) => hasJsx) ||
    [...words, ...imported].some((name) => /^(?:use[A-Z]|createContext$)/.test(name)) ||
    imported.some(
      (name) =>
        (HOST_GLOBAL.test(name) && !/^(?:console|process)$/.test(name)) ||
        source.imports.has(name) ||
        source.declares(name),
    );
  return source.syntax.directives.filter((each) => each !== "use client" || needsClient);
}

export function hasValues({ moved }: Selection): boolean {
  return moved.some(({ kind, subject }) => kind !== "type" && subject === undefined);
}

/** A file that starts to export a name must not export it already, and nor must a barrel that passes all of it on. */
export function assertNotExported(move: Move, module: SourceModule, name: string): void {
  const { scan, source, selection } = move;
  if (module.syntax.directives.includes("use server") && !move.exports.has(name))
    throw module.refusal(
      "directive-mismatch",
      `Exporting '${name}' from a "use server" file would make it a server action. Move it to a plain file first.`,
    );
  const files = new Set([module.file]);
  for (const file of files) {
    const other = originsOf(scan, file, name).find(
      (each) =>
        each.kind !== "unknown" &&
        !(each.file === source.file && selection.names.has(each.local ?? "default")),
    );
    const isNamedThere = scan.tableOf(file)?.exports.some(({ exported }) => exported === name);
    if (file !== module.file && isNamedThere) continue;
    if (
      other ??
      (file === module.file &&
        module.exports().has(name) &&
        !module.imports.has(module.exports().get(name) ?? ""))
    )
      throw module.refusal(
        "name-clash",
        `This file would export '${name}', but ${file === module.file ? "it" : `${file}, which passes its exports on,`} already exports another '${name}'. Rename one of the two, or choose another file.`,
      );
    if (name === "default") return;
    for (const { file: importer, names, line } of importsAt(
      scan.store,
      rowsTo(scan.store, scan.files.get(file)),
    ))
      if (
        names.includes("*") &&
        scan
          .tableOf(importer)
          ?.exports.some((each) => each.exported === "*" && "line" in each && each.line === line)
      )
        files.add(importer);
  }
}
