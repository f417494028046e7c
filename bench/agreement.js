// Holds the quick pass to the compiler, on every script under some folders or on random programs.
import fs from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { Command } from "commander";
import { createJiti } from "jiti";

const jiti = createJiti(import.meta.url);
const { hasSyntaxError, readBothWays } = await jiti.import("../tests/scan/parse/both-ways.ts");
const { randomPrograms } = await jiti.import("../tests/scan/parse/random-programs.ts");

const program = new Command("node bench/agreement.js")
  .argument("[folders...]", "where the scripts are")
  .option("--random <count>", "how many random programs to read", Number)
  .option("--seed <number>", "what decides the random programs", Number, 1)
  .option("--doubts", "list the scripts that are left to the compiler")
  .parse();
const { random, seed, doubts } = program.opts();
if (program.args.length === 0 && !random) program.help({ error: true });

for (const folder of program.args) compare(folder, scriptsUnder(folder));
if (random) compare(`Seed ${seed}`, validPrograms(random));

function* scriptsUnder(folder) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory() && entry.name !== ".git") yield* scriptsUnder(file);
    else if (entry.isFile() && /\.(?:[jt]sx?|[cm][jt]s)$/.test(file)) {
      yield { file, text: fs.readFileSync(file, "utf8").replace(/^\uFEFF/, ""), label: file };
    }
  }
}

function* validPrograms(count) {
  const next = randomPrograms(seed);
  for (let left = count; left > 0;) {
    const { file, text } = next();
    if (hasSyntaxError(file, text)) continue;
    left--;
    yield { file, text, label: `${file} ${JSON.stringify(text)}` };
  }
}

function compare(title, scripts) {
  const count = { scripts: 0, imports: 0, doubts: 0, differences: 0 };
  for (const { file, text, label } of scripts) {
    const { quick, compiled } = readBothWays(file, text);
    count.scripts++;
    if (!quick) {
      count.doubts++;
      if (doubts) console.log(`in doubt: ${label}`);
      continue;
    }
    count.imports += quick.length;
    const expected = compiled();
    if (isDeepStrictEqual(quick, expected)) continue;
    count.differences++;
    const index = [...quick, undefined].findIndex((each, at) => each !== expected[at]);
    console.log(`differs: ${label}\n  quick:    ${quick[index]}\n  compiler: ${expected[index]}`);
    process.exitCode = 1;
  }
  console.log(
    `${title}: ${count.scripts} scripts, ${count.doubts} left to the compiler, ${count.imports} imports compared, ${count.differences} scripts differ.`,
  );
}
