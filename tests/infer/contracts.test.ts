import { expect, test } from "vitest";
import { initialise, sources } from "./support.js";

test("the names that do not fit on a line that containers share are told", async () => {
  const names = Array.from({ length: 6 }, (_, index) => `a-rather-long-module-name-${index}`);
  const imports = {};
  for (const feature of ["packages/cart", "packages/shop"]) {
    const within = (name: string) => `${feature}/src/${name}`;
    for (const name of names)
      imports[within(name)] = [...names.filter((each) => each !== name), "model"].map(within);
    for (const top of ["ui", "api"]) imports[within(top)] = [...names, "model"].map(within);
  }
  const { text, notes } = await initialise({
    ...sources(imports),
    "package.json": JSON.stringify({ workspaces: ["packages/*"] }),
    "packages/cart/package.json": JSON.stringify({ name: "cart" }),
    "packages/shop/package.json": JSON.stringify({ name: "shop" }),
  });
  expect(text).toContain(names[0]);
  const leftOut = names.filter((name) => !text.includes(name));
  expect(leftOut).not.toEqual([]);
  expect(notes.join("\n")).toContain(leftOut.join(", "));
});
