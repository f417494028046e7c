// Times `lint-imports` beside its peers. README.md, beside this file, explains the method.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Command } from "commander";
import semver from "semver";
import { generateProject } from "./generate.js";
import { medianSeconds, runOnce } from "./measure.js";
import { DEFAULT_PEERS_FOLDER, dependencyCruiser, fallow, preparePeers, revDep } from "./peers.js";
import { commitProject, copyProject, count, launcher, packageRoot, typedPath } from "./project.js";

/** On a large project, fallow takes longer than all the other runs together, so it sits out the later rounds. */
const SECONDS_FOR_FALLOW = 8;

const program = new Command("npm run bench --")
  .argument("[folder]", "a project to measure, in place of a generated one", typedPath)
  .option("--config <file>", "the project's configuration, if it has none of its own", typedPath)
  .option("--edit <file>", "the file to edit, relative to the project (default: the one with most imports)")
  .option("--and-generated", "measure the generated project too, in a second column")
  .option("--files <count>", "the size of the generated project", count, 27_000)
  .option("--rounds <count>", "how many times each run is timed", count, 5)
  .option("--peers <folder>", "a folder with the peers in its node_modules", typedPath, DEFAULT_PEERS_FOLDER)
  .option("--node <path>", "the Node that runs every tool", typedPath, process.execPath)
  .option("--peer-node <path>", "a newer Node for fallow and dependency-cruiser, if they need one", typedPath)
  .option("--dependency-cruiser", "time that too, once")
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

function benchmark(folder, { node, peerNode = node, ...others }) {
  const options = { ...others, node, peerNode };
  preparePeers(options.peers, [
    "rev-dep",
    "fallow",
    ...(options.dependencyCruiser ? ["dependency-cruiser"] : []),
  ]);
  const columns = [];
  if (folder) {
    const project = path.join(scratch, "given");
    copyProject(folder, project, options.config);
    columns.push(measure(path.basename(folder), project, options));
  }
  if (!folder || options.andGenerated) {
    const [project, tenth] = [path.join(scratch, "generated"), path.join(scratch, "tenth")];
    generateProject(project, options.files);
    generateProject(tenth, options.files / 10);
    columns.push(
      measure("Monolith", project, { ...options, edit: folder ? undefined : options.edit, tenth }),
    );
  }

  console.log(`${os.cpus()[0]?.model}, ${os.availableParallelism()} cores, Node ${versionOf(node)}.`);
  if (peerNode !== node) console.log(`fallow and dependency-cruiser run on Node ${versionOf(peerNode)}.`);
  console.log(`Medians of ${options.rounds} runs. In brackets is the time as a multiple of rev-dep's.`);
  for (const { summary } of columns) console.log(summary);
  const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);
  console.log();
  printRow(["Run", ...columns.map(({ title }) => title)]);
  printRow(["---", ...columns.map(() => "---")]);
  for (const label of new Set(columns.flatMap(({ cells }) => Object.keys(cells))))
    printRow([label, ...columns.map(({ cells }) => cells[label] ?? "")]);
}

/** One column of the table. */
function measure(title, project, options) {
  const { node, peerNode, peers, tenth } = options;
  const ours = (label, flags, more) => ({
    label,
    command: [node, launcher("lint-imports"), ...flags],
    cwd: project,
    succeeded: ({ status, stdout }) => status <= 1 && stdout.includes("Contracts:"),
    ...more,
  });
  const passes = { succeeded: ({ status }) => status === 0 };
  const map = { command: [node, launcher("import-linter"), "map"], ...passes };
  const graph = JSON.parse(runOnce(ours("import-linter map", [], map)).stdout);
  const files = Object.keys(graph);
  const edited = options.edit ?? files.reduce((a, b) => (graph[b].length >= graph[a].length ? b : a));

  // Only git's index keeps the baseline, so --staged passes while the other runs report every violation.
  runOnce(ours("The baseline", ["--update-baseline"], passes));
  const git = commitProject(project);
  fs.rmSync(path.join(project, ".importlinter-baseline.json"));
  const original = fs.readFileSync(path.join(project, edited), "utf8");
  const stageEdit = () => {
    fs.writeFileSync(path.join(project, edited), `${original}\nconsole.log(${performance.now()});\n`);
    git("add", "--", edited);
  };

  const own = [
    ours("No cache", ["--no-cache"]),
    ours("One import added", [], { before: importAdder(project, graph, edited) }),
    ours("Nothing changed", []),
    ours("One edit, `--staged`, with a baseline", ["--staged"], { before: stageEdit, ...passes }),
  ];
  const reference = { ...revDep(peers, node), cwd: project };
  const rival = { ...fallow(peers, peerNode), cwd: project, enoughSeconds: SECONDS_FOR_FALLOW };
  const isSupported = semver.satisfies(versionOf(peerNode), rival.nodeRange);
  if (!isSupported) console.error(`${rival.label} needs Node ${rival.nodeRange}. Name one with --peer-node.`);
  const others = [reference, ...(isSupported ? [rival] : [])];
  const small = tenth ? [ours("A tenth of the files", ["--no-cache"], { cwd: tenth })] : [];
  const runs = Object.fromEntries([...own, ...others, ...small].map((run) => [run.label, run]));
  const seconds = medianSeconds(runs, options.rounds);

  const cells = {};
  for (const { label } of own)
    cells[label] =
      `${seconds[label].toFixed(2)} s (${(seconds[label] / seconds[reference.label]).toFixed(2)} ×)`;
  for (const { label } of others) cells[label] = `${seconds[label].toFixed(2)} s`;
  if (options.dependencyCruiser) Object.assign(cells, timeDependencyCruiser(project, files, options));

  // The first run needs most memory: it parses everything and writes the cache.
  const firstRun = ours("The first run", ["--cache-dir", path.join(scratch, `cache of ${title}`)]);
  firstRun.command.splice(1, 0, "--import", new URL("bench/peak-memory.js", packageRoot).href);
  const { stdout, output } = runOnce(firstRun);
  cells["Peak memory"] = `${Math.round(Number(output[3]) / 1024)} MB`;

  const growth = small.map(
    ({ label }) =>
      ` Ten times the files take ${(seconds["No cache"] / seconds[label]).toFixed(1)} times as long.`,
  );
  const summary = `${title}: ${/Analyzed .*/.exec(stdout)} ${/Contracts: .*/.exec(stdout)} The edited file is ${edited}.${growth}`;
  return { title, cells, summary };
}

function versionOf(node) {
  return execFileSync(node, ["-p", "process.versions.node"], { encoding: "utf8" }).trim();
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
function timeDependencyCruiser(project, files, { peers, peerNode: node, peerTimeout }) {
  const roots = [...new Set(files.map((file) => file.split("/")[0]))];
  const run = { ...dependencyCruiser(peers, { node, project, roots, scratch }), cwd: project };
  console.error(`Running ${run.label}`);
  try {
    return { [run.label]: `${runOnce(run, peerTimeout * 1000).seconds.toFixed(2)} s` };
  } catch (error) {
    console.error(error.message);
    return { [run.label]: "no result" };
  }
}
