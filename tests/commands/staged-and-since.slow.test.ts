import path from "node:path";
import { describe, expect, test } from "vitest";
import { sinceMergeBase } from "../../src/commands/lint/since.js";
import { checkStaged } from "../../src/commands/lint/staged.js";
import { checkProject } from "../../src/engine/workspace.js";
import { coloursFor } from "../../src/formats/terminal.js";
import { renderText } from "../../src/formats/text/text.js";
import { configuration, sources } from "../support/check.js";
import { createRepository } from "../support/repository.js";

const LAYERS = "type = layers\nlayers = src/high, src/low";
const CLEAN = { "src/high/x": "", "src/high/y": "", "src/low/a": "", "src/low/b": "" };
const BAD = 'import "../high/x";\n';
const keysOf = ({ report }) => report.contracts.flatMap(({ violations }) => violations.map(({ key }) => key));

function repository(modules = {}, contract = LAYERS, more = {}) {
  const project = createRepository({
    ...configuration(contract),
    ...sources({ ...CLEAN, ...modules }),
    ...more,
  });
  const options = (cwd: string) => ({ cwd: path.join(project.root, cwd) });
  return {
    ...project,
    staged: (cwd = ".") => checkStaged(options(cwd)),
    since: async (ref = "main", cwd = ".") => sinceMergeBase(await checkProject(options(cwd)), ref),
  };
}

describe("--staged", () => {
  test("sees the index alone, from any folder, and changes nothing", async () => {
    const project = repository();
    project.write({ "src/low/a.ts": BAD });
    project.sh("git add -A");
    project.write({
      "src/low/a.ts": "",
      "src/low/b.ts": BAD,
      "src/low/new/scratch.ts": BAD.replace("..", "../.."),
    });
    const state = () => project.sh("git ls-files --stage; git status --short");
    const before = state();
    for (const cwd of [".", "src/low", "src/low/new"])
      expect(keysOf(await project.staged(cwd))).toEqual(["src/low/a -> src/high/x (src/high)"]);
    expect(state()).toBe(before);
    expect(keysOf(await checkProject({ cwd: project.root }))).toHaveLength(2);
  });

  test("goes by the staged configuration and baseline", async () => {
    const project = repository({ "src/low/a": "src/high/x" });
    await checkProject({ cwd: project.root, baseline: "update" });
    project.write(configuration("type = layers\nlayers = src/low, src/high"));
    expect(keysOf(await project.staged())).toHaveLength(1);
    project.sh("git add .importlinter-baseline.json");
    expect((await project.staged()).report.contracts[0]).toMatchObject({ kept: true, baselined: 1 });
  });

  test("before the first commit, a configuration that is not added yet serves, with a warning", async () => {
    const project = repository({ "src/low/a": "src/high/x" });
    project.sh("rm -rf .git; git init -q; git add src");
    const check = await project.staged();
    expect([keysOf(check).length, check.report.warnings]).toMatchObject([1, [{ code: "not-staged" }]]);
  });

  test("resolves through installed and generated files, and scans none that git ignores", async () => {
    const project = repository({ "src/low/a": "@/high/x ../generated" }, LAYERS, {
      ".gitignore": "generated.ts\n",
      "tsconfig.json": '{ "extends": "base/tsconfig.json" }',
    });
    project.write({
      "node_modules/base/tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["../../src/*"] } } }',
      "src/generated.ts": "",
      "src/low/private.ts": BAD,
      ".git/personal": "private.ts\n",
    });
    project.sh("git config core.excludesFile .git/personal");
    const check = await project.staged();
    expect([keysOf(check), check.report.warnings]).toEqual([["src/low/a -> src/high/x (src/high)"], []]);
  });

  test("works in a linked work tree, and as a hook under 'git commit -a'", async () => {
    const project = repository();
    project.importLinter(["install-hook"]);
    project.sh("git worktree add -q linked");
    project.write({ "linked/src/low/a.ts": BAD });
    expect(keysOf(await project.staged("linked/src"))).toEqual([]);
    const { status, stderr } = project.run("git", ["commit", "-qam", "bad"], { cwd: "linked/src" });
    expect([status, stderr]).toEqual([1, expect.stringContaining("src/low/a -> src/high/x")]);
  });
});

describe("--since", () => {
  const body = (word: string) => `export const ${word} = "${word.repeat(9)}";\n`;
  const OLD = { "src/low/a": "src/high/x", "src/low/b": "src/util", "src/util": "src/high/y" };

  test("goes by the merge base, not by what the branch has become", async () => {
    const project = repository(OLD);
    project.sh("git branch work");
    project.write({ "src/low/a.ts": "", "src/low/c.ts": BAD });
    project.commit();
    project.sh("git checkout -q work");
    project.write({ "src/low/c.ts": BAD });
    const check = await project.since("main", "src");
    expect([keysOf(check), check.report.contracts[0].baselined]).toEqual([
      ["src/low/c -> src/high/x (src/high)"],
      2,
    ]);
  });

  test("applies today's rules to the base, even where they name what it lacks", async () => {
    const project = repository(OLD, "type = independence\nmodules = src/high/x, src/high/y");
    const contract =
      "type = layers\nlayers = $new, lib, src/high, src/low\n[importlinter:group:new]\nmodules = src/new";
    project.write({
      ...configuration(contract, "root_packages = src, lib"),
      "src/new/z.ts": "",
      "lib/z.ts": 'import "../src/new/z";',
    });
    expect(keysOf(await project.since())).toEqual(["lib/z -> src/new/z ($new)"]);
  });

  test.each([
    ["a file", "mv src/low/a.ts src/low/renamed.ts"],
    [
      "both layers",
      "mv src/high src/top; mv src/low src/bottom; sed -i 's/high/top/; s/low/bottom/' .importlinter src/*.ts src/*/*.ts",
    ],
    ["the root", "mv src lib; sed -i s/src/lib/g .importlinter lib/*.ts lib/*/*.ts"],
  ])("follows the rename of %s", async (_, script) => {
    const project = repository(OLD);
    project.sh(script);
    expect((await project.since()).report.contracts[0]).toMatchObject({ kept: true, baselined: 2 });
  });

  test("a deleted file frees no place for an unrelated one", async () => {
    const project = repository({}, LAYERS, { "src/low/a.ts": BAD + body("a") });
    project.remove("src/low/a.ts");
    project.write({ "src/low/b.ts": BAD + body("a"), "src/low/c.ts": BAD + body("c") });
    expect(keysOf(await project.since())).toHaveLength(2);
  });

  test("a move that makes an import illegal is new", async () => {
    const project = repository({ "src/high/y": "src/high/x" });
    project.sh("mv src/high/y.ts src/low");
    expect(keysOf(await project.since())).toEqual(["src/low/y -> src/high/x (src/high)"]);
  });

  test("a custom contract is compared too, even one that only says whether it is kept", async () => {
    const settings = "root_package = src\ncontract_types =\n  own: ./own.mjs#Own\n  plain: ./own.mjs#Plain";
    const project = repository(OLD, LAYERS, {
      ...configuration("type = own\n[importlinter:contract:y]\nname = Y\ntype = plain", settings),
      "own.mjs": `const importers = (graph) => [...graph.findModulesThatDirectlyImport("src/high/x")];
        export class Own { check(graph) { return { violations: importers(graph).map((name) => ({ message: name })) }; } }
        export class Plain {
          check(graph) { return { kept: false, metadata: importers(graph) }; }
          renderBrokenContract({ metadata }, output) { output.print(metadata.join()); }
        }`,
    });
    const verdicts = async () => (await project.since()).report.contracts.map(({ kept }) => kept);
    expect(await verdicts()).toEqual([true, true]);
    project.sh("mv src/low/a.ts src/low/moved.ts");
    expect(await verdicts()).toEqual([true, false]);
    project.write({ "src/low/c.ts": BAD });
    expect(await verdicts()).toEqual([false, false]);
    project.sh("echo >> own.mjs");
    expect((await project.staged()).report.warnings).toMatchObject([{ code: "not-staged", file: "own.mjs" }]);
  });

  test("an old unresolved import is no error, and a new one is", async () => {
    const strict = configuration(LAYERS, "root_package = src\nunresolved_imports_alerting = error");
    const project = repository({ "src/low/a": "./old" }, LAYERS, strict);
    project.write({ "src/low/b.ts": 'import "./new";' });
    expect((await project.since()).report.errors).toMatchObject([{ file: "src/low/b.ts" }]);
  });

  test("says what is wrong with a ref, and what to fetch in a shallow clone", async () => {
    const project = repository();
    await expect(project.since("--all")).rejects.toThrow("git knows no branch, tag or commit '--all'");
    await expect(project.since("mian")).rejects.toThrow("Did you mean 'main'?");
    project.sh(
      `git checkout -qb work; git commit -q --allow-empty -m next; git clone -q --depth 1 "file://$PWD" copy`,
    );
    const error = await project.since("origin/main", "copy").catch(({ message }) => message);
    project.sh(`cd copy; ${/'(git fetch .*?)'/.exec(error)[1]} 2>&1`);
    expect(keysOf(await project.since("origin/main", "copy"))).toEqual([]);
  });
});

test("--staged says so when a baseline that is not staged may be why it fails", async () => {
  const project = repository({ "src/low/a": "src/high/x" });
  const warnings = async () => (await project.staged()).report.warnings;
  expect(await warnings()).toEqual([]);
  await checkProject({ cwd: project.root, baseline: "update" });
  expect(await warnings()).toMatchObject([{ code: "not-staged", file: ".importlinter-baseline.json" }]);
  project.write({ "src/low/b.ts": BAD });
  project.sh("git add -A");
  expect(await warnings()).toEqual([]);
});

test("--since shows a new cycle once, from the import that closed it", async () => {
  const ring = { "src/low/a": "src/low/b", "src/low/b": "src/low/z", "src/low/z": "" };
  const project = repository(ring, "type = acyclic\nmodules = src");
  project.write({ "src/low/z.ts": 'import "./a";\n' });
  const check = await project.since();
  const itemsOf = (verbose: boolean) =>
    renderText(check.report, { colours: coloursFor(false), verbose }).match(/^- .*/gm);
  expect(keysOf(check)).toHaveLength(3);
  expect(itemsOf(false)).toEqual(["- src/low/z -> src/low/a (l.1)"]);
  expect(itemsOf(true)).toHaveLength(3);
});
