import { expect, it } from "vitest";
import { openSession } from "../../src/engine/workspace.js";
import { createProject } from "../support/project.js";

const FILES = {
  "src/index.ts": 'import "./ui/theme.css";',
  "src/ui/theme.css": "",
  "src/db/base.ts": 'import { Model } from "orm";\nexport class Base extends Model {}',
  "src/db/user.ts":
    'import { Base } from "./base";\n@Entity() class User extends Base {}\nclass LegacyHelp {}',
  "src/db/old.ts": "@Entity() export class LegacyUser implements Row {}\nexport class Help {}",
  "src/ui/button.js": '"use client";\nexport const useButton = () => 1;',
  "src/ui/button.d.ts": "export {};",
};

async function members(options: string) {
  const configuration = `[importlinter]\nroot_package = src\n[importlinter:group:g]\n${options}`;
  const { root } = createProject({ ".importlinter": configuration, ...FILES });
  const { project } = await openSession({ cwd: root, cache: false });
  return [...project.select("$g")].sort().map((name) => name.replace(/^.*\//, ""));
}

it.each([
  ["modules = src/db, !src/db/old", ["base", "user"]],
  ["modules = !src/db", ["src", "button", "theme.css"]],
  ["paths = ./src/db/*.ts, !**/old.*", ["base", "user"]],
  ["paths = !src/db/**", ["src", "button", "theme.css"]],
  ["paths = /\\/(ui|api){1,2}\\/.*\\.css$/, /INDEX/i", ["src", "theme.css"]],
  ["paths = /db/\ndecorators = Entity\nmodules = !src/db/old", ["user"]],
  ["decorators = Entity", ["old", "user"]],
  ["decorators = Entity\nclass_names = !Legacy*", ["user"]],
  ["decorators = !Entity\nclass_names = /^Legacy/", ["user"]],
  ["extends = Model", ["base", "user"]],
  ["extends = Model, !Base", ["base"]],
  ["implements = Row, Other", ["old"]],
  ["function_names = use*", ["button"]],
  ["directives = 'use client'", ["button"]],
  ["directives = !use client", ["src", "base", "old", "user"]],
  ["modules = src/ui\ndecorators = Entity", []],
  ["modules = src/db, !$later\n[importlinter:group:later]\ndecorators = Entity", ["base"]],
])("selects by %j", async (options, expected) => {
  expect(await members(options)).toEqual(expected);
});

it.each([
  ["", /:3: The group 'g' does not say what it selects/],
  ["decorator = Entity", /:4: Unknown option 'decorator'. Did you mean 'decorators'/],
  ["modules = src/dbs", /:4: modules: /],
  ["class_names = /[/", /:4: class_names: Invalid regular expression/],
  ["modules = $g", /:4: .*depend on itself/],
  ["modules = $h\n[importlinter:group:h]\nmodules = src, !$g", /:4: .*depend on itself.*\n.*:6: /],
])("refuses %j", async (options, message) => {
  await expect(members(options)).rejects.toThrow(message);
});

it.each([
  ["*.css, src/db/*", ["Did you mean '**/*.css'?"]],
  ["src/ui, src/db/*", ["Did you mean 'src/ui/**'?"]],
  ["src/db/user, src/ui/*", ["Did you mean 'src/db/user.*'?"]],
  ["**/*.scss, src/db/*, /none/, !old.ts", ["Did you mean '**/old.ts'?"]],
  ["*.ts, **/*.vue", []],
  ["src/ui, src/ui/**", []],
])("paths = %s warns of a pattern that only just misses", async (paths, hints) => {
  const configuration = `[importlinter]\nroot_package = .\n[importlinter:group:g]\npaths = ${paths}`;
  const { root } = createProject({ ".importlinter": configuration, "main.ts": "", ...FILES });
  const { warnings } = await openSession({ cwd: root, cache: false });
  expect(warnings).toMatchObject(hints.map((hint) => ({ line: 4, message: expect.stringContaining(hint) })));
});
