import { expect, test } from "vitest";
import { fields } from "../../src/config/fields/fields.js";

function read(field, text: string) {
  const faults = [];
  const lines = text.split("\n").map((each, index) => ({ text: each, line: index + 1 }));
  const report = ({ message }, line) => faults.push(`${line}: ${message}`);
  const value = field.read({ line: 1, lines, isList: lines.length > 1 }, { project: undefined, report });
  return faults.length > 0 ? faults : value;
}

const strings = fields.list(fields.string());

test.each([
  [fields.string(), "Ticket #12; urgent", "Ticket #12; urgent"],
  [fields.string(), '"Quoted" # why', "Quoted"],
  [fields.string(), "John's and Jane's", "John's and Jane's"],
  [fields.text(), "One.\n\nTwo, # three.", "One.\n\nTwo, # three."],
  [fields.boolean(), "YES ; why", true],
  [fields.boolean(), '"False"', false],
  [fields.integer(), "-3", -3],
  [fields.enum(["warn", "none"]), "Warn", "warn"],
  [strings, "a, b,\n\nc # why, really\na", ["a", "b", "c"]],
  [strings, "**/*.{spec,test}, /^a{1,2},b$/, 'x,y'", ["**/*.{spec,test}", "/^a{1,2},b$/", "x,y"]],
  [strings, '"a, b"', ["a", "b"]],
  [strings, '["a", "b"]', ["a", "b"]],
  [strings, "app/[id], #db/*", ["app/[id]", "#db/*"]],
  [strings, "", undefined],
  [fields.list(fields.string(), { separator: "line" }), "a -> b, c\nd ->\ne", ["a -> b, c", "d ->", "e"]],
  [fields.set(fields.integer()), "1, 2, 1", new Set([1, 2])],
  [
    fields.list(fields.importExpression()),
    "a ->\nb\nc\n-> d",
    [
      { importer: "a", imported: "b" },
      { importer: "c", imported: "d" },
    ],
  ],
])("reads value %# as people type it", (field, text, expected) => {
  expect(read(field, text)).toEqual(expected);
});

test.each([
  [fields.boolean(), "perhaps", "1: Write true or false"],
  [fields.boolean(), "", "1: It needs a value."],
  [fields.integer(), "1.5", "1: Write a whole number"],
  [fields.integer({ minimum: 0 }), "-1", "at least 0"],
  [fields.enum(["warn", "none"]), "wran", "Did you mean 'warn'?"],
  [fields.string(), "X\ntype = layers", "2: It takes one value"],
  [fields.module(), "src/*", "Name one module"],
  [fields.list(fields.importExpression()), "a -> b\na => b", "2: 'a => b' needs the form"],
])("rejects value %# at its line", (field, text, message) => {
  expect(read(field, text)).toEqual([expect.stringContaining(message)]);
});

test("a field is required unless it has a default or says otherwise", () => {
  const all = [
    fields.string(),
    fields.string({ default: "" }),
    fields.string({ required: false }),
    strings,
    fields.set(fields.string(), { default: ["a"] }),
  ];
  expect(all.map(({ required }) => required)).toEqual([true, false, false, true, false]);
  expect(all.at(-1).default).toEqual(new Set(["a"]));
});
