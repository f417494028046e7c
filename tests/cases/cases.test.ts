import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { environmentWithCommands } from "../support/commands.js";
import { createProject } from "../support/project.js";

const items = (list = "") => list.split(", ").filter(Boolean).sort();

const matchers = {
  exit: ({ status, stdout, stderr }, code) => expect(status, stdout + stderr).toBe(Number(code)),
  has: ({ stdout, stderr }, text) => expect(stdout + stderr).toContain(text),
  lacks: ({ stdout, stderr }, text) => expect(stdout + stderr).not.toContain(text),
  stderr: ({ stderr }, text) => expect(stderr).toContain(text),
  lines: ({ stdout }, list) => expect(stdout.split("\n").filter(Boolean).sort()).toEqual(items(list)),
  json: ({ stdout }, code) => expect(Function("it", `return ${code}`)(JSON.parse(stdout)), code).toBeTruthy(),
  edges({ stdout }, text) {
    const [file, list] = text.split(/ -> ?/);
    expect(JSON.parse(stdout)[file].toSorted()).toEqual(items(list));
  },
};

function createCase(sections: string[]) {
  const project = createProject();
  while (sections.length > 0) {
    const [header, content] = sections.splice(0, 2);
    const [file, target] = header.split(" -> ");
    project.write({ [file]: content });
    if (target === undefined) continue;
    project.remove(file);
    fs.symlinkSync(target, path.join(project.root, file));
  }
  return project;
}

const files = fs
  .readdirSync(import.meta.dirname, { recursive: true })
  .filter((file) => file.endsWith(".txt"));

describe.runIf(process.platform === "linux")("cases", () => {
  test.each(files.sort())("%s", (file) => {
    const text = fs.readFileSync(path.join(import.meta.dirname, file), "utf8");
    const [script, ...sections] = text.split(/^-- (.+) --$\n?/m);
    const project = createCase(sections);
    const env = environmentWithCommands();
    const steps = script.split(/^\$ /m).slice(1);
    expect(steps).not.toEqual([]);

    for (const step of steps) {
      const [command, ...lines] = step.trim().split(/\n+/);
      const result = project.run("bash", ["--norc", "-c", command], { env });
      if (!lines.some((line) => line.startsWith("exit "))) matchers.exit(result, 0);
      for (const line of lines) {
        const [word, ...rest] = line.split(" ");
        matchers[word](result, rest.join(" "));
      }
    }
  });
});
