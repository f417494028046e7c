import path from "node:path";
import { at, groupBy } from "../../base/collections.js";
import { placeKey } from "../../base/report.js";
import type { Session } from "../../engine/session.js";
import { readTextOrEmpty } from "../../fs/file-system.js";
import { isWithin } from "../../graph/hierarchy.js";
import { importsAt, rowsFrom, rowsTo } from "../../graph/store.js";
import { folderOf, isRelativeSpecifier } from "../../scan/disk/paths.js";
import { moduleNameOf, withoutScriptExtension } from "../../scan/source-files.js";
import type { ImportDetails } from "../../graph/types.js";
import type { Move } from "./move.js";

/** An import that a move touches, at either end. */
export interface TouchedImport {
  readonly details: ImportDetails;
  /** The file that it must lead to afterwards. Nothing, for a package or a glob. */
  readonly target: string | undefined;
  /** Ways to write it afterwards, the most like the old one first. The last needs no settings. */
  readonly specifiers: readonly string[];
}

export function touchedImports({ scan }: Session, move: Move): TouchedImport[] {
  const { store } = scan;
  const rows = [...move.files.keys()].flatMap((file) => {
    const module = scan.files.get(file) ?? (store.ids.has(file) ? file : moduleNameOf(file));
    return [...rowsFrom(store, module), ...rowsTo(store, module)];
  });
  const statements = groupBy(importsAt(store, new Set(rows)), placeKey);
  return Array.from(statements.values(), (all) => {
    const details = at(all, 0);
    const isGlob = all.length > 1 || details.specifier.includes("*");
    const old = isGlob ? undefined : store.modules[store.ids.get(details.imported) ?? -1]?.file;
    const target = old === undefined ? undefined : (move.files.get(old) ?? old);
    return { details, target, specifiers: [...new Set(spellings(details, old, move))] };
  });
}

function spellings({ file, specifier }: ImportDetails, old: string | undefined, move: Move): string[] {
  const [, written = "", query = ""] = /^(.[^?]*)(.*)$/s.exec(specifier) ?? [];
  const moved = (name: string): string =>
    isWithin(name, move.from) ? move.to + name.slice(move.from.length) : name;
  const fromImporter = (name: string): string => {
    const way = path.posix.relative(folderOf(moved(file)), name);
    return isRelativeSpecifier(way) ? way : `./${way}`;
  };
  const meant = isRelativeSpecifier(written) ? path.posix.join(folderOf(file), written) : undefined;
  if (old === undefined) return [meant === undefined ? specifier : fromImporter(moved(meant)) + query];

  // As it names the file now: by its folder, without an extension, or with one, which may be `.js` for `.ts`.
  const extension = written.slice(withoutScriptExtension(written).length);
  const named = (target: string): string =>
    extension === "" && !/(?:^|\/)index$/.test(written)
      ? moduleNameOf(target)
      : withoutScriptExtension(target) + extension;
  const relative = [fromImporter(named(moved(old))), fromImporter(moved(old))];
  const likeOld =
    meant === undefined ? [written, ...withSameAlias(written, named(old), named(moved(old)))] : [];
  return [...likeOld, ...relative].map((each) => each + query);
}

/** `@/data/users` for `src/data/users` shows that `@/` stands for `src/`. */
function withSameAlias(written: string, before: string, after: string): string[] {
  const [alias, folder] = [written.split("/"), before.split("/")];
  const spelt: string[] = [];
  while (alias.length > 0 && alias.at(-1) === folder.at(-1)) {
    alias.pop();
    folder.pop();
    const prefix = folder.map((part) => `${part}/`).join("");
    if (after.startsWith(prefix)) spelt.push([...alias, after.slice(prefix.length)].join("/"));
  }
  return spelt;
}

/** The file's text with other specifiers. Lines keep their numbers. */
export function rewritten(
  { scan, files, root }: Session,
  file: string,
  edits: readonly { details: ImportDetails; specifier: string }[],
): string {
  const text = readTextOrEmpty(files, path.join(root, file));
  const lines = text.split(/(?<=\n|\r(?!\n)|[\u2028\u2029])/);
  const placed = edits.flatMap((edit) => {
    const range = scan.rangesOf(edit.details)?.specifier;
    return range && range.line === range.endLine ? { ...edit, range } : [];
  });
  for (const { details, specifier, range } of placed.sort((a, b) => b.range.column - a.range.column)) {
    const line = lines[range.line - 1] ?? "";
    const [start, end] = [range.column - 1, range.endColumn - 1];
    const literal = line.slice(start, end);
    const escaped = specifier.replaceAll(literal.charAt(0), (quote) =>
      /["'`]/.test(quote) ? `\\${quote}` : quote,
    );
    lines[range.line - 1] =
      line.slice(0, start) + literal.replace(details.specifier, () => escaped) + line.slice(end);
  }
  return lines.join("");
}
