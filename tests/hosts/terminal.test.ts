import path from "node:path";
import { describe, expect, test } from "vitest";
import { projectWith } from "../support/check.js";
import { packageRoot } from "../support/project.js";

const ESCAPE = "\u001b[";
const launcher = path.join(packageRoot, "bin/lint-imports.js");
const brokenWithWarning = () =>
  projectWith("type = independence\nmodules = src/*", { "src/a": "src/b ./gone", "src/b": "" });

test.each([{}, { CI: "true" }, { CI: "true", GITHUB_ACTIONS: "true" }, { FORCE_COLOR: "1" }])(
  "a pipe gets no colour under %o",
  (env) => {
    const { stdout, stderr } = brokenWithWarning().lintImports([], { env });
    expect(stdout).toContain("X BROKEN");
    expect(stderr).toMatch(/^warning: /);
    expect(stdout + stderr).not.toContain(ESCAPE);
  },
);

describe.runIf(process.platform === "linux")("on Linux", () => {
  test.each([
    [{ TERM: "xterm" }, true],
    [{ TERM: "xterm", NO_COLOR: "1" }, false],
    [{ TERM: "dumb" }, false],
  ])("under %o, colour on a terminal is %s", (env, isColoured) => {
    const command = `"${process.execPath}" "${launcher}"`;
    const { stdout } = brokenWithWarning().run("script", ["-qec", command, "/dev/null"], { env });
    expect(stdout).toContain("BROKEN");
    expect(stdout.includes(`${ESCAPE}31mBROKEN`)).toBe(isColoured);
  });

  test("a closed pipe ends quietly, and the verdict stands", () => {
    const importers = Array.from({ length: 3000 }, (_, index) => [`src/a/file${index}`, "src/b"]);
    const project = projectWith("type = independence\nmodules = src/*", {
      ...Object.fromEntries(importers),
      "src/b": "",
    });
    const pipeline = `set -o pipefail; "$0" "$1" --format json | head -n 1`;
    expect(project.run("bash", ["--norc", "-c", pipeline, process.execPath, launcher])).toEqual({
      status: 1,
      stdout: "{\n",
      stderr: "",
    });
  });
});
