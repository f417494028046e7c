import type { Declarations } from "../source-facts.js";
import type { ParsedClass } from "../parse/parsed-file.js";
import type { OutlineAccess } from "./outline-access.js";

interface Located {
  readonly file: string;
  readonly declaration: ParsedClass;
}

/** A file's declarations, with each class's bases followed through the project. */
export function declarationsIn(access: OutlineAccess, file: string): Declarations {
  const { directives = [], classes = [], functions = [] } = access.outlineOf(file) ?? {};
  return {
    directives,
    functions,
    classes: classes.map((declaration) => {
      const { name, exported, line, column, implements: interfaces, decorators, methods } = declaration;
      const bases = basesOf(access, { file, declaration });
      return { name, exported, line, column, extends: bases, implements: interfaces, decorators, methods };
    }),
  };
}

function basesOf(access: OutlineAccess, start: Located): string[] {
  const names: string[] = [];
  const seen = new Set<ParsedClass>([start.declaration]);
  for (let current: Located | undefined = start; current?.declaration.base;) {
    const written: string = current.declaration.base.name;
    current = baseOf(access, current);
    if (current && seen.has(current.declaration)) break;
    // A class that a barrel renames is known by both names.
    names.push(written);
    if (current && current.declaration.name !== "default") names.push(current.declaration.name);
    if (current) seen.add(current.declaration);
  }
  return [...new Set(names)];
}

function baseOf(access: OutlineAccess, { file, declaration }: Located): Located | undefined {
  const { base } = declaration;
  if (base?.from) return exportedClass(access, access.filesImportedAt(file, base.from), base.from.imported);
  const local = access
    .outlineOf(file)
    ?.classes.find((other) => other !== declaration && other.name === base?.name);
  return local && { file, declaration: local };
}

function exportedClass(
  access: OutlineAccess,
  files: readonly string[],
  exported: string,
): Located | undefined {
  const pending = files.map((file) => ({ file, name: exported }));
  const seen = new Set<string>();
  for (const { file, name } of pending) {
    const outline = access.outlineOf(file);
    if (!outline || seen.has(`${name} ${file}`)) continue;
    seen.add(`${name} ${file}`);
    const declaration = outline.classes.find(({ exportedAs }) => exportedAs.includes(name));
    if (declaration) return { file, declaration };
    const { declared, reexports } = outline.exports;
    const named = reexports.filter((reexport) => reexport.exported === name);
    const mayBeStarred = named.length === 0 && name !== "default" && !declared.includes(name);
    for (const reexport of mayBeStarred ? reexports.filter((it) => it.exported === "*") : named) {
      const next = mayBeStarred ? name : reexport.imported;
      for (const other of access.filesImportedAt(file, reexport)) pending.push({ file: other, name: next });
    }
  }
  return undefined;
}
