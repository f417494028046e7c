// Times `import-linter move` against a check without the cache, and against ts-morph.
// It moves the file whose number of importers is nearest to 50, and then the first declaration that this exports.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Command } from "commander";
import { generateProject } from "./generate.js";
import { medianSeconds, runOnce } from "./measure.js";
import { DEFAULT_PEERS_FOLDER, preparePeers, tsMorph } from "./peers.js";
import { commitProject, copyProject, count, launcher, typedPath } from "./project.js";

const IMPORTERS = 50;
const program = new Command("node bench/move.js")
  .argument("[folder]", "a project to measure, in place of a generated one", typedPath)
  .option("--config <file>", "the project's configuration, if it has none of its own", typedPath)
  .option("--files <count>", "the size of the generated project", count, 27_000)
  .option("--rounds <count>", "how many times each run is timed", count, 5)
  .option("--peers <folder>", "a folder with ts-morph in its node_modules", typedPath, DEFAULT_PEERS_FOLDER)
  .option("--peer-timeout <seconds>", "when to give up on ts-morph, which runs once", count, 600)
  .parse();

const project = fs.mkdtempSync(path.join(os.tmpdir(), "import-linter-bench-"));
try {
  benchmark(program.processedArgs[0], program.opts());
} finally {
  fs.rmSync(project, { recursive: true, force: true });
}

function benchmark(folder, options) {
  preparePeers(options.peers, ["ts-morph"]);
  if (folder) copyProject(folder, project, options.config);
  else generateProject(project, options.files);
  const git = commitProject(project);
  const undo = () => {
    git("checkout", "-q", ".");
    git("clean", "-qfd");
  };
  const ours = (label, name, ...words) => ({
    label,
    command: [process.execPath, launcher(name), ...words, "--no-cache"],
    cwd: project,
    before: undo,
    succeeded: ({ status, stdout }) => (words[0] === "move" ? status === 0 : status <= 1) && stdout !== "",
  });

  const graph = JSON.parse(runOnce(ours("map", "import-linter", "map")).stdout);
  const importers = new Map(Object.keys(graph).map((file) => [file, 0]));
  for (const file of Object.values(graph).flat())
    if (importers.has(file)) importers.set(file, importers.get(file) + 1);
  const nameIn = (file) =>
    /^export (?:const|function|class) (\w+)/m.exec(fs.readFileSync(path.join(project, file), "utf8"))?.[1];
  const [file, importerCount] = [...importers]
    .sort(([, a], [, b]) => Math.abs(a - IMPORTERS) - Math.abs(b - IMPORTERS))
    .find(([each]) => nameIn(each));
  const declaration = `${file}#${nameIn(file)}`;
  const target = `${path.posix.dirname(file)}/moved/${path.posix.basename(file)}`;

  const runs = [
    ours("A check without the cache", "lint-imports"),
    ours("Move the file", "import-linter", "move", file, target, "--force"),
    ours("Move the declaration", "import-linter", "move", declaration, target, "--force"),
  ];
  const times = medianSeconds(Object.fromEntries(runs.map((run) => [run.label, run])), options.rounds);
  const peer = { ...tsMorph(options.peers, file, target), cwd: project, before: undo };
  try {
    times[`Move the file with ${peer.label}`] = runOnce(peer, options.peerTimeout * 1000).seconds;
  } catch (error) {
    console.error(error.message);
  }
  console.log(`${importers.size} files. ${declaration}, whose file has ${importerCount} importers.\n`);
  console.log("| Run | Seconds | Times a check |\n| --- | ---: | ---: |");
  for (const [label, seconds] of Object.entries(times))
    console.log(`| ${label} | ${seconds.toFixed(2)} | ${(seconds / times[runs[0].label]).toFixed(1)} |`);
}
