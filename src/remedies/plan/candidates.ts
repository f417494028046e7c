/** From the violations of rules about direction to the code that might be in the wrong place. */
import { groupBy } from "../../base/collections.js";
import type { ReportedImport } from "../../base/report.js";
import { originsOf } from "../../declarations/origins.js";
import { moduleOf } from "../../edits/declarations/source-module.js";
import { excludedFlags } from "../../engine/views/checked-imports.js";
import type { Session } from "../../engine/session.js";
import { TYPE_ONLY } from "../../graph/store.js";
import { type Debt, importedNamesOf, sideOf } from "./debt.js";
import { isWholeFile, type Movable, type State, wholeFile, withNeeds, withUsers } from "./movable.js";

/** To move code out of what these contracts shield, or to satisfy a rule on names, would only evade them. */
const NOT_BY_MOVING = new Set(["interface", "protected", "packages", "conventions", "required", "reachable"]);

/** In a longer file, the import is seldom for one small declaration, and finding that out is slow. In characters. */
const MAX_IMPORTER_LENGTH = 20_000;

/** Code whose move would mend violations. Where it goes is decided later. */
export interface Candidate {
  readonly movable: Movable;
  /** `down` goes to where the importer may use it, `up` to where it may use what it imports, and `apart` to a file beside its own. */
  readonly direction: "down" | "up" | "apart";
  /** The two files of an import that is to go. */
  readonly importer: string;
  readonly imported: string;
  /** The violations that it is expected to remove. */
  readonly debt: readonly Debt[];
  /** For cycles, how many files it would take off them. */
  readonly frees?: number | undefined;
}

/** An import on the chain of a violation. */
interface Crossing {
  readonly debt: Debt;
  readonly importer: string;
  /** The file that it names, and the one that declares what it takes. They differ for a barrel. */
  readonly target: string;
  readonly home: string;
  /** As `home` exports them. */
  readonly names: readonly string[];
}

/** It looks at no more than `mostFiles` files for each direction, and counts the violations that it passes over. */
export function findCandidates(
  state: State,
  session: Session,
  debt: readonly Debt[],
  mostFiles: number,
): { candidates: Candidate[]; skipped: number } {
  const wanted = debt.filter(
    ({ cycle, run }) => cycle !== "files" && !NOT_BY_MOVING.has(run.contract.common.type),
  );
  const byTarget = [...groupBy(wanted, ({ imports }) => imports[0]?.imported).values()].sort(
    (a, b) => b.length - a.length,
  );
  const chosen = byTarget.slice(0, mostFiles).flat();
  const isChain = ({ imports, cycle }: Debt): boolean => imports.length > 1 && !cycle;
  const lastLinks = chosen.flatMap((each) =>
    crossingOf(state, each, each.cycle ? each.imports[0] : each.imports.at(-1)),
  );
  const firstLinks = chosen.filter(isChain).flatMap((each) => crossingOf(state, each, each.imports[0]));
  const leavesTypes = ({ debt: { run } }: Crossing): boolean => ignoresTypes(session, run);

  const candidates: Candidate[] = [];
  const addMovesOfImported = (crossings: readonly Crossing[], direction: Candidate["direction"]): void => {
    for (const all of groupBy(crossings, ({ home }) => home).values())
      for (const [first] of groupBy(
        all,
        (each) => `${sideOf(each.debt.file, each.home)} ${each.names.join()}`,
      ).values()) {
        if (!first) continue;
        const { home, names } = first;
        const folders = direction === "down" ? [undefined, sideOf(home, first.debt.file)] : [undefined];
        const movables = folders.flatMap((folder) => [
          withNeeds(state, home, names, { folder, leavesTypes: leavesTypes(first) }) ?? [],
          (direction === "down" ? wholeFile(state, home, folder) : undefined) ?? [],
        ]);
        for (const movable of movables.flat()) {
          const isMended = (each: Crossing): boolean =>
            isWholeFile(movable)
              ? each.target === home
              : each.names.length > 0 && each.names.every((name) => movable.exported.has(name));
          candidates.push({
            movable,
            direction,
            importer: first.debt.file,
            imported: home,
            debt: all.filter(isMended).map((each) => each.debt),
          });
        }
      }
  };
  addMovesOfImported(lastLinks, "down");
  addMovesOfImported(firstLinks, "apart");

  const byImporter = [
    ...groupBy(
      lastLinks.filter((each) => !isChain(each.debt)),
      ({ importer }) => importer,
    ),
  ];
  for (const [importer, all] of byImporter.sort((a, b) => b[1].length - a[1].length).slice(0, mostFiles))
    for (const [imported, some] of groupBy(all, ({ target }) => target)) {
      const isShort = state.project.text(importer).length <= MAX_IMPORTER_LENGTH;
      const part = isShort ? withUsers(state, importer, imported) : undefined;
      const whole = wholeFile(state, importer);
      if (part)
        candidates.push({
          movable: part,
          direction: "up",
          importer,
          imported,
          debt: some.map((each) => each.debt),
        });
      if (whole)
        candidates.push({
          movable: whole,
          direction: "up",
          importer,
          imported,
          debt: all.map((each) => each.debt),
        });
    }
  const distinct = new Map(
    candidates.map((each) => [
      JSON.stringify([[...each.movable.parts], each.direction, sideOf(each.importer, each.imported)]),
      each,
    ]),
  );
  return {
    candidates: [...distinct.values()].filter((each) => each.debt.length > 0),
    skipped: wanted.length - chosen.length,
  };
}

export function ignoresTypes({ settings }: Session, { contract }: Debt["run"]): boolean {
  return (excludedFlags(settings, contract.common) & TYPE_ONLY) !== 0;
}

function crossingOf({ project, scan }: State, debt: Debt, link: ReportedImport | undefined): Crossing[] {
  const [target] = link ? scan.filesImportedAt(link.file, link) : [];
  if (!link || target === undefined) return [];
  const names = importedNamesOf(scan, link);
  const common = { debt, importer: link.file, target };
  const module = moduleOf(project, target);
  if (names.every((name) => name === "*" || module.declares(module.exports().get(name) ?? "")))
    return [{ ...common, home: target, names }];
  const origins = names.map((name) => originsOf(scan, target, name)[0]);
  const home = origins[0]?.file ?? target;
  const isFromOneFile = origins.every((each) => each?.kind === "declaration" && each.file === home);
  return [
    isFromOneFile
      ? { ...common, home, names: origins.map((each) => each?.exported ?? "") }
      : { ...common, home: target, names },
  ];
}
