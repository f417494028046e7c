// Shows that ten times the files cost at most fifteen times the time, and under 1 GB, in the shapes
// that make a naive check blow up. docs/performance.md explains the method.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { Argument, Command } from "commander";
import { median, runOnce } from "./measure.js";

const MOST = { ratio: 15, megabytes: 1000 };
const BASELINE = ".importlinter-baseline.json";
const FOLDERS = 20;
const NO_CYCLES = { type: "acyclic", modules: "src" };

const numbers = (count) => [...Array(count).keys()];
const spread = (n) => `area${n % FOLDERS}/part${n}`;

/** Each gives every file under `src` with what it imports, its contracts, and one folder to check alone. */
const SHAPES = {
  features(size) {
    const features = numbers(Math.ceil(size / 20)).map((n) => `features/feature${n}`);
    const files = features.flatMap((feature) => [
      [`${feature}/index`, []],
      ...numbers(19).map((n) => [`${feature}/part${n}`, ["index"]]),
    ]);
    const contracts = [{ type: "independence", modules: "src/features/*" }];
    return { files: [...files, ["index", features]], contracts, folder: features.at(-1) };
  },
  barrel(size) {
    const parts = numbers(size).map(spread);
    return { files: [...parts.map((part) => [part, ["index"]]), ["index", parts]], contracts: [NO_CYCLES] };
  },
  ring: (size) => ({
    files: numbers(size).map((n) => [spread(n), [spread((n + 1) % size)]]),
    contracts: [NO_CYCLES],
  }),
  tangle(size) {
    let bits = 0x9e3779b9;
    const other = (n) => {
      bits ^= bits << 13;
      bits ^= bits >>> 17;
      bits ^= bits << 5;
      return spread((n + 1 + ((bits >>> 0) % (size - 1))) % size);
    };
    const layers = numbers(FOLDERS / 2).map((n) => `src/area${n}`);
    return {
      files: numbers(size).map((n) => [spread(n), numbers(6).map(() => other(n))]),
      contracts: [NO_CYCLES, { type: "layers", layers: layers.join(", ") }],
    };
  },
};

function writeProject(root, { files, contracts, folder = "area3" }) {
  for (const [name, imports] of files) {
    const file = path.join(root, "src", `${name}.ts`);
    const up = "../".repeat(name.split("/").length - 1) || "./";
    const form = name === "index" ? "export * from" : "import";
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, `${imports.map((each) => `${form} "${up}${each}";\n`).join("")}export {};\n`);
  }
  const sections = contracts.flatMap((options, n) => [
    `[importlinter:contract:rule${n}]`,
    ...Object.entries({ name: `Rule ${n}`, ...options }).map((option) => option.join(" = ")),
  ]);
  return {
    root,
    folder: `src/${folder}`,
    configuration: `[importlinter]\nroot_package = src\n${sections.join("\n")}\n`,
  };
}

function withLoadingOptions(configuration) {
  return configuration
    .replace("[importlinter]", "$&\nimports = runtime")
    .replace("type = acyclic", "$&\nallow_harmless_cycles = true");
}

/** In order: a run with a full baseline finds it as the one before left it. */
function runsOn({ root, folder, configuration }) {
  const write = (file, text) => fs.writeFileSync(path.join(root, file), text);
  // With nothing changed, a run would only print its last output again.
  const touch = () => write(".importlinter", `${configuration}# ${process.hrtime.bigint()}\n`);
  const reset = () => {
    touch();
    fs.rmSync(path.join(root, BASELINE), { force: true });
  };
  const emptyBaseline = () => {
    touch();
    write(BASELINE, '{ "version": 1, "entries": [] }');
  };
  const formats = ["text", "json", "github", "gitlab", "sarif", "junit", "html"];
  const reports = [...formats.map((format) => ["--format", format]), [folder]];
  const labelOf = (parameters) => parameters[1] ?? "one folder";
  return [
    { label: "no cache", parameters: ["--no-cache"], before: reset },
    ...reports.map((parameters) => ({ label: labelOf(parameters), parameters, before: reset })),
    ...reports.map((parameters) => ({
      label: `${labelOf(parameters)}, all new to a baseline`,
      parameters,
      before: emptyBaseline,
    })),
    {
      label: "only what loads",
      parameters: ["--no-cache"],
      before: () => write(".importlinter", withLoadingOptions(configuration)),
      // Their cycles are harmless, so only the other contracts stay broken.
      status: /independence|layers/.test(configuration) ? 1 : 0,
    },
    { label: "--update-baseline", parameters: ["--update-baseline"], before: reset, status: 0 },
    { label: "all in the baseline", parameters: [], before: touch, status: 0 },
    { label: "suggest", program: "import-linter", parameters: ["suggest"], status: 0 },
    { label: "init", program: "import-linter", parameters: ["init", "--yes", "--force"], status: 0 },
  ].map((run) => ({ ...run, cwd: root }));
}

const REPORT_USAGE = `import { writeSync } from "node:fs";
  process.on("exit", () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

function measure({ program = "lint-imports", parameters, status = 1, ...run }, rounds) {
  const launcher = fileURLToPath(new URL(`../bin/${program}.js`, import.meta.url));
  const preload = `data:text/javascript,${encodeURIComponent(REPORT_USAGE)}`;
  const command = [process.execPath, "--import", preload, launcher, ...parameters];
  const usages = numbers(rounds).map(() => {
    const succeeded = (result) => result.status === status;
    return JSON.parse(runOnce({ ...run, command, succeeded, env: { GITHUB_ACTIONS: "false" } }).output[3]);
  });
  return {
    seconds: median(usages.map((usage) => (usage.userCPUTime + usage.systemCPUTime) / 1e6)),
    megabytes: Math.max(...usages.map(({ maxRSS }) => Math.round((maxRSS * 1024) / 1e6))),
  };
}

function compare(shape, scratch, { files, rounds, only }) {
  const [small, large] = [Math.round(files / 10), files].map((size) => {
    const runs = runsOn(writeProject(path.join(scratch, `${shape}-${size}`), SHAPES[shape](size)));
    // This fills the cache.
    measure(runs[1], 1);
    return runs.filter(({ label }) => new RegExp(only).test(label));
  });
  small.forEach((run, index) => {
    const [few, many] = [measure(run, rounds), measure(large[index], rounds)];
    const ratio = many.seconds / few.seconds;
    const isWithin = ratio <= MOST.ratio && many.megabytes < MOST.megabytes;
    if (!isWithin) process.exitCode = 1;
    const times = [few, many].map(({ seconds }) => `${seconds.toFixed(2)} s`);
    const cells = [shape, run.label, ...times, `${ratio.toFixed(1)} ×`, `${many.megabytes} MB`];
    console.log(`| ${cells.join(" | ")} |${isWithin ? "" : " OVER THE LIMIT"}`);
  });
}

const program = new Command("node bench/shapes.js")
  .addArgument(new Argument("[shapes...]").choices(Object.keys(SHAPES)).default(Object.keys(SHAPES), "all"))
  .option("--files <count>", "the size of the larger project", Number, 10_000)
  .option("--rounds <count>", "how many times each run is timed", Number, 1)
  .option("--only <pattern>", "a regular expression for the runs to make", "")
  .parse();
const options = program.opts();
if (!(Number.isInteger(options.files) && options.files >= 400 && options.rounds >= 1))
  program.error("--files must be a whole number from 400, and --rounds one from 1.");

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "import-linter-bench-"));
try {
  console.log(`| Shape | Run | A tenth | ${options.files} files | Ratio | Memory |\n${"| --- ".repeat(6)}|`);
  for (const shape of program.processedArgs[0]) compare(shape, scratch, options);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
