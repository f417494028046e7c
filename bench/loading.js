// Times a check with `imports = runtime` and `allow_harmless_cycles` beside a plain one. README.md explains the method.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Command } from "commander";
import { medianSeconds } from "./measure.js";
import { copyProject, count, launcher, typedPath } from "./project.js";

const program = new Command("node bench/loading.js")
  .argument("<folder>", "the project to measure", typedPath)
  .argument("<edited>", "the file to edit, relative to the project")
  .option(
    "--config <file>",
    "an INI configuration with an acyclic contract, if the project has none",
    typedPath,
  )
  .option("--rounds <count>", "how many times each run is timed", count, 5)
  .parse();
const [folder, edited] = program.processedArgs;
const { config, rounds } = program.opts();

const withRuntime = (text) => text.replace("[importlinter]", "$&\nimports = runtime");
const VARIANTS = {
  plain: (text) => text,
  "imports = runtime": withRuntime,
  "and allow_harmless_cycles": (text) =>
    withRuntime(text).replace(/^type = acyclic$/gm, "$&\nallow_harmless_cycles = true"),
};

const project = fs.mkdtempSync(path.join(os.tmpdir(), "import-linter-bench-"));
try {
  copyProject(folder, project, config);
  const written = fs.readFileSync(path.join(project, ".importlinter"), "utf8");
  const edit = () => fs.appendFileSync(path.join(project, edited), "\nvoid 0;\n");
  const runs = {};
  Object.entries(VARIANTS).forEach(([name, change], index) => {
    fs.writeFileSync(path.join(project, `${index}.ini`), change(written));
    const run = (flags, before) => ({
      label: name,
      command: [process.execPath, launcher("lint-imports"), "--config", `${index}.ini`, ...flags],
      cwd: project,
      before,
      succeeded: ({ status, stdout }) => status <= 1 && stdout.includes("Contracts:"),
    });
    runs[`${name}, no cache`] = run(["--no-cache"]);
    runs[`${name}, after an edit`] = run(["--cache-dir", `.cache${index}`], edit);
  });
  const seconds = medianSeconds(runs, rounds);
  console.log("| Run | Time | Against a plain check |\n| --- | --- | --- |");
  for (const [label, time] of Object.entries(seconds))
    console.log(
      `| ${label} | ${time.toFixed(2)} s | ${(time / seconds[label.replace(/^.*,/, "plain,")]).toFixed(2)} × |`,
    );
} finally {
  fs.rmSync(project, { recursive: true, force: true });
}
