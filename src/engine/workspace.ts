// The engine joins a configuration, a scan and the contracts. setup.ts reads the settings, session.ts adds the scan,
// and check/ runs each contract on its view of the graph (views/), then applies the baseline (baseline/).
// compare/ checks an earlier revision too, and plugins/ loads custom contracts. A `Workspace` drives all of it.
import path from "node:path";
import { now } from "../base/clock.js";
import { UserError } from "../base/diagnostic.js";
import { relativeName } from "../base/native-paths.js";
import { disk } from "../fs/disk.js";
import { type Inputs, Recorder } from "../fs/recorder.js";
import type { RunInputs, SourceStamps } from "../scan/cache/output-cache.js";
import { Scanner } from "../scan/scanner.js";
import { type Check, type CheckOptions, checkSession, faultsWithoutScan } from "./check/check.js";
import { OutcomeCache } from "./check/reuse.js";
import { runContracts, type Runs, type RunsOptions } from "./check/run-contracts.js";
import { createSectionRunner, type SectionRunner } from "./check/section-runner.js";
import { selectsByDeclarations } from "./groups.js";
import { createSession, readSelections, type Selections, type Session } from "./session.js";
import { type ProjectOptions, readSetup, requireConfiguration, type Setup } from "./setup.js";

/** A session, with the workspace that can check or fork it. */
export interface Snapshot extends Session {
  readonly workspace: Workspace;
}

interface Leniency {
  /** Tolerates faults in the configuration, as when today's rules name modules that an older revision lacks. */
  readonly despiteFaults?: boolean | undefined;
}

interface Scanned {
  readonly setup: Setup;
  readonly session: Snapshot;
  readonly selections: Selections;
  readonly known: OutcomeCache | undefined;
}

/** How far the project could be read. */
type State =
  Scanned | { readonly setup: Setup | undefined; readonly session?: undefined; readonly fault: UserError };

/** A project in memory. When told which paths changed, it redoes only the work that depends on them. */
export class Workspace {
  #scanner: Scanner;
  #recorder: Recorder;
  #state: Promise<State> | undefined;
  /** The paths that changed since the state was last read. `undefined` means that any path may have changed. */
  #changed: Set<string> | undefined;

  /** Set `isResident` to false if it will be neither updated nor forked, which saves hashing the files. */
  constructor(
    private readonly options: ProjectOptions,
    private readonly isResident = true,
    takenStamps?: SourceStamps,
  ) {
    this.#scanner = new Scanner(takenStamps);
    this.#recorder = new Recorder(options.files ?? disk);
  }

  /** Notes the absolute paths that were edited, created or deleted. Without a list, every path is looked at again. */
  update(changed?: readonly string[]): void {
    if (!changed) this.#changed = undefined;
    for (const each of changed ?? []) this.#changed?.add(path.resolve(each));
  }

  /** The same project with other files or options. It starts from what has been parsed here. */
  fork(options: ProjectOptions): Workspace {
    const fork = new Workspace({ ...this.options, ...options });
    fork.#scanner = this.#scanner.fork();
    return fork;
  }

  /** The scanned project. It throws a `UserError` if the settings, the groups or the sources are at fault. */
  async session(leniency: Leniency = {}): Promise<Snapshot> {
    return assertValid(await this.#current(), leniency).session;
  }

  /** If the project is at fault, the `UserError` has every fault found. */
  async check(options: CheckOptions = {}): Promise<Check> {
    const state = await this.#current();
    if (state.setup) requireConfiguration(state.setup);
    if (state.session)
      return checkSession(state.session, { ...options, exclude: this.options.exclude, known: state.known });
    throw state.setup ? await faultsWithoutScan(state.setup, state.fault, options) : state.fault;
  }

  /** Runs the contracts whose options are valid, without applying the baseline, and lists the faults of the others. */
  async runContracts(options: RunsOptions & Leniency = {}): Promise<Runs> {
    const { session, known } = assertValid(await this.#current(), options);
    return runContracts(session, { ...options, known });
  }

  async sectionRunner(): Promise<SectionRunner> {
    return createSectionRunner(await this.session());
  }

  /** The paths on which the results so far depend. A change to anything else needs no update. */
  inputs(): Inputs {
    const [own, scanned] = [this.#recorder, this.#scanner.inputs()];
    return {
      folders: new Set([...own.folders, ...scanned.folders]),
      files: new Set([...own.files, ...scanned.files]),
    };
  }

  /** All that the answers so far depend on, apart from the code of custom contracts. See `Scanner.fingerprint`. */
  fingerprint(): RunInputs | undefined {
    const scanned = this.#scanner.fingerprint();
    return scanned && { ...scanned, others: [this.#recorder.fingerprint()(), ...scanned.others] };
  }

  /** Stores the scan for the next process. It never fails. */
  async saveCache(): Promise<void> {
    (await this.#state?.catch(() => undefined))?.session?.scan.saveCache();
  }

  #current(): Promise<State> {
    if (this.#state && this.#changed?.size === 0) return this.#state;
    const [before, changed] = [this.#state, this.#changed && [...this.#changed]];
    this.#changed = new Set();
    // Reads are queued, since each starts from the result of the one before.
    return (this.#state = (before ?? Promise.resolve(undefined)).then(
      (state) => this.#read(state?.session && state, changed),
      () => this.#read(undefined, undefined),
    ));
  }

  async #read(before: Scanned | undefined, changed: readonly string[] | undefined): Promise<State> {
    let setup: Setup | undefined;
    try {
      const isSameSetup = before && changed?.every((file) => this.#isPlainEdit(before.session, file));
      if (!isSameSetup) this.#recorder = new Recorder(this.#recorder.base);
      setup = isSameSetup ? before.setup : this.#readSetup();
      if (setup.scanOptions.rootPackages.length === 0) throw new UserError([]);
      const started = now();
      const options = { ...setup.scanOptions, isResident: this.isResident };
      // A project at fault was not scanned, so the changes since its last scan are not known.
      const scan = await this.#scanner.scan(options, before && changed);
      const edits = isSameSetup && !selectsByDeclarations(setup) ? scan.edits : undefined;
      const selections = before && edits ? before.selections : readSelections(setup, scan);
      const kept = edits && before?.known?.after(before.session.scan, scan, edits);
      const session = createSession(setup, scan, selections, now() - started);
      const known = this.isResident ? (kept ?? new OutcomeCache()) : undefined;
      return { setup, selections, known, session: { ...session, workspace: this } };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return { setup, fault: error };
    }
  }

  #readSetup(): Setup {
    const setup = readSetup(this.options, this.#recorder);
    return this.isResident ? { ...setup, dependOn: this.#recorder.dependOn.bind(this.#recorder) } : setup;
  }

  /** Whether it is a source file, before and after, that nothing but the scan has read. */
  #isPlainEdit({ scan, root }: Pick<Session, "scan" | "root">, file: string): boolean {
    const { contents, base } = this.#recorder;
    return scan.files.has(relativeName(root, file)) && !contents.has(file) && base.kindOf(file) === "file";
  }
}

function assertValid(state: State, { despiteFaults }: Leniency): Scanned {
  if (despiteFaults && state.session) return state;
  const problems = state.setup?.problems.length ? state.setup.problems : state.session?.problems;
  if (problems?.length) throw new UserError(problems);
  if (!state.session) throw state.fault;
  return state;
}

/** Scans a project once, for a command that will not update it. Call `scan.saveCache()` when done with it. */
export function openSession(options: ProjectOptions): Promise<Snapshot> {
  return new Workspace(options, false).session();
}

/** Reads, scans and checks a project once. */
export async function checkProject(options: ProjectOptions & CheckOptions): Promise<Check> {
  const workspace = new Workspace(options, false);
  try {
    return await workspace.check(options);
  } finally {
    await workspace.saveCache();
  }
}
