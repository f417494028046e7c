import { readTopLevel } from "../../scan/parse/top-level.js";
import { applyEdits } from "../change.js";
import { definesJsDocTypes } from "./jsdoc-types.js";
import { MOVED } from "./load-order.js";
import { editorOf, exportEdits, isBare, marksTypes, type Move, specifierFor } from "./move.js";

/** Next.js reads these exports from the text of a route's file, and does not follow a re-export. */
const ROUTE_SETTING =
  /(?:^|\/)(?:app\/(?:.*\/)?(?:page|layout|route)|pages\/.*|middleware|proxy)\.\w+#(?:config|dynamic(?:Params)?|fetchCache|maxDuration|preferredRegion|revalidate|runtime)$/;

/** The text of the file that the declarations leave. It goes on exporting the names in `stillExported`. */
export function editSource(move: Move, stillExported: ReadonlySet<string>): string {
  const { source, target, selection, keepsLoading } = move;
  const { moved, staying, names, needs, stillUsed } = selection;
  const { text, statements } = source.syntax;
  const setting = [...stillExported].find((name) => ROUTE_SETTING.test(`${source.file}#${name}`));
  if (setting !== undefined)
    throw source.refusal(
      "unsupported-declaration",
      `The framework reads '${setting}' from the text of this file, so it must stay here.`,
    );
  const editor = editorOf(move, source);
  for (const each of moved) editor.removeCode(each);
  for (const { statement, name } of source.listedExports)
    if (names.has(name.name)) editor.remove(statement, [name]);

  const mentioned = new Set([...needs.keys(), ...moved.flatMap((each) => source.namesInJsDoc(each))]);
  for (const statement of statements.filter(({ keyword }) => keyword === "import")) {
    const unused = statement.names.filter(({ alias }) => mentioned.has(alias) && !stillUsed.has(alias));
    const asTypes = statement.names.filter(
      ({ alias, isType }) => !isType && needs.get(alias) === "value" && stillUsed.get(alias) === "type",
    );
    if (unused.length > 0) editor.remove(statement, unused);
    if (asTypes.length > 0 && marksTypes(source)) editor.markAsType(statement, asTypes);
    const [file, { specifier = "" }] = [source.targetOf(statement), statement];
    const hasValueLeft = statement.names.some(({ alias }) => stillUsed.get(alias) === "value");
    if (unused.length + asTypes.length > 0 && !hasValueLeft && file !== undefined && keepsLoading?.(file))
      editor.add({ keyword: "import", specifier, names: [] }, { near: statement, side: "after" });
    if (isBare(statement) && isEmptied(move)) editor.remove(statement);
  }

  const specifier = (): string => specifierFor(move, source, target.file);
  const last = statements.findLast(({ isAtTop }) => isAtTop);
  const placement = keepsLoading && last ? ({ near: last, side: "after" } as const) : {};
  const used = [...names].filter((name) => stillUsed.has(name));
  const imported = used.map((local) => {
    const isType = source.isTyped && (stillUsed.get(local) === "type" || source.isType(local));
    return { name: exportedNameOf(move, local), alias: local, isType };
  });
  const reexported = [...stillExported].map((alias) => {
    return {
      name: move.exports.get(alias) ?? alias,
      alias,
      isType: source.isType(source.exports().get(alias) ?? alias),
    };
  });
  if (imported.length > 0)
    editor.add({ keyword: "import", specifier: specifier(), names: imported }, placement);
  if (reexported.length > 0) editor.add({ keyword: "export", specifier: specifier(), names: reexported });
  if (
    keepsLoading?.(MOVED) &&
    move.side !== "after" &&
    [...imported, ...reexported].every(({ isType }) => isType)
  )
    editor.add({ keyword: "import", specifier: specifier(), names: [] }, placement);

  const exports = newlyExported(move).flatMap((name) => exportEdits(source, name, name, editor.style));
  // A new import and a new `export` keyword may go in at the same place, and the import comes first.
  const result = applyEdits(text, [...editor.edits(), ...exports]);
  // Without any import or export, TypeScript would take the file for a global script.
  if (staying.some(({ exported }) => exported) || exports.length > 0) return result;
  if (readTopLevel(source.file, result).statements.length > 0) return result;
  const { lineBreak, semicolons } = editor.style;
  return [result.trimEnd(), `export {}${semicolons ? ";" : ""}${lineBreak}`]
    .filter(Boolean)
    .join(lineBreak.repeat(2));
}

/** The private names of the source that the moved code will have to import. */
export function newlyExported({ source, selection }: Move): string[] {
  const exported = new Set(source.exports().values());
  return [...selection.needs.keys()].filter((name) => source.declares(name) && !exported.has(name));
}

/** The name under which the target exports a moved declaration, by its local name. */
export function exportedNameOf({ source, exports }: Move, local: string): string {
  const names = [...exports].flatMap(([old, now]) => (source.exports().get(old) === local ? now : []));
  return names.includes(local) ? local : (names[0] ?? local);
}

/** Whether no code and no export of the source is left. */
export function isEmptied({ source, selection }: Pick<Move, "source" | "selection">): boolean {
  const exportsMore = source.syntax.statements.some(
    ({ keyword, specifier, names }) =>
      keyword === "export" &&
      (specifier !== undefined || names.some(({ name }) => !selection.names.has(name))),
  );
  return selection.staying.length === 0 && !exportsMore && !definesJsDocTypes(source);
}
