// Times --staged, --since and diff against a plain check of the same ten changed files.
// Usage: node bench/change.js [FOLDER] [ROUNDS]. Without a folder, a project of 27,000 files is generated.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { generateProject } from "./generate.js";
import { medianSeconds, runOnce } from "./measure.js";
import { commitProject, copyProject, launcher } from "./project.js";

const CHANGED_FILES = 10;
const [folder, rounds = "7"] = process.argv.slice(2);
const project = fs.mkdtempSync(path.join(os.tmpdir(), "import-linter-bench-"));
let git;

try {
  if (folder) copyProject(folder, project);
  else generateProject(project, 27_000);
  git = commitProject(project);
  // A clone has its objects in a pack.
  git("gc", "-q");

  const run = (name, ...words) => ({
    label: [name, ...words].join(" "),
    command: [process.execPath, launcher(name), ...words],
    cwd: project,
    succeeded: ({ status, stdout }) => status <= 1 && stdout !== "",
  });
  const files = Object.keys(JSON.parse(runOnce(run("import-linter", "map")).stdout));
  const before = createChange(files.filter((file) => /\.tsx?$/.test(file)));
  const runs = [
    run("lint-imports"),
    run("lint-imports", "--staged"),
    run("lint-imports", "--since", "HEAD"),
    run("import-linter", "diff", "HEAD"),
  ];
  const times = medianSeconds(
    Object.fromEntries(runs.map((each) => [each.label, { ...each, before }])),
    Number(rounds),
  );
  console.log(
    `${files.length} files, ${CHANGED_FILES} changed\n\n| Command | Seconds | Times a plain check |\n| --- | ---: | ---: |`,
  );
  for (const [label, seconds] of Object.entries(times))
    console.log(`| \`${label}\` | ${seconds.toFixed(2)} | ${(seconds / times["lint-imports"]).toFixed(1)} |`);
} finally {
  fs.rmSync(project, { recursive: true, force: true });
}

/** Each call stages another new import in each file. They cross the project, so that --since must look at the base. */
function createChange(files) {
  const step = Math.floor(files.length / CHANGED_FILES);
  const changed = Array.from({ length: CHANGED_FILES }, (_, index) => files[index * step]);
  const texts = changed.map((file) => fs.readFileSync(path.join(project, file), "utf8"));
  let calls = 0;
  return () => {
    calls++;
    changed.forEach((file, index) => {
      const target = files[((CHANGED_FILES - 1 - index) * step + calls) % files.length];
      const specifier = `./${path.posix.relative(path.posix.dirname(file), target)}`;
      fs.writeFileSync(path.join(project, file), `${texts[index]}\nimport ${JSON.stringify(specifier)};\n`);
    });
    git("add", "--", ...changed);
  };
}
