import type { Diagnostic } from "../../base/diagnostic.js";
import { splitPackageSpecifier } from "../layout/package-files.js";
import type { UnresolvedImport } from "../scan.js";
import { moduleNameOf } from "../source-files.js";

/** A warning for each import that leads nowhere, and one for all those of generated or native files. */
export function unresolvedWarnings(imports: readonly UnresolvedImport[]): Diagnostic[] {
  const ordinary = imports.filter(({ isGenerated }) => !isGenerated);
  return [
    ...ordinary.flatMap((each) =>
      warnOnce("unresolved-import", [each], (name) => [
        `Cannot resolve ${name}, so it is not checked.`,
        each.specifier.startsWith(".") ? "" : "If it is a bundler's alias, list it under aliases.",
      ]),
    ),
    ...warnOnce(
      "unresolved-import",
      imports.filter(({ isGenerated }) => isGenerated),
      (name) => [
        `Cannot resolve ${name}, so it is not checked. It seems to be a generated or native file.`,
        "Build such files before the check, or list their paths under exclude.",
      ],
    ),
  ];
}

/** One warning for all the undeclared packages that have the name of a project's file. */
export function namesakeWarning(
  imports: readonly UnresolvedImport[],
  files: readonly string[],
): Diagnostic[] {
  return warnOnce("package-or-file", imports, (name, { file, specifier }) => {
    const ending = `/${moduleNameOf(specifier)}`;
    const [namesake] = files
      .filter((each) => each !== file && `/${moduleNameOf(each)}`.endsWith(ending))
      .sort((a, b) => a.split("/").length - b.split("/").length);
    const start = namesake === undefined ? "FOLDER/" : moduleNameOf(namesake).slice(0, 1 - ending.length);
    return [
      `${name} is checked as a package, but no package.json declares it, and it may mean ${namesake ?? "a file of the project"}.`,
      `Declare the package, or add this under [importlinter]: aliases = * -> ${start}*`,
    ];
  });
}

/** One warning for all the imports of local dependencies that are not found. */
export function missingLocalWarning(imports: readonly UnresolvedImport[]): Diagnostic[] {
  return warnOnce(
    "missing-local-package",
    imports,
    (name) => [
      `${name} is declared as a package of this project, but none has that name, so it is checked as an external one.`,
      "List its folder among the workspaces or under root_packages, or correct the dependency in package.json.",
    ],
    (specifier) => splitPackageSpecifier(specifier).name,
  );
}

/** A warning at the first import, which names a few of the others between its problem and its advice. */
function warnOnce(
  code: string,
  imports: readonly UnresolvedImport[],
  describe: (quotedName: string, first: UnresolvedImport) => [problem: string, advice: string],
  nameOf = (specifier: string): string => specifier,
): Diagnostic[] {
  const [first] = imports;
  if (!first) return [];
  const [name = "", ...others] = new Set(imports.map(({ specifier }) => `"${nameOf(specifier)}"`));
  const [problem, advice] = describe(name, first);
  const shown = [...others.slice(0, 3), ...(others.length > 3 ? [`${others.length - 3} more`] : [])];
  const rest = others.length > 0 ? `The same holds for ${shown.join(", ")}.` : "";
  const message = [problem, rest, advice].filter(Boolean).join(" ");
  return [{ code, file: first.file, line: first.line, item: first.specifier, message }];
}
