// Times the language server and the ESLint rule beside their peers. docs/performance.md explains the method.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Command } from "commander";
import { startEditor } from "./lsp-client.js";
import { median, medianSeconds, runOnce } from "./measure.js";
import { DEFAULT_PEERS_FOLDER, fallowServer, preparePeers, revDep } from "./peers.js";
import { copyProject, count, launcher, packageRoot, typedPath } from "./project.js";

/** Between two timed edits, as between two lines that a person types. */
const PAUSE_MILLISECONDS = 1000;

const program = new Command("node bench/editor.js")
  .argument("<folder>", "a project with a contract against cycles", typedPath)
  .option("--config <file>", "the project's configuration, if it has none of its own", typedPath)
  .option("--rounds <count>", "how many imports are typed, each in another file", count, 11)
  .option("--edits <count>", "over how many edits the memory is followed", count, 1000)
  .option("--peers <folder>", "a folder with the peers in its node_modules", typedPath, DEFAULT_PEERS_FOLDER)
  .option("--no-fallow", "leave out fallow-lsp")
  .option("--no-eslint", "leave out the ESLint rule, since parsing a large project takes ESLint minutes")
  .parse();

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "import-linter-bench-")));
const project = path.join(scratch, "project");
try {
  await benchmark(program.processedArgs[0], program.opts());
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}

async function benchmark(folder, options) {
  preparePeers(options.peers, options.fallow ? ["rev-dep", "fallow"] : ["rev-dep"]);
  copyProject(folder, project, options.config);
  const ours = (name, ...flags) => ({
    label: name,
    command: [process.execPath, launcher(name), ...flags],
    cwd: project,
    succeeded: ({ status }) => status <= 1,
  });
  const graph = JSON.parse(runOnce(ours("import-linter", "map")).stdout);
  const edits = importsThatCloseCycles(graph, options.rounds);
  const peer = { ...revDep(options.peers, process.execPath), cwd: project };
  const seconds = medianSeconds({ peer, cold: ours("lint-imports", "--no-cache") }, 5);
  const show = (label, time, against = seconds.peer, of = peer.label) =>
    console.log(`${label}: ${Math.round(time * 1000)} ms, ${(time / against).toPrecision(2)} × ${of}`);

  console.log(`${folder}: ${Object.keys(graph).length} files`);
  console.log(`${os.cpus()[0]?.model}, ${os.availableParallelism()} cores, Node ${process.version}.`);
  console.log(`${peer.label} circular: ${Math.round(seconds.peer * 1000)} ms`);
  show("lint-imports --no-cache", seconds.cold);

  await withServer(ours("import-linter", "lsp", "--stdio"), async (editor) => {
    const times = await timeEdits(editor, edits, { saves: false });
    show(`From a typed import to its mark, median of ${times.length}`, median(times));
    show("The slowest of them", Math.max(...times));
    console.log(`Memory of both processes: ${await followMemory(editor, edits, options.edits)}`);
  });
  if (options.fallow) {
    const fallow = fallowServer(options.peers, process.execPath);
    await withServer(fallow, async (editor) => {
      show(`${fallow.label}, from a save`, median(await timeEdits(editor, edits, { saves: true })));
    });
  }
  if (options.eslint) {
    fs.rmSync(path.join(project, ".import_linter_cache"), { recursive: true, force: true });
    for (const cache of ["without a cache", "with a cache"])
      show(
        `The ESLint rule over all files, ${cache}`,
        timeRule(graph),
        seconds.cold,
        "lint-imports --no-cache",
      );
  }
}

/** For files that are spread over the project and lie on no cycle, an import of a file that imports them. */
function importsThatCloseCycles(graph, wanted) {
  const importers = new Map();
  for (const [file, imported] of Object.entries(graph)) {
    for (const other of /\.tsx?$/.test(file) ? imported : []) {
      // One from another top folder is likely to break a contract of layers as well.
      if (!importers.has(other) || file.split("/")[0] !== other.split("/")[0]) importers.set(other, file);
    }
  }
  const files = Object.keys(graph).filter((file) => /(?<!\.d)\.tsx?$/.test(file) && importers.has(file));
  return Array.from({ length: wanted }, (_, index) => {
    const file = files
      .slice(Math.floor((index * files.length) / wanted))
      .find((each) => !isOnCycle(graph, each));
    const original = fs.readFileSync(path.join(project, file), "utf8");
    const specifier = `./${path.posix.relative(path.posix.dirname(file), importers.get(file).replace(/\.tsx?$/, ""))}`;
    return {
      file,
      original,
      typed: `${original}\nimport "${specifier}";\n`,
      line: original.split("\n").length,
    };
  });
}

function isOnCycle(graph, file) {
  const reached = new Set(graph[file]);
  for (const each of reached) for (const next of graph[each] ?? []) reached.add(next);
  return reached.has(file);
}

async function withServer({ command, env }, use) {
  const editor = await startEditor(command, project, { env: { ...process.env, ...env } });
  try {
    await use(editor);
  } finally {
    await Promise.race([editor.quit(), sleep(2000)]);
    editor.server.kill();
  }
}

/** Types an import or takes it back, and waits for its mark to come or go. */
async function edit(editor, { file, original, typed, line }, isTyped, saves) {
  const start = performance.now();
  editor.type(file, isTyped ? typed : original);
  if (saves) editor.save(file);
  await editor.until(file, (found) => found.some(({ range }) => range.start.line === line) === isTyped, 120);
  return (performance.now() - start) / 1000;
}

/** The first edit waits for the server to start, and is not counted. */
async function timeEdits(editor, edits, { saves }) {
  const times = [];
  for (const each of [edits[0], ...edits]) {
    editor.open(each.file);
    await sleep(PAUSE_MILLISECONDS);
    times.push(await edit(editor, each, true, saves));
    await sleep(PAUSE_MILLISECONDS);
    await edit(editor, each, false, saves);
    editor.close(each.file);
  }
  return times.slice(1);
}

/** The highest reading in each quarter. After every tenth edit, a pause lets the slow findings run too. */
async function followMemory(editor, edits, total) {
  for (const { file } of edits) editor.open(file);
  const quarters = [0, 0, 0, 0];
  for (let index = 0; index < total; index++) {
    await edit(editor, edits[(index >> 1) % edits.length], index % 2 === 0, false);
    if (index % 10 > 0) continue;
    await sleep(300);
    const quarter = Math.floor((index * 4) / total);
    quarters[quarter] = Math.max(quarters[quarter], residentMegabytes(editor.server.pid));
  }
  return `${quarters.join(", ")} MB at most in each quarter of ${total} edits`;
}

function residentMegabytes(pid) {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" }).trim().split("\n");
  const own = rows
    .map((row) => row.trim().split(/\s+/).map(Number))
    .filter(([id, parent]) => [id, parent].includes(pid));
  return Math.round(own.reduce((sum, [, , kilobytes]) => sum + kilobytes, 0) / 1024);
}

/** By ESLint's own stopwatch. The difference of two whole runs would be lost in the noise of their parsing. */
function timeRule(graph) {
  const config = path.join(scratch, "eslint.config.mjs");
  fs.writeFileSync(
    config,
    `import plugin from "${new URL("dist/eslint.js", packageRoot)}";
    import typescript from "${import.meta.resolve("typescript-eslint")}";
    const languageOptions = { parser: typescript.parser };
    export default [plugin.configs.recommended, { files: ["**/*.{js,jsx,ts,tsx}"], languageOptions }];`,
  );
  const eslint = fs.realpathSync(new URL("node_modules/eslint/bin/eslint.js", packageRoot));
  const roots = new Set(Object.keys(graph).map((file) => file.split("/")[0]));
  const { stdout } = runOnce({
    label: "ESLint",
    command: [
      process.execPath,
      eslint,
      "--config",
      config,
      "--no-inline-config",
      "--stats",
      "--format",
      "json",
      ...roots,
    ],
    cwd: project,
    succeeded: ({ status }) => status <= 1,
  });
  const times = JSON.parse(stdout).flatMap(({ stats }) => Object.values(stats.times.passes[0].rules ?? {}));
  return times.reduce((sum, { total }) => sum + total, 0) / 1000;
}
