import { lineOf } from "../../config/sections.js";
import { at, entry } from "../../graph/collections.js";
import { type GraphStore, nameOf, withoutRows } from "../../graph/store.js";
import type { ModulePair } from "../../graph/types.js";
import type { Problem } from "../../model/problems.js";
import type { Project } from "../../model/project.js";
import type { IgnoreComment } from "../../model/source-facts.js";
import { isImportOf, modulesOf } from "../../model/units.js";
import { didYouMean } from "../../model/wording.js";
import { excludedFlags, withoutFlags } from "../checked-imports.js";
import type { SortedFaults } from "../faults.js";
import { followReexports } from "../follow-reexports.js";
import type { Session } from "../session.js";
import type { PreparedContract } from "./prepare.js";

/** The graph as one contract sees it. */
export interface ContractView {
  readonly store: GraphStore;
  readonly ignored: number;
  /** The lines of `ignore_imports` that match nothing. */
  readonly stale: readonly Problem[];
}

/** A hint takes a search of the whole project. */
const MOST_HINTS = 50;

/** Takes out, once and for every type of contract, the imports that are not to count. */
export function createViews(session: Session): (contract: PreparedContract) => ContractView {
  const { scan, settings } = session;
  const byFlags = new Map<number, GraphStore>();
  const byPair = new Map<string, readonly number[]>();
  const followed = new Map<GraphStore, GraphStore>();
  const excused = [...scan.ignoreComments].flatMap(([file, comments]) =>
    comments.map((comment) => ({ ids: comment.contractIds, rows: rowsAt(session, file, comment) })),
  );

  return ({ id, common, section, contractClass }) => {
    const flags = excludedFlags(settings, common);
    const matches = common.ignore_imports.map((pair) =>
      entry(byPair, `${pair.importer} -> ${pair.imported}`, () => rowsMatching(scan.store, session, pair)),
    );
    const commented = excused.flatMap(({ ids, rows }) => (ids.length === 0 || ids.includes(id) ? rows : []));
    const hidden = new Set([...commented, ...matches.flat()]);
    let store = withoutRows(
      entry(byFlags, flags, () => withoutFlags(scan.store, flags)),
      hidden,
    );
    let unmatched = common.ignore_imports.filter((_, index) => at(matches, index).length === 0);
    let ignored = hidden.size;

    if ((common.follow_reexports ?? settings.follow_reexports) && !contractClass.readsImportsAsWritten) {
      const written = store;
      const whole = entry(followed, written, () => followReexports(written, scan));
      const rowsOf = new Map(common.ignore_imports.map((pair) => [pair, rowsMatching(whole, session, pair)]));
      const alsoHidden = new Set([...rowsOf.values()].flat());
      store = withoutRows(whole, alsoHidden);
      unmatched = unmatched.filter((pair) => rowsOf.get(pair)?.length === 0);
      ignored += alsoHidden.size;
    }

    const mostHints = common.unmatched_ignore_imports_alerting === "none" ? 0 : MOST_HINTS;
    const stale = unmatched.map((pair, index) => ({
      message: `No matches for ignored import ${pair.importer} -> ${pair.imported}.${index < mostHints ? ` ${staleHint(session, pair)}` : ""}`,
      file: session.configuration?.file,
      line: lineOf(section, "ignore_imports", `${pair.importer} -> ${pair.imported}`),
    }));
    return { store, ignored, stale };
  };
}

export function checkIgnoreComments({ scan, configuration }: Session): SortedFaults {
  const known = configuration?.contracts.map(({ id }) => id) ?? [];
  const comments = [...scan.ignoreComments].flatMap(([file, list]) =>
    list.map((comment) => ({ file, ...comment })),
  );
  return {
    problems: comments.flatMap(({ file, line, contractIds }) =>
      contractIds
        .filter((id) => !known.includes(id))
        .map((id) => ({
          message: `import-linter-ignore names the unknown contract '${id}'.${didYouMean(id, known) || ` The ids are ${known.join(", ")}; a reason goes after ' -- '.`}`,
          file,
          line,
        })),
    ),
    warnings: comments
      .filter(({ imports }) => imports.length === 0)
      .map(({ file, line }) => ({
        message:
          "This import-linter-ignore comment stands at no import. Put it on the line above one, or remove it.",
        file,
        line,
      })),
  };
}

function rowsAt({ scan: { store, files } }: Session, file: string, { imports }: IgnoreComment): number[] {
  const rows = store.outgoing[store.ids.get(files.get(file) ?? "") ?? -1] ?? [];
  return rows.filter((row) => {
    const details = store.table.details(row);
    return (
      details.file === file &&
      imports.some(({ line, column }) => line === details.line && column === details.column)
    );
  });
}

function rowsMatching(
  store: GraphStore,
  { project, scan }: Session,
  { importer, imported }: ModulePair,
): number[] {
  // A name that fits two modules must not excuse both.
  const unitsOf = (side: string): ReturnType<Project["selectUnits"]> => {
    const units = project.selectUnits(side, {
      // A workspace is imported by its name, wherever its entry file lies.
      asPackages: scan.workspaces.has(side) && !store.ids.has(side),
    });
    return units.length > 1 && project.diagnose(side) ? [] : units;
  };
  const importers = importer === "**" ? store.ids.keys() : modulesOf(unitsOf(importer));
  const rows = [...importers].flatMap((name) => store.outgoing[store.ids.get(name) ?? -1] ?? []);
  // Here alone, `**` takes in packages too.
  if (imported === "**") return rows;
  const targets = unitsOf(imported);
  const targetModules = modulesOf(targets);
  const isNarrowed = targets.some(({ accepts }) => accepts !== undefined);
  return rows
    .filter((row) => targetModules.has(nameOf(store, at(store.table.importeds, row))))
    .filter((row) => !isNarrowed || targets.some((unit) => isImportOf(unit, store.table.details(row))));
}

function staleHint(session: Session, pair: ModulePair): string {
  const { project, scan } = session;
  if (pair.importer.startsWith("!")) return "A '!' has no meaning here. Narrow the other lines instead.";
  const diagnosis = project.diagnose(pair.importer, { projectOnly: true }) ?? project.diagnose(pair.imported);
  if (diagnosis) return diagnosis.message;
  const widened = (side: string): string[] => [
    side,
    side.includes("/") || !side.includes(".") ? `${side}/**` : `${side}.**`,
  ];
  for (const importer of widened(pair.importer)) {
    for (const imported of widened(pair.imported)) {
      if (rowsMatching(scan.store, session, { importer, imported }).length === 0) continue;
      return `A folder's name means its index file alone here; for what is in it, write '${importer} -> ${imported}'.`;
    }
  }
  return "Remove the line if the import is gone.";
}
