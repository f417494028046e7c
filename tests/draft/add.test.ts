import { expect, test } from "vitest";
import { initFrom } from "../../src/commands/init/init-from.js";
import { checkProject } from "../../src/engine/workspace.js";
import { createProject } from "../support/project.js";

const OWN = `# Ours.
[importlinter]
root_package = src
exclude_type_checking_imports = true

[importlinter:contract:no-m]
name = Ours
type = forbidden
source_modules = src/a
forbidden_modules = src/b
`;
const FILES = {
  ".eslintrc.json": '{ "rules": { "no-restricted-imports": ["error", "m"] } }',
  "src/a.ts": 'import "./b";',
  "src/b.ts": 'import type { M } from "m";',
  "tools/c.ts": 'import "m";',
};
const add = (cwd: string) => initFrom(".eslintrc.json", { cwd, force: false, add: true });

test.each([OWN, `\ufeff${OWN.replaceAll("\n", "\r\n").trimEnd()}`])(
  "--add keeps the text, and baselines only the new contract's violations (%#)",
  async (text) => {
    const project = createProject({ ...FILES, ".importlinter": text });
    await add(project.root);
    expect(
      project
        .read(".importlinter")
        .replace(/ {4}\.\r?\n/, "")
        .slice(0, text.length),
    ).toBe(text);
    const { report } = await checkProject({ cwd: project.root, cache: false });
    expect(report.contracts.map(({ id, kept, baselined }) => [id, kept, baselined])).toEqual([
      ["no-m", false, 0],
      ["no-m-2", true, 2],
    ]);
  },
);

test("--add keeps the earlier baseline, and refuses to add a file twice", async () => {
  const project = createProject({ ...FILES, ".importlinter": OWN });
  await checkProject({ cwd: project.root, cache: false, baseline: "update" });
  await add(project.root);
  const { report } = await checkProject({ cwd: project.root, cache: false });
  expect(report.contracts.map(({ baselined }) => baselined)).toEqual([1, 2]);
  await expect(add(project.root)).rejects.toThrow(/has the rules of \.eslintrc\.json already/);
});
