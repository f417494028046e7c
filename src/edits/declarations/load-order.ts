/** Compares what runs as the program loads, and in which order, before and after declarations have moved. */
import { at, entry } from "../../base/collections.js";
import { isTestCode } from "../../base/test-files.js";
import { isEmitted } from "../../declarations/runtime.js";
import {
  DYNAMIC,
  flagsAt,
  importAt,
  importedAt,
  importerAt,
  rowsFrom,
  rowsTo,
  TYPE_ONLY,
} from "../../graph/store.js";
import type { Scan } from "../../scan/scan.js";
import type { Move } from "./move.js";
import { type Footprint, footprintOf, interfere, OUTSIDE } from "./side-effects.js";
import { moduleOf } from "./source-module.js";

/** Stands for the moved code in a list of files. No path has this character. */
export const MOVED = "\0";
/** With more entry points than this, the edited files are taken as the starts instead, which is stricter. */
const MAX_STARTS = 150;
/** A move in a large cycle can displace hundreds of files. After this many, one is parsed only if its text hints at a need. */
const MAX_FILES_READ = 40;
/** An unindented line that calls something as a statement, starts a block, or names the host. */
const MAY_TOUCH_STATE =
  /^(?:[\w$.]+\(|(?:if|for|try|await|void)\b|(?=\w).*\b(?:process|window|globalThis|global)\.)/m;
const STYLE_SHEET = /\.(?:css|s[ac]ss|less|styl)$/;

export interface LoadProblem {
  /** The files whose side effects would be lost, or run at another time. */
  readonly files: readonly string[];
  readonly message: string;
}

/** Whether the moved code must run before or after the code that stays. It throws if it must run in between. */
export function sideOf({
  project,
  scan,
  source,
  selection,
}: Omit<Move, "side" | "keepsLoading">): Move["side"] {
  const measure = (each: (typeof source.code)[number]) => ({
    ...each,
    ...footprintOf(project, scan, source, [each]),
  });
  const moved = selection.moved.map(measure).filter(({ reads }) => reads.size > 0);
  const staying = moved.length > 0 ? selection.staying.map(measure) : [];
  const earlier = staying.find((each) => moved.some((it) => it.start > each.start && interfere(it, each)));
  const later = staying.find((each) => moved.some((it) => it.start < each.start && interfere(it, each)));
  if (earlier && later) {
    const message =
      "As the file loads, the moved code must run after this statement and before a later one, since they share state. Move those along with it.";
    throw source.refusal("side-effect-order", message, earlier.code.start);
  }
  return earlier ? "after" : later && "before";
}

/** `runsFirst` says whether the moved code comes before the target's own. */
export function loadProblems(
  move: Move,
  after: Scan,
  edited: readonly string[],
  runsFirst: boolean,
): LoadProblem[] {
  const { project, scan, source, target, selection, side } = move;
  const homeOf = (key: string): string => {
    const [file, name] = [key.slice(0, key.lastIndexOf("#")), key.slice(key.lastIndexOf("#") + 1)];
    return file === source.file && selection.names.has(name) ? MOVED : file;
  };
  const footprints = new Map<string, Footprint>();
  const hints = new Map<string, boolean>();
  const footprint = (file: string): Footprint =>
    entry(footprints, file, () => {
      if (file !== MOVED && !scan.files.has(file)) {
        const keys = new Set(file === target.file ? [] : [STYLE_SHEET.test(file) ? file : OUTSIDE]);
        return { reads: keys, writes: keys };
      }
      const module = file === MOVED ? source : moduleOf(project, file);
      const code = file === MOVED ? selection.moved : file === source.file ? selection.staying : module.code;
      const { reads, writes } = footprintOf(project, scan, module, code);
      return { reads, writes: new Set([...writes].filter((key) => homeOf(key) !== file)) };
    });
  const isRead = (file: string): boolean =>
    footprints.size < MAX_FILES_READ ||
    footprints.has(file) ||
    !scan.files.has(file) ||
    [source.file, target.file].includes(file) ||
    entry(hints, file, () => MAY_TOUCH_STATE.test(project.text(file)));
  const writesOf = (file: string): string[] => (isRead(file) ? [...footprint(file).writes] : []);
  const nameOf = (file: string): string => (file === MOVED ? "the moved code" : file);

  const [oldLoads, newLoads] = [loadsIn(scan, edited), loadsIn(after, edited)];
  const problems = new Map<string, LoadProblem>();
  const report = (files: string[], message: string): unknown =>
    entry(problems, files.join(), () => ({ files, message }));
  for (const start of startsOf(scan, edited)) {
    const old = withMoved(loadOrder(oldLoads, start), source.file, side !== "after");
    const now = withMoved(loadOrder(newLoads, start), target.file, runsFirst);
    const [oldIndex, newIndex] = [indexesOf(old), indexesOf(now)];
    const matters = (key: string): boolean => !key.includes("#") || newIndex.has(homeOf(key));
    for (const file of old)
      if (!newIndex.has(file) && writesOf(file).some(matters))
        report([file], `Loading ${start} would no longer run ${nameOf(file)}, which has side effects.`);
    for (const file of now)
      if (
        !oldIndex.has(file) &&
        !STYLE_SHEET.test(file) &&
        writesOf(file).some((key) => !key.includes("#") || oldIndex.has(homeOf(key)))
      )
        report([file], `Loading ${start} would now also run ${nameOf(file)}, which has side effects.`);

    const common = old.filter((file) => newIndex.has(file));
    const isSwapped = (a: string, b: string): boolean =>
      (oldIndex.get(a) ?? 0) < (oldIndex.get(b) ?? 0) !== (newIndex.get(a) ?? 0) < (newIndex.get(b) ?? 0);
    if (side && [MOVED, source.file].every((file) => common.includes(file)) && isSwapped(MOVED, source.file))
      report(
        [MOVED, source.file],
        `The moved code shares state with the rest of ${source.file}, and would no longer run ${side} it.`,
      );
    const displaced = displacedIn(common, newIndex);
    for (const writer of displaced.filter((file) => writesOf(file).length > 0 && !STYLE_SHEET.test(file))) {
      const isOwnFile = (other: string): boolean =>
        [writer, other].sort().join() === [MOVED, source.file].join();
      const other = displaced.find(
        (each) =>
          isSwapped(writer, each) &&
          !isOwnFile(each) &&
          isRead(each) &&
          interfere(footprint(writer), footprint(each)),
      );
      if (other !== undefined)
        report(
          [writer, other],
          `Loading ${start} would run the side effects of ${nameOf(writer)} and ${nameOf(other)} in the other order.`,
        );
    }
  }
  return [...problems.values()];
}

/** Whether loading a file ran any of the given ones. */
export function loadsAnyOf(scan: Scan, files: readonly string[]): (file: string) => boolean {
  const loads = loadsIn(scan, []);
  const known = new Map<string, boolean>();
  return (file) => entry(known, file, () => loadOrder(loads, file).some((each) => files.includes(each)));
}

type Loads = (file: string) => { readonly now: readonly string[]; readonly later: readonly string[] };
const LOADS = new WeakMap<Scan, Map<string, ReturnType<Loads>>>();

/** What each file loads. Only the files in `exact` are parsed to leave out the imports that the compiler erases. */
export function loadsIn(scan: Scan, exact: readonly string[]): Loads {
  const { store } = scan;
  // A template or a URL names a file too, but does not run it.
  const isBareImport = (row: number): boolean => {
    const details = importAt(store, row);
    return (
      details.names.length === 0 && !/^(?:path|url)$/.test(scan.importAt(details.file, details)?.form ?? "")
    );
  };
  const isErased = (row: number): boolean => {
    const details = importAt(store, row);
    const written = scan.importAt(details.file, details);
    return written !== undefined && !isEmitted(scan, details.file, written);
  };
  const read = (file: string, isExact: boolean): ReturnType<Loads> => {
    const [now, later]: [string[], string[]] = [[], []];
    for (const row of rowsFrom(store, scan.files.get(file))) {
      const imported = at(store.modules, importedAt(store, row));
      if (flagsAt(store, row) & TYPE_ONLY || (isExact && isErased(row))) continue;
      if (!imported.scanned && !isBareImport(row)) continue;
      (flagsAt(store, row) & DYNAMIC ? later : now).push(imported.file ?? imported.name);
    }
    return { now, later };
  };
  const own = new Map(exact.map((file) => [file, read(file, true)]));
  const shared = entry(LOADS, scan, () => new Map<string, ReturnType<Loads>>());
  return (file) => own.get(file) ?? entry(shared, file, () => read(file, false));
}

/** The files in the order in which they run. What `import()` loads comes after all else. */
export function loadOrder(loads: Loads, start: string): string[] {
  const order: string[] = [];
  const seen = new Set<string>();
  const starts = [start];
  for (const first of starts) {
    const stack = seen.has(first) ? [] : [{ file: first, next: 0, ...loads(first) }];
    seen.add(first);
    for (let top; (top = stack.at(-1));) {
      const file = top.now[top.next++];
      if (file === undefined) {
        order.push(top.file);
        starts.push(...top.later);
        stack.pop();
      } else if (!seen.has(file)) {
        seen.add(file);
        stack.push({ file, next: 0, ...loads(file) });
      }
    }
  }
  return order;
}

/** The files that lead to an edited one, and that no production code imports. In a cycle there may be none. */
function startsOf(scan: Scan, edited: readonly string[]): string[] {
  const { store } = scan;
  const own = edited.filter((file) => scan.files.has(file) && !isTestCode(file));
  const upstream = new Set(own);
  const starts: string[] = [];
  for (const file of upstream) {
    const importers = rowsTo(store, scan.files.get(file))
      .flatMap((row) => at(store.modules, importerAt(store, row)).file ?? [])
      .filter((each) => upstream.has(each) || !isTestCode(each));
    for (const each of importers) upstream.add(each);
    if (importers.length === 0) starts.push(file);
  }
  return starts.length > 0 && starts.length <= MAX_STARTS ? starts : own;
}

function withMoved(order: string[], file: string, isBefore: boolean): string[] {
  const index = order.indexOf(file);
  return index < 0 ? order : order.toSpliced(index + Number(!isBefore), 0, MOVED);
}

function indexesOf(order: readonly string[]): Map<string, number> {
  return new Map(order.map((file, index) => [file, index]));
}

/** The files that have changed places with at least one other. */
export function displacedIn(old: readonly string[], newIndex: ReadonlyMap<string, number>): string[] {
  const places = old.map((file) => newIndex.get(file) ?? 0);
  const sorted = places.toSorted((a, b) => a - b);
  let highest = -1;
  return old.filter((_, index) => {
    highest = Math.max(highest, at(places, index));
    return highest !== at(places, index) || highest !== at(sorted, index);
  });
}
