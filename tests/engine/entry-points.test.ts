import { expect, test } from "vitest";
import { prepareContracts } from "../../src/engine/check/prepare.js";
import { entryPointExporting } from "../../src/engine/describe-contract.js";
import { contracts, sessionOf } from "../support/session.js";

test.each([
  ["total", "", { file: "src/cart/index.ts", name: "total" }],
  ["tax", "", { file: "src/cart/index.ts", name: "cartTax" }],
  ["secret", "", undefined],
  ["twin", "", undefined],
  ["total", "expose = other", undefined],
])("the entry point that exports %s %s", async (name, more, expected) => {
  const session = await sessionOf({
    ...contracts({ doors: `type = interface\nmodules = src/cart\n${more}` }),
    "src/shop.ts": "",
    "src/cart/index.ts": 'export { total, tax as cartTax } from "./sum"; export const twin = 0;',
    "src/cart/sum.ts": "export const total = 1, tax = 0, secret = 2, twin = 3;",
  });
  const [contract] = (await prepareContracts(session, session.projectOf)).contracts;
  expect(
    entryPointExporting(session, contract, { importer: "src/shop", imported: "src/cart/sum" }, name),
  ).toEqual(expected);
});
