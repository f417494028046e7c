import { at, entry, once } from "../base/collections.js";
import { type Diagnostic, UserError } from "../base/diagnostic.js";
import { escapeRegex } from "../base/text-search.js";
import { findNewCrashes } from "../declarations/new-crashes.js";
import { checkLeniently, type LenientCheck } from "../engine/compare/earlier.js";
import { type ContractViolation, knownFrom, reversed, violationsOnlyIn } from "../engine/compare/findings.js";
import { renamesOf } from "../engine/compare/renames.js";
import type { Session } from "../engine/session.js";
import { staleAt } from "../engine/views/contract-views.js";
import { importAt, importedAt, rowsFrom } from "../graph/store.js";
import { baseName } from "../scan/disk/paths.js";
import type { EditedProject } from "./edited-project.js";

/** What the changes between two states of a project do to it. The baseline plays no part. */
export interface Verification {
  /** The new violations, under the new names. Those of contracts that only warn are among them. */
  readonly broken: readonly ContractViolation[];
  /** The violations that are gone, under the old names. */
  readonly mended: readonly ContractViolation[];
  /** Each file that could be loaded first before, and would crash now. It is slow to find, and is computed on first use. */
  readonly crashes: readonly Diagnostic[];
  /** Imports that lead nowhere now, or to another file although their specifier is the same. */
  readonly redirected: readonly Diagnostic[];
  /** What the configuration says that no longer holds, such as the name of a layer. */
  readonly faults: readonly Diagnostic[];
  /** The files that have left the scan. */
  readonly unscanned: readonly string[];
}

const CHECKS = new WeakMap<EditedProject, Promise<LenientCheck>>();

/** What the contracts find in a state of the project. Each state is checked only once, as the first call asks. */
export function checkOf(project: EditedProject, { builtInOnly = false } = {}): Promise<LenientCheck> {
  return entry(CHECKS, project, async () => {
    const { workspace } = project;
    if (!builtInOnly) return checkLeniently(workspace);
    const session = await workspace.session({ despiteFaults: true });
    const { runs, problems } = await workspace.runContracts({ quick: true, despiteFaults: true });
    return { session, outcomes: runs, problems };
  });
}

/** Whether the changes may be written without `--force`. */
export function isSafe({ broken, crashes, redirected, faults }: Verification): boolean {
  return (
    crashes.length + redirected.length + faults.length === 0 &&
    broken.every((each) => each.severity !== "error")
  );
}

export interface VerifyOptions {
  /**
   * The file that took the declarations of each file that gave some up. A violation that goes along is not new.
   * An empty map means that only whole files moved, which cannot change the order of loading.
   */
  readonly donors?: ReadonlyMap<string, string>;
}

/** Checks both states in memory and compares them. `after` must have been made from `before`. */
export async function verify(
  before: EditedProject,
  after: EditedProject,
  { donors }: VerifyOptions = {},
): Promise<Verification> {
  const old = await checkOf(before);
  let now: LenientCheck;
  try {
    now = await checkOf(after);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { broken: [], mended: [], crashes: [], redirected: [], faults: error.problems, unscanned: [] };
  }
  const moved = movedFiles(before, after);
  const renamed = renamesOf(moved, old.session, now.session);
  const oldFaults = faultsOf(old);
  const oldMessages = new Set(oldFaults.map(({ message }) => message));
  const faults =
    faultsOf(now).length > oldFaults.length
      ? faultsOf(now).filter(({ message }) => !oldMessages.has(message))
      : [];
  const unscanned = [...moved].flatMap(([from, to]) =>
    old.session.scan.files.has(from) && !now.session.scan.files.has(to) ? to : [],
  );
  const edited = [...after.changed].flatMap(([file, { content }]) =>
    content && content !== before.changed.get(file)?.content ? file : [],
  );
  const crashes = once(() =>
    donors?.size === 0 ? [] : findNewCrashes(old.session.scan, now.session.scan, edited, moved, donors),
  );
  // What a contract no longer sees is not mended.
  const isBlind = now.problems.length > old.problems.length || unscanned.length > 0;
  const known = once(() => knownFrom(old.outcomes, now, new Map()));
  const carried = new Set<string>();
  const broken = violationsOnlyIn(now, old.outcomes, renamed).filter(({ contract, key }) => {
    const former = [...(donors ?? [])]
      .map(([from, to]) => withName(key, now.session.scan.files.get(to), old.session.scan.files.get(from)))
      .find((each) => each !== key && known().has({ contract, key: each }));
    if (former !== undefined) carried.add(`${contract} ${former}`);
    return former === undefined;
  });
  const mended = isBlind ? [] : violationsOnlyIn(old, now.outcomes, reversed(renamed));
  return {
    broken,
    mended: mended.filter(({ contract, key }) => !carried.has(`${contract} ${key}`)),
    get crashes() {
      return crashes();
    },
    redirected: redirectedImports(old.session, now.session, moved),
    faults,
    unscanned,
  };
}

/** The new path of each file that has another one in the later state. */
export function movedFiles(before: EditedProject, after: EditedProject): Map<string, string> {
  const earlier = new Map(Array.from(before.changed, ([file, { origin }]) => [origin, file]));
  const moved = new Map<string, string>();
  for (const [file, { origin }] of after.changed) {
    const from = origin === undefined ? file : (earlier.get(origin) ?? origin);
    if (from !== file) moved.set(from, file);
  }
  return moved;
}

function withName(key: string, name = "", replacement = name): string {
  return key.replace(new RegExp(`(?<=^|[ (])${escapeRegex(name)}(?=$|[ ):])`, "g"), () => replacement);
}

function faultsOf({ problems, outcomes }: LenientCheck): Diagnostic[] {
  return [...problems, ...outcomes.flatMap((run) => staleAt("error", run))];
}

function redirectedImports(
  before: Session,
  after: Session,
  moved: ReadonlyMap<string, string>,
): Diagnostic[] {
  const newPath = (file: string): string => moved.get(file) ?? file;
  const targetsOf = ({ scan: { store } }: Session, module: string): string[] =>
    rowsFrom(store, module).map((row) => {
      const { file, name } = at(store.modules, importedAt(store, row));
      return file ?? name;
    });
  const found: Diagnostic[] = [];
  // A file that moves may spell a broken import in another way, so only the last part is compared.
  const wasBroken = new Set(before.scan.unresolved.map(({ specifier }) => baseName(specifier)));
  const wasScanned = new Set(Array.from(before.scan.files.keys(), newPath));
  const arrived = new Set(moved.values());
  for (const { file, line, specifier } of after.scan.unresolved) {
    if (wasBroken.has(baseName(specifier)) || (arrived.has(file) && !wasScanned.has(file))) continue;
    found.push({ code: "redirected-import", file, line, message: `"${specifier}" would lead nowhere.` });
  }
  for (const [file, module] of before.scan.files) {
    const newModule = after.scan.files.get(newPath(file));
    if (newModule === undefined) continue;
    const [was, is] = [targetsOf(before, module).map(newPath), targetsOf(after, newModule)];
    if (was.length === is.length && was.every((target, index) => target === is[index])) continue;
    const [oldImports, newImports] = [bySpecifier(before, module, was), bySpecifier(after, newModule, is)];
    for (const [specifier, { targets, line }] of newImports) {
      const old = oldImports.get(specifier)?.targets ?? [];
      // A glob has many targets, and the same relative specifier means something else in a file that has moved.
      const isComparable =
        old.length === 1 && !specifier.includes("*") && !(moved.has(file) && specifier.startsWith("."));
      if (!isComparable || targets.includes(at(old, 0)) || is.includes(at(old, 0))) continue;
      const message = `"${specifier}" would lead to ${at(targets, 0)} instead of ${at(old, 0)}.`;
      found.push({ code: "redirected-import", file: newPath(file), line, message });
    }
  }
  return found;
}

function bySpecifier(
  { scan: { store } }: Session,
  module: string,
  targets: readonly string[],
): Map<string, { targets: string[]; line: number }> {
  const imports = new Map<string, { targets: string[]; line: number }>();
  rowsFrom(store, module).forEach((row, index) => {
    const { specifier, line } = importAt(store, row);
    const known = entry(imports, specifier, () => ({ targets: [] as string[], line })).targets;
    if (!known.includes(at(targets, index))) known.push(at(targets, index));
  });
  return imports;
}
