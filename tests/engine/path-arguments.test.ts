import path from "node:path";
import { expect, test } from "vitest";
import { checkProject } from "../../src/engine/workspace.js";
import { memoryFiles } from "../../src/fs/overlay.js";
import { configuration, sources } from "../support/check.js";

test.each(["SRC/Low.ts", "Src"])("%s is checked on a disk that ignores letter case", async (typed) => {
  const cwd = path.resolve("/shop");
  const exact = memoryFiles(cwd, {
    ...configuration("type = layers\nlayers = src/high, src/low"),
    ...sources({ "src/high": "", "src/low": "src/high" }),
  });
  const ignoringCase = (method: string) => (target: string) => exact[method](target.toLowerCase());
  const files = {
    ...Object.fromEntries(["list", "kindOf", "read", "version"].map((name) => [name, ignoringCase(name)])),
    realPath: (target: string) => ignoringCase("realPath")(target) && target,
  };
  const { report } = await checkProject({ cwd, files, cache: false, paths: [typed] });
  expect(report.contracts[0].violations).toHaveLength(1);
});
