import { spawn } from "node:child_process";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { configuration, projectWith } from "../support/check.js";
import { cleanEnvironment, packageRoot } from "../support/project.js";

test("watching follows edits, new folders, a custom contract and a configuration that breaks", async () => {
  const independence = "type = independence\nmodules = src/*";
  const project = projectWith(independence, { "src/a": "", "src/b": "" });
  const child = spawn(process.execPath, [path.join(packageRoot, "bin/lint-imports.js"), "--watch"], {
    cwd: project.root,
    env: cleanEnvironment,
  });
  onTestFinished(() => child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));

  async function after(files, expected: string) {
    output = "";
    project.write(files);
    await vi.waitFor(
      () =>
        expect(
          [expected, "Watching"].filter((text) => !output.includes(text)),
          output,
        ).toEqual([]),
      60_000,
    );
  }
  const rule = (kept: boolean) => ({
    "rule.mjs": `export default class { check() { return { kept: ${kept} }; } }`,
  });

  await after({}, "X KEPT");
  await after({ "src/new/deep/c.ts": 'import "../../a";' }, "src/new/deep/c -> src/a");
  await after({ "src/new/deep/c.ts": "" }, "X KEPT");
  await after({ ".importlinter": "[importlinter" }, "error: .importlinter:1");
  await after(
    {
      ...rule(false),
      ...configuration("type = own", "root_package = src\ncontract_types = own: ./rule.mjs"),
    },
    "X BROKEN",
  );
  await after(rule(true), "X KEPT");
  await after(
    {
      "rules/verdict.ts": "export const kept = false;",
      "rule.mjs":
        'import { kept } from "./rules/verdict";\nexport default class { check() { return { kept }; } }',
    },
    "X BROKEN",
  );
  await after({ "rules/verdict.ts": "export const kept = true;" }, "X KEPT");
});
