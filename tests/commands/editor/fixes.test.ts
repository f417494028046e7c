import { expect, test } from "vitest";
import { ignoreFix, remedyFixes } from "../../../src/commands/editor/fixes.js";
import { configuration } from "../../support/check.js";
import { typeErrorsIn } from "../../support/type-errors.js";
import { applied, marksOf } from "./support.js";

const cart = {
  ...configuration("type = interface\nmodules = src/cart"),
  "tsconfig.json":
    '{ "compilerOptions": { "jsx": "preserve", "paths": { "@/*": ["./src/*"], "@cart/*": ["./src/cart/*"] } } }',
  "src/cart/index.ts":
    'export { total, type Sum, type Money, default as Cart } from "./lib/sum";\nexport * from "./lib/tax";',
  "src/cart/lib/sum.ts":
    "export const total = 1, secret = 2; export type Sum = 1; export default 3; export class Money {}",
  "src/cart/lib/tax.ts": "export const tax = 1;",
};

/** The file after the quick fix with this title. It also asserts that the fix adds no type error. */
async function fixed(file: string, text: string, title: RegExp, more = {}) {
  const files = { ...cart, ...more, [file]: text };
  const { marks, workspace } = await marksOf(files);
  const [mark] = marks.inFile(file);
  const fixes = ignoreFix(
    { session: marks.session, contract: marks.contracts[0].run.contract, file, text },
    mark,
  );
  for (const { fix, verify } of await remedyFixes(workspace, mark))
    if ((await verify()) === undefined) fixes.push(fix);
  const fix = fixes.find((each) => title.test(each.title));
  const result = fix && applied(text, fix);
  expect(typeErrorsIn({ ...files, [file]: result ?? text })).toEqual(typeErrorsIn(files));
  return result;
}

test.each([
  ['import { total as t } from "./cart/lib/sum";', 'import { total as t } from "./cart";'],
  ["import { tax } from './cart/lib/tax.js'", "import { tax } from './cart/index.js'"],
  ['import { tax } from "./cart/lib/tax.ts";', 'import { tax } from "./cart/index.ts";'],
  ['export type { Sum } from "@/cart/lib/sum";', 'export type { Sum } from "@/cart";'],
  ['import { total } from "@cart/lib/sum";', 'import { total } from "@cart/index";'],
  ['import Cart from "./cart/lib/sum";', 'import { Cart } from "./cart";'],
  ['import Own, { type Sum } from "./cart/lib/sum";', 'import { Cart as Own, type Sum } from "./cart";'],
  [
    '// a\r\nimport {\r\n  total,\r\n  secret as s,\r\n} from "./cart/lib/sum"; // b',
    '// a\r\nimport {\r\n  total,\r\n} from "./cart";\r\nimport {\r\n  secret as s,\r\n} from "./cart/lib/sum"; // b',
  ],
  ['import { Money } from "./cart/lib/sum";\nnew Money();', undefined],
  ['import type { Money } from "./cart/lib/sum";', 'import type { Money } from "./cart";'],
  ['import { secret } from "./cart/lib/sum";', undefined],
  ['import * as all from "./cart/lib/sum";', undefined],
  ['import "./cart/lib/sum";', undefined],
])("the entry point for %j", async (text, expected) => {
  expect(await fixed("src/shop.ts", text, /entry point/)).toBe(expected);
});

test("a chain through a barrel has the remedies of --fix, and none that would leave the mark", async () => {
  const rule = configuration(
    "type = forbidden\nsource_modules = src/shop\nforbidden_modules = src/cart/lib/sum\nexclude_type_checking_imports = true",
  );
  const asType = 'import { tax } from "./cart";\nlet a: typeof tax;';
  expect(await fixed("src/shop.ts", asType, /^Mark tax as a type$/, rule)).toBe(
    asType.replace("import", "import type"),
  );
  expect(await fixed("src/shop.ts", 'import { tax } from "./cart";\ntax;', /^Take tax/, rule)).toBe(
    'import { tax } from "./cart/lib/tax";\ntax;',
  );
  expect(
    await fixed("src/shop.ts", 'import { total } from "./cart";\ntotal;', /^Take/, rule),
  ).toBeUndefined();
});

const DEEP = '"./cart/lib/sum"';

test.each([
  [
    "a.ts",
    `{\n\tconst a = import(${DEEP});\n}`,
    `{\n\t// import-linter-ignore x\n\tconst a = import(${DEEP});\n}`,
  ],
  [
    "a.vue",
    `<script>import ${DEEP};</script>`,
    `<script>/* import-linter-ignore x */ import ${DEEP};</script>`,
  ],
  [
    "a.tsx",
    `<p>\n  {import(${DEEP})}\n</p>;`,
    `<p>\n  {/* import-linter-ignore x */ import(${DEEP})}\n</p>;`,
  ],
  [
    "a.js",
    `// Why.\n// prettier-ignore\n/* eslint-disable-next-line a */\nimport ${DEEP};`,
    `// Why.\n// import-linter-ignore x\n// prettier-ignore\n/* eslint-disable-next-line a */\nimport ${DEEP};`,
  ],
  [
    "a.mjs",
    `import "a"; // eslint-disable-next-line a\nimport ${DEEP};`,
    `import "a"; // eslint-disable-next-line a\n/* import-linter-ignore x */ import ${DEEP};`,
  ],
])("an ignore comment in %s is one that the check obeys", async (name, text, expected) => {
  const file = `src/${name}`;
  expect(await fixed(file, text, /Ignore/)).toBe(expected);
  expect((await marksOf({ ...cart, [file]: expected })).marks.everywhere()).toEqual([]);
});
