import fc from "fast-check";
import { expect, test } from "vitest";
import { compileRegex } from "../../src/base/regex.js";

test("a pattern that would backtrack for years gives its answer", () => {
  const matches = compileRegex(String.raw`\/([a-z0-9]+-?)+\.service\.ts$`, "i");
  const name = `src/${"customer-account-".repeat(6)}history`;
  expect([matches(`${name}.controller.ts`), matches(`${name}.Service.ts`)]).toEqual([false, true]);
  expect(compileRegex(`^${"a?".repeat(60)}${"a".repeat(60)}$`)("a".repeat(60))).toBe(true);
  expect(compileRegex(`${".*".repeat(20)}!`)("a".repeat(80))).toBe(false);
});

test("a backreference works, but not beside a repeated group", () => {
  expect(["a/a", "a/b"].map(compileRegex(String.raw`^(\w+)\/\1$`))).toEqual([true, false]);
  expect(() => compileRegex(String.raw`^(\w+)+\1$`)).toThrow("could take for ever");
});

test("it agrees with JavaScript's own engine", () => {
  const quantifier = fc.constantFrom("", "", "*", "+", "?", "*?", "{2}", "{1,2}", "{2,}");
  const { pattern } = fc.letrec<{ pattern: string; term: string }>((tie) => ({
    pattern: fc
      .array(fc.array(tie("term"), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
      .map((branches) => branches.map((terms) => terms.join("")).join("|")),
    term: fc.oneof(
      { maxDepth: 3 },
      fc.tuple(fc.constantFrom("a", "B", "[^a]", ".", "\\w"), quantifier).map((parts) => parts.join("")),
      fc.constantFrom("^", "$", "\\b"),
      fc.tuple(tie("pattern"), quantifier).map(([inner, count]) => `(${inner})${count}`),
      fc
        .tuple(fc.constantFrom("=", "!", "<=", "<!"), tie("pattern"))
        .map(([kind, inner]) => `(?${kind}${inner})`),
    ),
  }));
  const text = fc.string({ unit: fc.constantFrom("a", "b", "B", "-"), maxLength: 5 });
  fc.assert(
    fc.property(pattern, fc.constantFrom("", "i", "g", "y", "u"), text, (inner, flags, name) => {
      const source = `(?:${inner}){1}`;
      expect(compileRegex(source, flags)(name)).toBe(name.search(new RegExp(source, flags)) >= 0);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
