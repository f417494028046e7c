import { at, compareText, groupBy } from "../../base/collections.js";
import {
  type GraphStore,
  importAt,
  importedAt,
  importerAt,
  isExternal,
  rowsFrom,
  rowsTo,
} from "../../graph/store.js";
import type { ImportDetails, ModuleSet } from "../../graph/types.js";
import type { ModuleReport, ReportPart } from "../../formats/text/answers.js";
import { isImportOf } from "../../select/units.js";
import { selectArgument } from "../kit/arguments.js";
import type { Session } from "../../engine/session.js";

export interface ModuleReportOptions {
  readonly parts: readonly ReportPart[];
  /** Module arguments that the other end must lie in. By default it may lie anywhere. */
  readonly only?: readonly string[] | undefined;
}

export function reportOnModule(
  session: Session,
  path: string,
  { parts, only = [] }: ModuleReportOptions,
): ModuleReport {
  const subject = selectArgument(session, path);
  const ends = only.map((text) => selectArgument(session, text, { mayBeUnused: true }));
  const sections = parts.map((part) => {
    const isUsage = part === "usages";
    const statements = crossingImports(session.scan.store, subject, part).filter(
      (details) =>
        ends.length === 0 ||
        ends.some((end) => (isUsage ? end.modules.has(details.importer) : isImportOf(end, details))),
    );
    const byOtherEnd = groupBy(statements, ({ importer, imported }) => (isUsage ? importer : imported));
    return [part, new Map([...byOtherEnd].sort(([a], [b]) => compareText(a, b)))] as const;
  });
  return { name: subject.name, parts: new Map(sections) };
}

function crossingImports(store: GraphStore, subject: ModuleSet, part: ReportPart): ImportDetails[] {
  const [rowsOf, otherEndOf] = part === "usages" ? [rowsTo, importerAt] : [rowsFrom, importedAt];
  return [...subject.modules]
    .flatMap((name) => rowsOf(store, name))
    .filter((row) => {
      const other = at(store.modules, otherEndOf(store, row));
      return !subject.modules.has(other.name) && isExternal(other) === (part === "external");
    })
    .sort((a, b) => a - b)
    .map((row) => importAt(store, row))
    .filter((details) => part !== "usages" || isImportOf(subject, details));
}
