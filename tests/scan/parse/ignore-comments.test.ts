import { expect, it } from "vitest";
import { read } from "./reading.js";

/** For each comment, the specifiers of the imports that it excuses. */
function excused(text, file?) {
  const { imports, ignoreComments } = read(text, file);
  return ignoreComments.map((comment) =>
    comment.imports.map(
      ({ line, column }) => imports.find((each) => each.line === line && each.column === column).specifier,
    ),
  );
}

it.each([
  '// import-linter-ignore\nimport "a";\nimport "b";',
  '  /* import-linter-ignore */\r\nimport "a";\r\nimport "b";',
  '/**\n * import-linter-ignore\n */\nimport "a";',
  'import "b";\nimport "a"; // import-linter-ignore\nimport "c";',
  'import { // import-linter-ignore\n  a,\n} from "a";',
  'import {\n  a,\n} from "a"; // import-linter-ignore',
  '// import-linter-ignore\n// eslint-disable-next-line\n/* more\n   words */\nimport "a";',
  '// import-linter-ignore\nconst {\n  a,\n} = require("a");',
  '// import-linter-ignore\nconst A = lazy(\n  () => import("a"),\n);',
  'const all = [\n  import("b"),\n  // import-linter-ignore\n  import("a"),\n];',
  'const a = import(/* import-linter-ignore */ "a");',
  '// import-linter-ignore\n/**\n * @import { A } from "a"\n */\nimport "b";',
  '// import-linter-ignore\n/// <reference path="a" />',
  'const a = <p>\n  {/* import-linter-ignore */}\n  <A load={import("a")} />\n  <B load={import("b")} />\n</p>;',
])("excuses one import in %j", (text) => {
  expect(excused(text, "a.jsx")).toEqual([["a"]]);
});

it.each([
  "// import-linter-ignore",
  '// import-linter-ignore\n\nimport "a";',
  '// import-linter-ignore\nconst a = 1;\nimport "a";',
  'const a = 1; // import-linter-ignore\nimport "a";',
  '// import-linter-ignore\nconst f = () => {\n  require("a");\n};',
  '// import-linter-ignore\nconst all = [\n  import("a"),\n  import("b"),\n];',
])("stands at no import in %j", (text) => {
  expect(excused(text)).toEqual([[]]);
});

it.each([
  'const a = "// import-linter-ignore";\nimport "a";',
  'const a = `\n// import-linter-ignore\n${require("a")}`;',
  'const a = <p>\n// import-linter-ignore\n{require("a")}</p>;',
  '// Use import-linter-ignore here.\nimport "a";',
  '// import-linter-ignored\nimport "a";',
  '/* see // import-linter-ignore */\nimport "a";',
])("is no ignore comment in %j", (text) => {
  expect(excused(text, "a.tsx")).toEqual([]);
});

it.each([
  ["// import-linter-ignore", []],
  ["//import-linter-ignore -- soon, we hope", []],
  ["// import-linter-ignore a.b, règles métier ,c-d, -- old, tangled", ["a.b", "règles métier", "c-d"]],
  ["/* import-linter-ignore: a, a*/", ["a"]],
  ["/*\n * import-linter-ignore a,\n * b -- why\n */", ["a", "b"]],
])("reads the ids of %j", (comment, contractIds) => {
  expect(read(`${comment}\nimport "a";`).ignoreComments).toMatchObject([{ line: 1, contractIds }]);
});

it("has the lines of the component", () => {
  const text = '<template />\n<script>\n// import-linter-ignore\nimport "a";\n</script>';
  expect(read(text, "a.vue").ignoreComments).toEqual([
    { line: 3, contractIds: [], imports: [{ line: 4, column: 1 }] },
  ]);
});
