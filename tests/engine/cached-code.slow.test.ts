import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { projectWith } from "../support/check.js";

function projectWithRule() {
  const project = projectWith(
    "type = own",
    { "src/a": "" },
    "root_package = .\ncontract_types = own: ./rule.ts",
  );
  project.write({
    "rule.ts": `import { message } from "./wording";
      export default class { check() { return { violations: [{ message }] }; } }`,
    "wording.ts": 'export const message: string = "first wording";',
  });
  const cache = path.join(project.root, "cache");
  return {
    ...project,
    cached: () => project.lintImports(["--cache-dir", "cache"]),
    codeFiles: () =>
      fs
        .readdirSync(cache)
        .filter((name) => name.includes("contract"))
        .map((name) => path.join(cache, name)),
  };
}

test("a cache folder inside the roots is neither scanned nor seen by git", () => {
  const project = projectWithRule();
  project.git("init");
  const fresh = project.lintImports(["--no-cache"]);
  expect([project.cached(), project.cached()]).toEqual([fresh, fresh]);
  expect(project.git("status", "--porcelain").stdout).not.toContain("cache");
});

test("cached code is reused, and made anew when a file that the contract imports changes", () => {
  const project = projectWithRule();
  const inodes = () => project.codeFiles().map((file) => fs.statSync(file).ino);
  project.cached();
  const written = inodes();
  project.cached();
  expect(written).toHaveLength(2);
  expect(inodes()).toEqual(written);

  project.write({ "wording.ts": 'export const message: string = "other wording";' });
  expect(project.cached().stdout).toContain("other wording");
});

test("damaged code is not run", () => {
  const project = projectWithRule();
  const first = project.cached();
  for (const file of project.codeFiles())
    fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace("first wording", "fIrst wording"));
  expect(first.stdout).toContain("first wording");
  expect(project.cached()).toEqual(first);
});
