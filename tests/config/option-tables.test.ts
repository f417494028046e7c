import fs from "node:fs";
import { expect, test } from "vitest";
import type { Field, Fields } from "../../src/config/fields/field.js";
import { COMMON_OPTIONS, SETTINGS } from "../../src/config/settings.js";
import * as builtIn from "../../src/contracts/built-in.js";
import { GROUP_OPTIONS } from "../../src/engine/groups.js";

/** The rows of a page's table of options, without their links. A row may name several options. */
function documentedOptions(page: string, index: number) {
  const text = fs.readFileSync(new URL(`../../docs/${page}.md`, import.meta.url), "utf8");
  const table = text.split(/^\| *Option *\| *Default *\| *Meaning *\|\n.*\n/m)[index + 1] ?? "";
  const rows = /^(?:\|.*\n)*/.exec(table)[0].split("\n").slice(0, -1);
  return Object.fromEntries(
    rows.flatMap((row) => {
      const [, names, value, meaning] = row
        .split(/(?<!\\)\|/)
        .map((cell) => cell.trim().replaceAll("\\|", "|"));
      const description = meaning.replace(/\[([^\]]*)\]\([^)]*\)/g, "$1");
      return names.match(/\w+/g).map((name) => [name, { default: value, description }]);
    }),
  );
}

function shownDefault({ required, default: value }: Field<unknown>) {
  const text = [value instanceof Set ? [...value] : value].flat().join(", ");
  return required ? "required" : text && `\`${text}\``;
}

test.each<[string, number, Fields]>([
  ["configuration", 0, SETTINGS],
  ["configuration", 1, COMMON_OPTIONS],
  ["groups", 0, GROUP_OPTIONS],
  ...Object.entries(builtIn).map(([type, { fields }]): [string, number, Fields] => [
    `contracts/${type.replaceAll("_", "-")}`,
    0,
    fields,
  ]),
])("each option in docs/%s.md, table %i, has its field's description and default", (page, index, fields) => {
  const declared = Object.entries(fields).map(([name, field]) => [
    name,
    { default: shownDefault(field), description: field.description || "(Give this field a description.)" },
  ]);
  expect(documentedOptions(page, index)).toEqual(Object.fromEntries(declared));
});
