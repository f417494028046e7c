// Times `import-linter suggest` against a check, both without the cache, and shows how much the plan removes.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Command } from "commander";
import { generateProject } from "./generate.js";
import { runOnce } from "./measure.js";
import { copyProject, count, launcher, typedPath } from "./project.js";

const program = new Command("node bench/suggest.js")
  .argument("[folder]", "a project to measure, in place of a generated one", typedPath)
  .option("--config <file>", "the project's configuration, if it has none of its own", typedPath)
  .option("--files <count>", "the size of the generated project", count, 27_000)
  .parse();
const [folder] = program.processedArgs;
const { config, files } = program.opts();

const REPORT_USAGE = `import { writeSync } from "node:fs";
  process.on("exit", () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

function measure(cwd, name, ...words) {
  const preload = `data:text/javascript,${encodeURIComponent(REPORT_USAGE)}`;
  const command = [process.execPath, "--import", preload, launcher(name), ...words, "--no-cache"];
  const { stdout, output } = runOnce({ label: name, command, cwd, succeeded: ({ status }) => status <= 1 });
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3]);
  return { stdout, seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: Math.round(maxRSS / 1024) };
}

const project = fs.mkdtempSync(path.join(os.tmpdir(), "import-linter-bench-"));
try {
  if (folder) copyProject(folder, project, config);
  else generateProject(project, files);
  const check = measure(project, "lint-imports");
  const plan = measure(project, "import-linter", "suggest", "--format", "json");
  const { steps, violations } = JSON.parse(plan.stdout);
  const removed = steps.reduce((sum, { removes }) => sum + removes, 0);
  console.log(`${steps.length} steps remove ${removed} of ${violations} violations.\n`);
  console.log("| Run | Processor seconds | Times a check | Peak memory |\n| --- | ---: | ---: | ---: |");
  for (const [label, { seconds, megabytes }] of Object.entries({ "A check": check, suggest: plan }))
    console.log(
      `| ${label} | ${seconds.toFixed(2)} | ${(seconds / check.seconds).toFixed(1)} | ${megabytes} MB |`,
    );
} finally {
  fs.rmSync(project, { recursive: true, force: true });
}
