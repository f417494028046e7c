// This folder gives each contract its own view of the graph. A view leaves out the kinds of import that do not count
// (`checked-imports.ts`, `filtered-graph.ts`) and the ignored ones (`ignore-lines.ts`, `ignore-comments.ts`), and may
// follow names through barrels (`follow-reexports.ts`, `barrels.ts`).
import { placeOfOption } from "../../config/sections.js";
import type { ImportLevel, Settings } from "../../config/settings.js";
import { at, entry } from "../../base/collections.js";
import { type GraphStore, importsAt, rowsBetween, withoutFlags, withoutRows } from "../../graph/store.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import type { ImportDetails, ModulePair } from "../../graph/types.js";
import type { Scan } from "../../scan/scan.js";
import { placeKey } from "../../base/report.js";
import { excludedFlags, filterRows, importFilter } from "./checked-imports.js";
import { type FollowedGraph, followReexports } from "./follow-reexports.js";
import { type Session, sessionFor } from "../session.js";
import { idsNamedBy, rowsAt } from "./ignore-comments.js";
import { rowsMatching, staleHint } from "./ignore-lines.js";
import type { PreparedContract } from "../check/prepare.js";

/** The graph as one contract sees it. */
export interface ContractView {
  readonly store: GraphStore;
  /** Unless it is `all`, the store may still have imports that this level leaves out. */
  readonly pendingLevel: ImportLevel;
  readonly ignored: number;
  /** The place of each statement that `ignore_imports` or a comment hides from it. */
  readonly ignoredStatements: () => ReadonlySet<string>;
  /** The lines of `ignore_imports` that match nothing. */
  readonly stale: readonly Diagnostic[];
  /** Warnings about imports that this view could not follow. */
  readonly limits: readonly Diagnostic[];
}

/** The parts of a contract that decide which imports count for it. */
type Viewer = Pick<PreparedContract, "id" | "common" | "section" | "contractClass" | "file"> &
  Partial<Pick<PreparedContract, "options">>;

/** Each hint takes a search of the whole project, so only the first stale lines get one. */
const MAX_HINTS = 50;

/**
 * Takes out, once and for every type of contract, the imports that are not to count. With `lazily`, erased
 * imports may be left in the view of a built-in contract, for `createFilteredGraph` to find where they matter.
 */
export function createViews(session: Session, { lazily = false } = {}): (contract: Viewer) => ContractView {
  const { scan, settings } = session;
  const byFlags = new Map<number, GraphStore>();
  const byPair = new Map<string, readonly number[]>();
  const followed = new Map<ImportLevel, Map<GraphStore, FollowedGraph>>();
  const excused = [...scan.ignoreComments].flatMap(([file, comments]) =>
    comments.map((comment) => ({
      ids: idsNamedBy(session, file, comment),
      rows: rowsAt(session, file, comment),
    })),
  );

  const filtered = (store: GraphStore, level: ImportLevel): GraphStore =>
    level === "all" ? store : filterRows(store, importFilter(scan, level));

  return (contract) => {
    const { id, common, section } = contract;
    const own = sessionFor(session, section);
    const flags = excludedFlags(settings, common);
    const matches = common.ignore_imports.map((pair) =>
      entry(byPair, `${section.inclusion?.prefix ?? ""}\0${pair.importer} -> ${pair.imported}`, () =>
        rowsMatching(scan.store, own, pair),
      ),
    );
    const commented = excused.flatMap(({ ids, rows }) => (ids.length === 0 || ids.includes(id) ? rows : []));
    const hidden = new Set([...commented, ...matches.flat()]);
    let store = withoutRows(
      entry(byFlags, flags, () => withoutFlags(scan.store, flags)),
      hidden,
    );
    let unmatched = common.ignore_imports.filter((_, index) => at(matches, index).length === 0);
    let ignored = hidden.size;
    let hiddenThroughBarrels: readonly string[] = [];
    let limits: readonly Diagnostic[] = [];

    const level = common.imports ?? settings.imports;
    const isPending = lazily && contract.file === undefined && !followsReexports(settings, contract);
    if (followsReexports(settings, contract)) {
      const written = store;
      const { store: whole, warnings } = entry(
        entry(followed, level, () => new Map<GraphStore, FollowedGraph>()),
        written,
        () => followReexports(filtered(written, level), scan, level !== "all"),
      );
      limits = warnings;
      const rowsOf = new Map(common.ignore_imports.map((pair) => [pair, rowsMatching(whole, own, pair)]));
      const alsoHidden = new Set([...rowsOf.values()].flat());
      store = withoutRows(whole, alsoHidden);
      unmatched = unmatched.filter((pair) => rowsOf.get(pair)?.length === 0);
      // One statement can lead through a barrel to many files.
      hiddenThroughBarrels = [...new Set(importsAt(whole, alsoHidden).map(placeKey))];
      ignored += hiddenThroughBarrels.length;
    } else if (!isPending) store = filtered(store, level);

    const maxHints = common.unmatched_ignore_imports_alerting === "none" ? 0 : MAX_HINTS;
    const stale = unmatched.map((pair, index) => {
      const written = `${pair.importer} -> ${pair.imported}`;
      const hint = index < maxHints ? staleHint(own, pair) : undefined;
      return {
        code: "unmatched-ignored-import",
        message: `No matches for ignored import ${written}.${hint ? ` ${hint.message}` : ""}`,
        suggestion: hint?.suggestion,
        ...placeOfOption(section, "ignore_imports", written),
      };
    });
    const ignoredStatements = (): Set<string> =>
      new Set([...importsAt(scan.store, hidden).map(placeKey), ...hiddenThroughBarrels]);
    return { store, pendingLevel: isPending ? level : "all", ignored, ignoredStatements, stale, limits };
  };
}

/** The statements between two modules that count in a view. */
export function statementsBetween(
  scan: Scan,
  { store, pendingLevel }: ContractView,
  { importer, imported }: ModulePair,
): ImportDetails[] {
  return importsAt(store, rowsBetween(store, importer, imported)).filter(importFilter(scan, pendingLevel));
}

export function followsReexports(
  settings: Settings,
  { common, contractClass, file, options }: Viewer,
): boolean {
  // Whether a cycle crashes depends on the barrels that really load.
  const needsBarrels =
    contractClass.readsImportsAsWritten === true ||
    (file === undefined && options?.allow_harmless_cycles === true);
  return (common.follow_reexports ?? settings.follow_reexports) && !needsBarrels;
}

/** The lines of `ignore_imports` that match nothing, if the contract wants them reported at this level. */
export function staleAt(
  level: "error" | "warn",
  { contract, stale }: ContractView & { readonly contract: Viewer },
): readonly Diagnostic[] {
  return contract.common.unmatched_ignore_imports_alerting === level ? stale : [];
}
