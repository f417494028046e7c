import path from "node:path";
import { expect, it } from "vitest";
import { importsOf, projectOf } from "./support.js";

function textOf(text, { line, column, endLine, endColumn }) {
  const lines = text.split("\n").slice(line - 1, endLine);
  lines.push(lines.pop().slice(0, endColumn - 1));
  return lines.join("\n").slice(column - 1);
}

it.each([
  ["a.ts", "", 'import {\n  b,\n} from "./b";', '"./b"', "\nrun();"],
  ["a.ts", "  ", "export * from './b'", "'./b'", " // all\n"],
  ["a.ts", "", 'import b from "./b" with { type: "x" };', '"./b"', ""],
  ["a.ts", "const é = await ", "import(\n  `./b` as string\n)", "`./b`", ";"],
  ["a.js", "use(", 'require("./\\x62")', '"./\\x62"', ");"],
  ["a.ts", "", '/// <reference path="./b.ts" />', '"./b.ts"', "\n"],
  ["a.vue", "<script>\n  ", 'import "./b";', '"./b"', "\n</script>"],
  ["a.vue", "\n", '<script src="./b">', '"./b"', "</script>"],
  ["a.svelte", "{#await ", "import( './b')", "'./b'", "}{/await}"],
])(
  "keeps the ranges in %s of %j%j, through the cache too",
  async (name, before, statement, literal, after) => {
    const text = before + statement + after;
    const project = projectOf({ [`src/${name}`]: text, "src/b.ts": "" });
    for (let run = 0; run < 2; run++) {
      const scan = await project.scan({ cacheDir: path.join(project.root, ".cache") });
      const ranges = scan.rangesOf(importsOf(scan)[0]);
      expect([textOf(text, ranges.statement), textOf(text, ranges.specifier)]).toEqual([statement, literal]);
      expect(scan.rangesOf({ file: "src/b.ts", line: 1, column: 1 })).toBeUndefined();
      scan.saveCache();
    }
  },
);

it("keeps the places of more files than it holds decoded, once their records are stored", async () => {
  const lines = Array.from({ length: 4100 }, (_, index) => (index % 7) + 1);
  const files = lines.map((line, index) => [
    `src/a${index + 1000}.ts`,
    `${"\n".repeat(line - 1)}import "./b";`,
  ]);
  const project = projectOf({ ...Object.fromEntries(files), "src/b.ts": "" });
  const scan = await project.scan({ cacheDir: path.join(project.root, ".cache") });
  scan.saveCache();
  expect(importsOf(scan).map((details) => scan.rangesOf(details)?.statement.line)).toEqual(lines);
});
