import { entry } from "../../base/collections.js";
import { createField, type Field } from "../../config/fields/field.js";
import { splitAtCommas, unquote } from "../../base/value-syntax.js";
import { type NamePattern, namePatterns, unmetPatterns } from "../../config/fields/name-patterns.js";
import type { Project } from "../../select/project.js";
import { isNegated } from "../../select/expression.js";
import { modulesOf } from "../../select/units.js";

/** Names that `expose` allows: to one importer, or to everyone if it has none. */
export interface Grant {
  readonly importer: string | undefined;
  readonly patterns: readonly NamePattern[];
}

/** The name that `import * as` and `export *` take. */
export const EVERYTHING = "*";

/** Reads one line of `expose`. All the names after an arrow belong to its importer, even those after a comma. */
export const grantsField: Field<readonly Grant[]> = createField<readonly Grant[], undefined>(
  undefined,
  ({ lines, line }, context) => {
    const reject = (message: string): [] => {
      context.report({ message, severity: "error" }, line);
      return [];
    };
    let importer: string | undefined;
    return splitAtCommas(lines[0]?.text ?? "").flatMap((item) => {
      const sides = item.split("->").map((side) => unquote(side.trim()));
      if (sides.length > 2 || sides.includes("") || (sides.length === 2 && isNegated(item)))
        return reject(`'${item}' needs the form 'name' or 'importer -> name', on one line.`);
      const text = sides.at(-1) ?? "";
      if (/^!?[^/!].*\//.test(text))
        return reject(`'${text}' is no exported name. To give names to it, write '${text} -> name'.`);
      if (sides.length === 2) {
        importer = sides[0] ?? "";
        const diagnosis = context.project?.diagnose(importer, { projectOnly: true });
        if (diagnosis) context.report(diagnosis, line);
      }
      const patterns = namePatterns().read({ line, lines: [{ text, line }], isList: false }, context) ?? [];
      return [{ importer, patterns }];
    });
  },
);

/** Returns a function that tells whether an importer may take a name. */
export function createNameCheck(
  project: Project,
  grants: readonly Grant[],
  exclusive: readonly string[],
): (importer: string, name: string) => boolean {
  const patternsFor = (importer: string | undefined): NamePattern[] =>
    grants.filter((grant) => grant.importer === importer).flatMap(({ patterns }) => patterns);
  const forAll = patternsFor(undefined);
  const forSome = [...new Set(grants.flatMap(({ importer }) => importer ?? []))].map((importer) => ({
    modules: modulesOf(project.selectUnits(importer)),
    patterns: patternsFor(importer),
  }));
  const restricted = modulesOf(project.selectUnits(exclusive));
  const reserved = forSome.flatMap(({ patterns }) => patterns.filter(({ negated }) => !negated));

  // `admin -> write*` takes those names out of a wider `*`, but `admin -> *` takes nothing out of `read*`.
  const isReservedFrom = (wide: NamePattern, name: string): boolean =>
    reserved.some((own) => own.matches(name) && own.text !== wide.text && wide.matches(own.text));
  const isPublic = (name: string): boolean => {
    const open = forAll.filter((pattern) => pattern.negated || pattern.matches(name));
    const wanted = open.filter(({ negated }) => !negated);
    return gives(forAll, name) && !(wanted.length > 0 && wanted.every((wide) => isReservedFrom(wide, name)));
  };
  const known = new Map<string, boolean>();
  return (importer, name) =>
    forSome.some(({ modules, patterns }) => modules.has(importer) && gives(patterns, name)) ||
    (!restricted.has(importer) && entry(known, name, () => isPublic(name)));
}

function gives(patterns: readonly NamePattern[], name: string): boolean {
  if (name === EVERYTHING) return patterns.some(({ text, negated }) => text === EVERYTHING && !negated);
  return patterns.length > 0 && unmetPatterns(patterns, [name]).length === 0;
}
