import { expect, test } from "vitest";
import { compileGlob, compileModulePattern } from "../../src/base/wildcard.js";

test.each([
  ["shop.*", "shop/a", true],
  ["shop.*", "shop/a/b", false],
  ["shop.*", "shop.config", false],
  ["shop.**", "shop", false],
  ["shop/**", "shop", false],
  ["shop/**", "shop/a/b", true],
  ["shop.**.store", "shop/store", false],
  ["shop.**.store", "shop/a/b/store", true],
  ["shop/**/store", "shop/store", true],
  ["shop/**/store", "shop/bookstore", false],
  ["shop.*.orders.service", "shop/a/orders.service", true],
  ["**/*.{spec,test}", "a.test", true],
  ["**/*.{spec,test}", "src/a.tests", false],
  ["a/{b,c/{d,e}}/*", "a/c/e/f", true],
  ["app/[id]/(shop)/*", "app/[id]/(shop)/page", true],
  ["app/[id]/*", "app/i/page", false],
  ["app/{id}/*", "app/{id}/page", true],
])("%s against %s is %s", (pattern, name, expected) => {
  expect(compileModulePattern(pattern).matches(name)).toBe(expected);
});

test("patterns that make a backtracking matcher explode still end", () => {
  expect(compileGlob(`${"*a".repeat(60)}b`).matches("a".repeat(250))).toBe(false);
  expect(compileGlob("{a,b}".repeat(60)).matches("ab".repeat(30))).toBe(true);
  expect(compileGlob(`${"**/".repeat(60)}x`).matches("a/".repeat(100))).toBe(false);
});
