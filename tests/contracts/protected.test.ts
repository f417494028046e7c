import { expect, test } from "vitest";
import { projectWith } from "../support/check.js";

const modules = () => ({
  "src/db/one/pool": "src/db/one/url src/db/two/pool",
  "src/db/one/url": "",
  "src/db/two/pool": "",
  "src/main": "src/db/one/pool",
  "src/page": "src/main src/db/one/url",
});

test("only direct imports count, and each match of a wildcard is protected from the others", async () => {
  const project = projectWith(
    "type = protected\nprotected_modules = src/db/*\nallowed_importers = src/main",
    modules(),
  );
  expect(await project.violations()).toEqual([
    "src/page > src/db/one/url",
    "src/db/one/pool > src/db/two/pool",
  ]);
  expect(await project.text()).toContain(
    "Illegal imports of protected package src/db/one\n(via src/db/* expression):",
  );
});

test("an allowed importer that does not exist is a mistake, not a package", async () => {
  const project = projectWith(
    "type = protected\nprotected_modules = src/db\nallowed_importers = compose",
    modules(),
  );
  await expect(project.check()).rejects.toThrow(
    ".importlinter:7: allowed_importers: Module 'compose' does not exist.",
  );
});
