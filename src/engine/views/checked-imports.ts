/** Which kinds of import count, by the `imports` option and the two `exclude_…_imports` options. */
import { entry } from "../../base/collections.js";
import type { Place } from "../../base/report.js";
import type { CommonOptions, ImportLevel, Settings } from "../../config/settings.js";
import { isEager, isEmitted } from "../../declarations/runtime.js";
import type { DeclarationSource } from "../../declarations/table.js";
import { allRows, flagsOf, type GraphStore, importAt, withoutFlags, withoutRows } from "../../graph/store.js";
import type { Session } from "../session.js";

type Options = Partial<
  Pick<CommonOptions, "exclude_type_checking_imports" | "exclude_dynamic_imports" | "imports">
>;

/** Whether the import statement at a place counts. Answering may parse its file. */
export type ImportFilter = (place: Place) => boolean;

/** The flags of the imports that do not count. A contract's own options go before the settings. */
export function excludedFlags(settings: Settings, own: Options = {}): number {
  const level = own.imports ?? settings.imports;
  return flagsOf({
    typeOnly:
      level !== "all" || (own.exclude_type_checking_imports ?? settings.exclude_type_checking_imports),
    dynamic: level === "eager" || (own.exclude_dynamic_imports ?? settings.exclude_dynamic_imports),
  });
}

export function importFilter(source: DeclarationSource, level: ImportLevel): ImportFilter {
  const answers = new Map<object, boolean>();
  return (place) => {
    const written = level === "all" ? undefined : source.importAt(place.file, place);
    return (
      !written ||
      entry(answers, written, () => (level === "eager" ? isEager : isEmitted)(source, place.file, written))
    );
  };
}

/** The view without those of the rows that do not count. */
export function filterRows(
  store: GraphStore,
  counts: ImportFilter,
  rows: readonly number[] = allRows(store),
): GraphStore {
  return withoutRows(store, new Set(rows.filter((row) => !counts(importAt(store, row)))));
}

/**
 * The graph of the imports that `[importlinter]` counts, with the rows in `kept` besides. A level, which comes
 * from `--imports`, takes the place of all three settings.
 */
export function checkedImports(
  { scan, settings }: Pick<Session, "scan" | "settings">,
  level?: ImportLevel,
  kept?: ReadonlySet<number>,
): GraphStore {
  const own = level && {
    imports: level,
    exclude_type_checking_imports: false,
    exclude_dynamic_imports: false,
  };
  const store = withoutFlags(scan.store, excludedFlags(settings, own), kept);
  if ((level ?? settings.imports) === "all") return store;
  return filterRows(
    store,
    importFilter(scan, level ?? settings.imports),
    allRows(store).filter((row) => !kept?.has(row)),
  );
}

/** The session of a command that shows imports. Unlike a check, it pays no heed to the `exclude_…_imports` options. */
export function withImports(session: Session, level = session.settings.imports): Session {
  return { ...session, scan: { ...session.scan, store: checkedImports(session, level) } };
}
