import { expect, test } from "vitest";
import { checkProject } from "../../src/engine/workspace.js";
import { createProject } from "../support/project.js";
import { contracts } from "../support/session.js";

const RULES = {
  ban: "type = forbidden\nsource_modules = src/a\nforbidden_modules = src/z",
  cycles: "type = acyclic\nmodules = src",
};
const excused = (name: string, ids = "") => `import "./${name}"; // import-linter-ignore ${ids}\n`;

async function check(
  files: Record<string, string>,
  { level = "warn", rules = RULES, settings = "", ...options } = {},
) {
  const empty = Object.fromEntries(["a", "b", "c", "z"].map((name) => [`src/${name}.ts`, ""]));
  const alerting = level ? `unmatched_ignore_comments_alerting = ${level}\n` : "";
  const { root } = createProject({ ...contracts(rules, alerting + settings), ...empty, ...files });
  return (await checkProject({ cwd: root, cache: false, ...options })).report;
}
const unused = async (files, options?) =>
  (await check(files, options)).warnings.map(({ file, line }) => `${file}:${line}`);

test("a comment is reported once its import breaks nothing, if the settings ask for that", async () => {
  const files = { "src/a.ts": excused("z") + excused("b") + excused("z", "ban") };
  expect(await unused(files)).toEqual(["src/a.ts:2"]);
  expect(await unused(files, { level: "" })).toEqual([]);
  expect((await check(files, { level: "error" })).errors).toMatchObject([
    { code: "unused-ignore-comment", line: 2 },
  ]);
});

test("comments in the middle of chains are needed, side by side or one after the other", async () => {
  const files = {
    "src/a.ts": 'import "./m";',
    "src/m.ts": excused("b") + excused("c"),
    "src/b.ts": excused("z"),
    "src/c.ts": 'import "./z";',
    "src/other.ts": excused("z"),
  };
  expect(await unused(files)).toEqual(["src/other.ts:1"]);
});

test("an id that is not needed is named", async () => {
  const { warnings } = await check({ "src/b.ts": 'import "./c";', "src/c.ts": excused("b", "ban, cycles") });
  expect(warnings).toMatchObject([{ item: "ban", message: expect.stringContaining("nothing of 'ban'") }]);
});

test("a run of some contracts or files judges only what it can", async () => {
  const files = {
    "src/a.ts": excused("z"),
    "src/b.ts": excused("c", "cycles") + excused("gone"),
    "src/c.ts": excused("z", "ban"),
  };
  const settings = "unresolved_imports_alerting = none";
  expect(await unused(files, { settings, contracts: ["cycles"] })).toEqual(["src/b.ts:1"]);
  expect(await unused(files, { settings, paths: ["src/c.ts"] })).toEqual(["src/c.ts:1"]);
  expect(await unused(files, { settings, exclude: ["src/b"] })).toEqual([]);
});

test("a contract that names no import is asked about each comment", async () => {
  const rule = `import { Contract } from "import-linter";
    export default class extends Contract {
      check(graph) { return { kept: graph.findModulesThatDirectlyImport("src/z").size === 0 }; }
    }`;
  const options = { rules: { own: "type = own" }, settings: "contract_types = own: ./rule.js" };
  expect(await unused({ "rule.js": rule, "src/a.ts": excused("b") + excused("z") }, options)).toEqual([
    "src/a.ts:1",
  ]);
});
