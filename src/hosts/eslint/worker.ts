// The worker thread that runs the checks for the ESLint rule.
import path from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { workerData } from "node:worker_threads";
import { at, entry } from "../../base/collections.js";
import { messageOf, UserError } from "../../base/diagnostic.js";
import { isInFolder } from "../../base/native-paths.js";
import type { Marks } from "../../commands/editor/marks.js";
import {
  configurationIn,
  configurationsBelow,
  nearestConfiguration,
  projectsAmong,
} from "../../commands/editor/projects.js";
import { disk } from "../../fs/disk.js";
import { Overlay } from "../../fs/overlay.js";
import { isSourceFile } from "../../scan/source-files.js";
import { containCustomCode } from "../contained-check.js";
import { LiveProject } from "../watch/live-project.js";
import type { Ahead, Channel, Reply, Request } from "./bridge.js";
import { marksIn, mayHaveFixes, throwIfFailed, withFixes } from "./file-marks.js";

const FILES_IN_A_BATCH = 50;

const { port, replied, changes, cwd: firstCwd } = workerData as Channel;
const projects = new Map<string, LiveProject>();
const projectsByFolder = new Map<string, readonly LiveProject[]>();
/** The nearest projects whose marks have been sent ahead since the last change. */
const sentAhead = new Set<LiveProject | undefined>();
const overlay = new Overlay(disk);
/** Only the text that is being linted counts, since ESLint does not say when another is saved or discarded. */
let unsaved: Pick<Request, "file" | "text"> | undefined;

function projectFor(configuration: string): LiveProject {
  const onStale = (): void => {
    Atomics.add(changes, 0, 1);
    sentAhead.clear();
  };
  const options = { isNamed: true, onStale, onLateFault: onStale, canWait: isByProduct };
  return entry(projects, configuration, () => new LiveProject({ files: overlay, configuration }, options));
}

/** Whether a file is neither source nor settings, such as a log. A run does not check again when one appears. */
function isByProduct(file: string): boolean {
  const maySteer = isSourceFile(file) || /^\.|\.(json|toml|ya?ml|ini|cfg)$/.test(path.basename(file));
  return !maySteer && disk.kindOf(file) === "file";
}

/** Puts the text that is being linted in place of its file, and takes the previous one away. */
function setUnsaved({ file, text }: Request): void {
  const before = unsaved;
  unsaved = text === undefined ? undefined : { file, text };
  if (before?.file === unsaved?.file && before?.text === text) return;
  if (before) overlay.delete(before.file);
  if (text !== undefined) overlay.set(file, text);
  for (const project of projects.values())
    for (const changed of [before, unsaved]) if (changed) project.bufferChanged(changed.file);
}

/** The projects from a folder up to the one that `lint-imports` would check where ESLint runs. */
function projectsOver(folder: string, cwd: string): readonly LiveProject[] {
  return entry(projectsByFolder, `${cwd}\0${folder}`, () => {
    const isBelow = folder !== cwd && isInFolder(folder, cwd);
    const own = isBelow ? configurationIn(folder, disk) : nearestConfiguration(folder, disk);
    const outer = isBelow ? projectsOver(path.dirname(folder), cwd) : [];
    if (own.length === 0) return outer;
    return projectsAmong([...own, ...outer.map(({ files }) => files.configuration)], disk).map(projectFor);
  });
}

function projectsFor({ file, cwd, config }: Request): readonly LiveProject[] {
  if (config !== undefined) return [projectFor(config)];
  const found = projectsOver(path.dirname(file), cwd);
  const isElsewhere = (): boolean =>
    [...projects.keys()].some((each) => isInFolder(each, cwd)) || !configurationsBelow(cwd, disk).next().done;
  if (found.length > 0 || projectsOver(cwd, cwd).length > 0 || isElsewhere()) return found;
  throw new UserError({
    code: "no-configuration",
    message: `There is no .importlinter or other configuration. Run 'import-linter init' to write one, or name it in ESLint's settings: { "import-linter": { config: "FILE" } }.`,
  });
}

async function answer(request: Request): Promise<void> {
  const { file, text, isInRun } = request;
  // Node reports a promise that can never settle only if nothing else keeps the thread alive.
  port.unref();
  try {
    await prepared;
    // Let the watcher report a file that was written a moment ago.
    await nextTurn();
    await nextTurn();
    if (!isInRun) projectsByFolder.clear();
    const own = projectsFor(request);
    for (const project of isInRun ? [] : own) project.catchUp();
    setUnsaved(request);
    const version = Atomics.load(changes, 0);
    const checks: Marks[] = [];
    for (const project of own) {
      checks.push(await project.check());
      // ESLint may exit as soon as it has the reply.
      if (text === undefined) await project.saveCache();
    }
    checks.forEach(throwIfFailed);
    const marks = await Promise.all(
      checks.map((check, index) => withFixes(at(own, index), check, marksIn(check, file))),
    );
    reply({ marks: marks.flat() });
    if (isInRun && text === undefined && !sentAhead.has(own[0])) {
      sentAhead.add(own[0]);
      // What fails here fails again when its file is asked about.
      sendAhead(request, checks, version).catch(() => undefined);
    }
  } catch (error) {
    reply({ fault: messageOf(error) });
  } finally {
    port.ref();
  }
  for (const project of projects.values()) project.watchInputs();
}

/** Waking this thread for each file would cost a run more than its check, so the other files' marks are sent in advance. */
async function sendAhead(request: Request, checks: readonly Marks[], version: number): Promise<void> {
  const own = projectsFor(request);
  const { root = "", scan } = checks[0]?.session ?? {};
  const files = Array.from(scan?.files.keys() ?? [], (name) => path.resolve(root, name));
  const hasSameProjects = (file: string): boolean => {
    const others = projectsFor({ ...request, file });
    return others.length === own.length && others.every((each) => own.includes(each));
  };
  for (
    let start = 0;
    start < files.length && Atomics.load(changes, 0) === version;
    start += FILES_IN_A_BATCH
  ) {
    const batch = files.slice(start, start + FILES_IN_A_BATCH).filter(hasSameProjects);
    const ahead = batch
      .map((file) => [file, checks.flatMap((check) => marksIn(check, file))] as const)
      .filter(([, marks]) => !checks.some((check) => mayHaveFixes(check, marks)));
    port.postMessage({ ahead, version, config: request.config } satisfies Ahead);
    await nextTurn();
  }
}

function reply(message: Reply): void {
  port.postMessage(message);
  Atomics.store(replied, 0, 1);
  Atomics.notify(replied, 0);
}

/** Scans while ESLint loads its parsers and looks for files. If this fails, the first request reports the fault. */
async function prepare(): Promise<void> {
  const [nearest] = projectsOver(firstCwd, firstCwd);
  await nearest?.checkBuiltIn({ withCuts: true });
  nearest?.watchInputs();
}

containCustomCode();
const prepared = prepare().catch(() => undefined);
port.on("message", (request: Request) => void answer(request));
process.on("exit", () => {
  reply({ fault: "A custom contract has ended the thread that checks.", hasEnded: true });
});
