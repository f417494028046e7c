import { expect, test } from "vitest";
import { folderArgument, selectArgument } from "../../src/commands/kit/arguments.js";
import { contracts, sessionOf } from "../support/session.js";

const FILES = {
  ...contracts({}),
  "package.json": '{ "dependencies": { "preact": "1" } }',
  "src/orders/index.ts": 'import "react";',
  "src/orders/tax/rate.ts": "",
  "src/orders/src/inner.ts": "",
  "src/users/user.ts": "",
};

test.each([
  [".", "src.orders.tax", "src/orders/tax"],
  [".", ".\\src\\users\\", "src/users"],
  ["src/orders", "tax", "src/orders/tax"],
  ["src/orders", "tax.rate", "src/orders/tax/rate"],
  ["src/orders", "src", "src/orders/src"],
  ["src/orders", "src/users", "src/users"],
  ["src/orders", "../users/user.ts", "src/users/user"],
  ["src/orders", ".", "src/orders"],
  ["src/orders", "react", "react"],
])("from %s, %s is %s", async (cwd, text, name) => {
  expect(selectArgument(await sessionOf(FILES, cwd), text).name).toBe(name);
});

test("an absolute path and an index file select that file alone", async () => {
  const session = await sessionOf(FILES);
  expect([...selectArgument(session, `${session.root}/src/orders/index.ts`).modules]).toEqual(["src/orders"]);
});

test.each([
  [".", "src/usres", "Did you mean 'src/users'?"],
  [".", "src/users/usr.ts", "Did you mean 'src/users/user"],
  ["src/orders", "tax/rtae.ts", "Did you mean 'src/orders/tax/rate"],
  ["src/orders", "./src/users", "'src/orders/src/users' does not exist"],
  [".", "preact", "No scanned file imports the package 'preact'."],
  [".", "!src/users", "without the '!'"],
  [".", "$nobody", "There is no group"],
  [".", "", "name is missing"],
])("from %s, '%s' is refused", async (cwd, text, message) => {
  const session = await sessionOf(FILES, cwd);
  expect(() => selectArgument(session, text)).toThrow(message);
});

test("a package may be unused, unless it looks like a slip for a used one", async () => {
  const session = await sessionOf(FILES);
  const select = (text) => selectArgument(session, text, { mayBeUnused: true }).modules.size;
  expect(["left-pad", "preact", "npm:raect", "node:fs"].map(select)).toEqual([0, 0, 0, 0]);
  expect(() => select("raect")).toThrow("Did you mean 'react'?");
});

test("the folder to look into is one module of the project", async () => {
  const session = await sessionOf(FILES);
  expect(folderArgument(session, undefined)).toBe("src");
  expect(() => folderArgument(session, "src/*")).toThrow("several modules");
  expect(() => folderArgument(session, "react")).toThrow("is a package");
});
