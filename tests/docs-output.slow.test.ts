// Runs the `console` blocks of the manual, and compares what they print with what the page says.
// The blocks of a page run in order, in one copy of fixtures/shop that is a git repository with a branch `main`.
// A comment `<!-- run: COMMAND -->` is a step that the reader does not see. A line `…` stands for any number of lines.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { environmentWithCommands } from "./support/commands.js";
import { pages } from "./support/manual.js";
import { createProject, packageRoot } from "./support/project.js";

function stepsOf(text: string) {
  return Array.from(text.matchAll(/^<!-- run: (.*?) -->$|^```console\n(.*?)^```/gms)).flatMap(
    ([, hidden, block]) =>
      hidden
        ? { command: hidden }
        : block
            .split(/^\$ /m)
            .slice(1)
            .map((step) => ({ command: step.split("\n")[0], shown: step.slice(step.indexOf("\n") + 1) })),
  );
}

function patternOf(shown: string) {
  const escape = (line: string) => line.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const lines = shown.trim().split("\n");
  return new RegExp(
    `^${lines.map((line) => (line.trim() === "…" ? "(?:.*\\n)*" : `${escape(line)}\\n`)).join("")}$`,
  );
}

describe.runIf(process.platform === "linux")("the manual's examples", () => {
  test.each(pages.filter(({ text }) => text.includes("```console")))(
    "$page prints what it shows",
    ({ text }) => {
      const project = createProject();
      fs.cpSync(path.join(packageRoot, "fixtures/shop"), project.root, { recursive: true });
      const env = environmentWithCommands();
      const run = (command: string) => project.run("bash", ["--norc", "-c", `{ ${command}\n} 2>&1`], { env });
      run("git init --initial-branch main && git add . && git commit --message 'Open the shop'");
      for (const { command, shown } of stepsOf(text)) {
        const { status, stdout } = run(command);
        if (shown === undefined) expect(status, stdout).toBe(0);
        else if (!patternOf(shown).test(`${stdout.trim()}\n`)) expect.soft(stdout, command).toBe(shown);
      }
      expect(stepsOf(text).filter(({ shown }) => shown !== undefined)).not.toEqual([]);
    },
  );
});
