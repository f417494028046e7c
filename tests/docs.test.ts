import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { checkProject } from "../src/engine/workspace.js";
import { pages } from "./support/manual.js";
import { createProject, packageRoot } from "./support/project.js";

const blocksOf = (text: string) =>
  Array.from(text.matchAll(/^```(\w*)\n(.*?)^```/gms), ([, language, code]) => ({ language, code }));

/** A block that starts with its file's path is part of the other examples on its page. */
const NAMED_FILE = /^(?:\/\/ (\S+\.ts)|# (\S+\/\S*(?:importlinter|\.ini)))\n/;

const examples = [
  {
    name: ".importlinter.example",
    language: "ini",
    code: fs.readFileSync(path.join(packageRoot, ".importlinter.example"), "utf8"),
    text: "",
  },
  ...pages.flatMap(({ page, text }) =>
    blocksOf(text)
      .filter(({ language }) => language === "ini" || language === "toml")
      .filter(({ code }) => !NAMED_FILE.test(code))
      .map((block, index) => ({ name: `${page}, example ${index + 1}`, ...block, text })),
  ),
];

/** Two files for each path or wildcard that the example names. */
function filesNamedIn(code: string) {
  const paths = code.match(/(?<![\w/@.])(?:src|shop|apps|packages|\*\*)[/.](?:\{[^}]*\}|[\w*/.-])+/g) ?? [];
  return ["one", "two"].flatMap((name) =>
    paths.map((written) => {
      const slashed = written.includes("/") ? written.replace(/^\*\*/, "src") : written.replaceAll(".", "/");
      const plain = slashed.replace(/\{(\w+),.*?\}/g, "$1").replace(/\*+|\{\w+\}/g, name);
      if (/\.\w+$/.test(plain)) return /\.[jt]sx?$/.test(plain) ? plain : `${plain}.ts`;
      return `${plain}/${name}.ts`;
    }),
  );
}

/** A project for each tag that the example names. */
function projectsTaggedIn(code: string) {
  const tags = new Set(
    Array.from(code.matchAll(/\btag:([^\s,]+)/g), ([, tag]) => tag.replace(/\*+|\{\w+\}/g, "one")),
  );
  return [...tags].flatMap((tag, index) => [
    [`src/project${index}/project.json`, JSON.stringify({ tags: [tag] })],
    [`src/project${index}/index.ts`, ""],
  ]);
}

function completed(code: string, text: string) {
  const settings = /^\[(tool\.)?importlinter\]/m.test(code) ? "" : "[importlinter]\nroot_package = src\n";
  const groups = (text.match(/^\[importlinter:group:.*\n(?:[^[`].*\n)*/gm) ?? []).filter(
    (group) => !code.includes(group.split("\n")[0]),
  );
  const contract = /^include =|:contract:|\.contracts\]/m.test(code)
    ? ""
    : "[importlinter:contract:any]\nname = Any\ntype = acyclic\nmodules = src\n";
  return [settings, code, ...new Set(groups), contract].join("\n");
}

test.each(examples)("$name runs", async ({ language, code, text }) => {
  const namedFiles = blocksOf(text).flatMap((block) => {
    const file = NAMED_FILE.exec(block.code)?.slice(1).find(Boolean);
    return file ? [[file, block.code]] : [];
  });
  const project = createProject({
    "package.json": '{ "name": "example" }',
    ...(/^include =/m.test(code) && { "packages/cart/ui.ts": "", "packages/cart/store.ts": "" }),
    "src/client.ts": '"use client";',
    "src/entity.ts": "@Entity() export class User {}",
    ...Object.fromEntries(filesNamedIn(code).map((file) => [file, "export class Example { run() {} }"])),
    ...Object.fromEntries(projectsTaggedIn(code)),
    ...Object.fromEntries(namedFiles),
    [language === "toml" ? ".importlinter.toml" : ".importlinter"]: completed(code, text),
  });
  const check = () => checkProject({ cwd: project.root, cache: false });

  // Layers within containers are not written as paths.
  const problems = await check().then(
    () => [],
    (error) => error.problems,
  );
  for (const { message } of problems) {
    const layer = /^layers: Missing layer in container .*: module (\S+) does/.exec(message)?.[1];
    if (layer) project.write({ [`${layer}.ts`]: "" });
  }
  const { report } = await check();
  expect(report.contracts).not.toEqual([]);
});

test.each(pages)("the links of $page lead somewhere", ({ page, text }) => {
  const anchorsOf = (file: string) =>
    Array.from(fs.readFileSync(file, "utf8").matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = Array.from(text.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)).filter(
    ([, target, anchor]) => {
      const file = path.resolve(packageRoot, path.dirname(page), target || path.basename(page));
      return !fs.existsSync(file) || (anchor !== "" && !anchorsOf(file).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
