// This folder has what several commands share. This file reads modules and paths from the command line.
// `breaking-imports.ts` and `architecture-marks.ts` say which imports break a contract.

import path from "node:path";
import { commonFolder, isWithin, parentOf, PROJECT_ROOT } from "../../graph/hierarchy.js";
import { isExternal } from "../../graph/store.js";
import { disk } from "../../fs/disk.js";
import { realPathOf } from "../../fs/file-system.js";
import { relativeName } from "../../base/native-paths.js";
import { type Diagnostic, UserError } from "../../base/diagnostic.js";
import type { Unit } from "../../select/project.js";
import { parseExpression } from "../../select/expression.js";
import { asPackage, PackageNames } from "../../select/package-names.js";
import { modulesOf, unionOf } from "../../select/units.js";
import { didYouMean, withSuggestion } from "../../base/wording.js";
import { isSourceFile } from "../../scan/source-files.js";
import type { Session } from "../../engine/session.js";

export interface ArgumentOptions {
  /** The argument must not name a package. */
  readonly projectOnly?: boolean;
  /** A package or an unscanned file that nothing imports is no mistake. It selects nothing. */
  readonly mayBeUnused?: boolean;
}

/** All that a command-line argument selects, with what is in it, as one unit. */
export function selectArgument(session: Session, text: string, options: ArgumentOptions = {}): Unit {
  const units = unitsOfArgument(session, text, options);
  const [first] = units;
  if (first && units.length === 1) return first;
  return { name: text, expression: text, ...unionOf(units) };
}

/** One unit for each module that an argument selects. It is first tried from the current folder. */
export function unitsOfArgument(
  session: Session,
  text: string,
  { projectOnly = false, mayBeUnused = false }: ArgumentOptions = {},
): readonly Unit[] {
  const { project } = session;
  if (parseExpression(text).negated)
    throw new UserError({
      code: "invalid-arguments",
      message: `'${text}' only takes modules out of a list. Name what you mean, without the '!'.`,
    });
  const { expression, within } = readArgument(session, text);
  const units = project.selectUnits(expression, { within });
  const diagnosis = project.diagnose(expression, { within, projectOnly, mustExist: !mayBeUnused });
  if (diagnosis && !mayBeUnused && !projectOnly && units.length === 0 && isKnownPackage(session, expression))
    throw new UserError({
      code: "missing-module",
      message: `No scanned file imports the package '${text}'.`,
    });
  if (diagnosis) {
    throw new UserError([diagnosis.suggestion ? diagnosis : withFileHint(session, text, diagnosis)]);
  }
  const own = projectOnly ? units.filter((unit) => !isPackage(session, unit)) : units;
  if (own.length === 0 && units.length > 0)
    throw new UserError({
      code: "invalid-arguments",
      message: `'${text}' is a package. Name a file or folder of the project.`,
    });
  if (own.length === 0 && !mayBeUnused)
    throw new UserError({ code: "empty-selection", message: `'${text}' selects no module.` });
  if (own.length === 0) refuseMisspeltPackage(session, expression);
  return own;
}

/** The one module to look into. By default the nearest folder that holds all that is scanned. */
export function folderArgument(session: Session, text: string | undefined): string {
  if (text === undefined) return commonFolder(session.scan.roots);
  const units = unitsOfArgument(session, text, { projectOnly: true });
  const [first, second] = units;
  if (!first || second || first.name.startsWith("$")) {
    const example = second?.name ?? parentOf([...modulesOf(units)][0] ?? "") ?? PROJECT_ROOT;
    throw new UserError({
      code: "ambiguous-name",
      message: `'${text}' stands for several modules. Name one, such as '${example}'.`,
    });
  }
  return session.scan.files.get(first.name) ?? first.name;
}

/** A path from the current folder as the project spells it. It need not exist. */
export function projectPathOf({ cwd, root }: Pick<Session, "cwd" | "root">, text: string): string {
  const absolute = path.resolve(cwd, text.replaceAll("\\", "/"));
  const plain = relativeName(root, absolute);
  if (isWithin(plain, PROJECT_ROOT)) return plain;
  // It may lead into the project through a link, as /tmp does on macOS.
  return relativeName(realPathOf(disk, root), realPathOf(disk, absolute));
}

function readArgument(session: Session, text: string): { expression: string; within?: string } {
  const { project } = session;
  const here = projectPathOf(session, ".");
  const { body, isPath, dotted, tag } = parseExpression(text);
  if (body === "" || tag !== undefined || (dotted && body.startsWith("$"))) return { expression: text };
  const isInside = isWithin(here, PROJECT_ROOT);
  const asPath = `./${projectPathOf(session, text)}`;
  if (path.isAbsolute(text) || (isPath && isInside)) return { expression: asPath };
  if (here === PROJECT_ROOT) return { expression: text };
  if (project.selectUnits(asPath).length > 0) return { expression: asPath };
  if (!isInside || asPackage(parseExpression(text))?.explicit) return { expression: text };
  if (project.selectUnits(text, { within: here }).length > 0) return { expression: text, within: here };
  // For a typo, choose the interpretation that can suggest a correction.
  const suggests = (expression: string): boolean => project.diagnose(expression)?.suggestion !== undefined;
  const isLocalTypo = project.diagnose(text) !== undefined && !suggests(text) && suggests(asPath);
  return { expression: isLocalTypo ? asPath : text };
}

/** Suggests a file with its extension, as people write it on a command line. */
function withFileHint(session: Session, text: string, diagnosis: Diagnostic): Diagnostic {
  const { files } = session.scan;
  const spellings = [projectPathOf(session, text), text].filter(
    (file) => isSourceFile(file) && !session.scan.exists(file),
  );
  const hinted = spellings.map((file) => withSuggestion(diagnosis, file, files.keys()));
  return hinted.find(({ suggestion }) => suggestion) ?? diagnosis;
}

function isPackage({ project }: Session, { modules }: Unit): boolean {
  const [name = ""] = modules;
  const info = project.moduleInfo(name);
  return info !== undefined && isExternal(info);
}

/** Whether it is surely a package, imported or not. */
function isKnownPackage({ scan, project }: Session, text: string): boolean {
  const meant = asPackage(parseExpression(text));
  if (!meant || project.diagnose(text)) return false;
  return meant.explicit || meant.kind === "builtin" || new PackageNames(scan).isDeclared(meant);
}

function refuseMisspeltPackage(session: Session, text: string): void {
  const meant = asPackage(parseExpression(text));
  if (!meant || isKnownPackage(session, text)) return;
  const hint = didYouMean(meant.name, new PackageNames(session.scan).names);
  if (hint !== "")
    throw new UserError({
      code: "missing-module",
      message: `Nothing imports or declares '${text}'.${hint} If not, write 'npm:${text}'.`,
    });
}
