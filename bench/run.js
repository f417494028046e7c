// Times `lint-imports` beside its peers. docs/performance.md explains the method.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Command } from "commander";
import { generateProject } from "./generate.js";
import { medianSeconds, runOnce } from "./measure.js";
import { DEFAULT_PEERS_FOLDER, dependencyCruiser, fallow, preparePeers, revDep } from "./peers.js";
import { copyProject, count, launcher, packageRoot, typedPath } from "./project.js";

const program = new Command("npm run bench --")
  .argument("[folder]", "a project to measure, in place of a generated one", typedPath)
  .option("--config <file>", "the project's configuration, if it has none of its own", typedPath)
  .option("--edit <file>", "the file to edit, relative to the project (default: the one with most imports)")
  .option("--files <count>", "the size of the generated project", count, 27_000)
  .option("--rounds <count>", "how many times each run is timed", count, 5)
  .option("--peers <folder>", "a folder with the peers in its node_modules", typedPath, DEFAULT_PEERS_FOLDER)
  .option("--node <path>", "the Node that runs every tool", typedPath, process.execPath)
  .option("--dependency-cruiser", "time that too, once; its latest version needs Node 24")
  .option("--peer-timeout <seconds>", "when to give up on dependency-cruiser", count, 600)
  .parse();

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "import-linter-bench-"));
try {
  benchmark(program.processedArgs[0], program.opts());
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}

function benchmark(folder, options) {
  const { node } = options;
  preparePeers(options.peers, [
    "rev-dep",
    "fallow",
    ...(options.dependencyCruiser ? ["dependency-cruiser"] : []),
  ]);
  const project = path.join(scratch, "project");
  const tenth = path.join(scratch, "tenth");
  if (folder) copyProject(folder, project, options.config);
  else {
    generateProject(project, options.files);
    generateProject(tenth, options.files / 10);
  }

  const ours = (label, flags, more) => ({
    label,
    command: [node, launcher("lint-imports"), ...flags],
    cwd: project,
    succeeded: ({ status, stdout }) => status <= 1 && stdout.includes("Contracts:"),
    ...more,
  });
  const map = {
    command: [node, launcher("import-linter"), "map"],
    succeeded: (it) => it.status === 0,
  };
  const graph = JSON.parse(runOnce(ours("import-linter map", [], map)).stdout);
  const files = Object.keys(graph);
  const edited = options.edit ?? files.reduce((a, b) => (graph[b].length >= graph[a].length ? b : a));

  const runs = {
    revDep: { ...revDep(options.peers, node), cwd: project },
    fallow: { ...fallow(options.peers, node), cwd: project },
    edited: ours("One import added", [], { before: importAdder(project, graph, edited) }),
    warm: ours("Nothing changed", []),
    cold: ours("No cache", ["--no-cache"]),
    ...(!folder && { tenth: ours("A tenth of the files", ["--no-cache"], { cwd: tenth }) }),
  };
  const seconds = medianSeconds(runs, options.rounds);
  const peers = ["revDep", "fallow"].map((key) => ({ label: runs[key].label, seconds: seconds[key] }));
  if (options.dependencyCruiser) peers.push(timeDependencyCruiser(project, files, options));

  // The first run needs most memory: it parses everything and writes the cache.
  const firstRun = ours("The first run", ["--cache-dir", path.join(scratch, "cache")]);
  firstRun.command.splice(1, 0, "--import", new URL("bench/peak-memory.js", packageRoot).href);
  const { stdout, output } = runOnce(firstRun);

  const version = execFileSync(node, ["--version"], { encoding: "utf8" });
  console.log(
    `${folder ?? "Generated project"}: ${/Analyzed .*/.exec(stdout)} ${/Contracts: .*/.exec(stdout)}`,
  );
  console.log(`${os.cpus()[0]?.model}, ${os.availableParallelism()} cores, Node ${version.trim()}.`);
  console.log(`Medians of ${options.rounds} runs. The edited file is ${edited}.\n`);
  printTable(
    ["cold", "edited", "warm"].map((key) => ({ label: runs[key].label, seconds: seconds[key] })),
    peers,
  );
  console.log(`\nPeak memory: ${Math.round(Number(output[3]) / 1024)} MB`);
  if (!folder) console.log(`Ten times the files: ${(seconds.cold / seconds.tenth).toFixed(1)} × the time`);
}

/**
 * Each call gives the file one more import, of a file that it reaches already through another. That
 * changes the graph, as most new imports do, without tying the project into a knot.
 */
function importAdder(project, graph, edited) {
  const reached = new Set([edited]);
  for (const file of reached) for (const next of graph[file] ?? []) reached.add(next);
  const targets = [...reached].filter(
    (file) => file !== edited && file in graph && !graph[edited].includes(file),
  );
  if (targets.length < 2) throw new Error(`${edited} reaches too few files. Name another with --edit.`);
  const original = fs.readFileSync(path.join(project, edited), "utf8");
  let edits = 0;
  return () => {
    const way = path.posix.relative(path.posix.dirname(edited), targets[edits++ % targets.length]);
    fs.writeFileSync(
      path.join(project, edited),
      `${original}\nimport "${way.startsWith("../") ? way : `./${way}`}";\n`,
    );
  };
}

/** It can take minutes, so it runs once. */
function timeDependencyCruiser(project, files, { peers, node, peerTimeout }) {
  const roots = [...new Set(files.map((file) => file.split("/")[0]))];
  const run = { ...dependencyCruiser(peers, { node, project, roots, scratch }), cwd: project };
  console.error(`Running ${run.label}`);
  try {
    return { label: run.label, seconds: runOnce(run, peerTimeout * 1000).seconds };
  } catch (error) {
    console.error(error.message);
    return { label: run.label, seconds: undefined };
  }
}

function printTable(ours, peers) {
  const ratio = (seconds, peer) => (peer.seconds ? `${(seconds / peer.seconds).toFixed(2)} ×` : "");
  const rows = [
    ["Run", "Time", ...peers.map(({ label }) => `Against ${label}`)],
    ...ours.map(({ label, seconds }) => [
      label,
      `${seconds.toFixed(3)} s`,
      ...peers.map((it) => ratio(seconds, it)),
    ]),
    ...peers.map(({ label, seconds }) => [
      label,
      seconds ? `${seconds.toFixed(3)} s` : "no result",
      ...peers.map(() => ""),
    ]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  rows.splice(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  for (const row of rows)
    console.log(`| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`);
}
