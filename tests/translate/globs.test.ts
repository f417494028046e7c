import fc from "fast-check";
import { expect, test } from "vitest";
import { includesPath } from "../../src/translate/kit/file-sets.js";
import {
  expandAlternatives,
  matches,
  intersectGlobs,
  withAlternatives,
} from "../../src/translate/kit/globs.js";
import { expandRegex, setOfVariants } from "../../src/translate/kit/regex-globs.js";

const joined = (parts: string[], separator: string, maxLength: number) =>
  fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength }).map((each) => each.join(separator));
const paths = fc.array(
  fc
    .tuple(joined(["a", "b", "ab"], "/", 3), fc.constantFrom("a.ts", "b.ts", "ab.js"))
    .map((parts) => parts.join("/")),
  { minLength: 20, maxLength: 20 },
);
const globs = joined(["a", "b", "*", "**", "a*", "*b", "*.ts"], "/", 4);
const options = { seed: 1, numRuns: 100 };

test("two globs meet in just what both match", () => {
  fc.assert(
    fc.property(globs, globs, paths, (a, b, some) => {
      for (const path of some)
        expect(
          intersectGlobs(a, b).some((glob) => matches(glob, path)),
          path,
        ).toBe(matches(a, path) && matches(b, path));
    }),
    options,
  );
});

test("joining globs by their alternatives loses none and adds none", () => {
  fc.assert(
    fc.property(fc.uniqueArray(globs), (some) => {
      expect(new Set(withAlternatives(some).flatMap(expandAlternatives))).toEqual(new Set(some));
    }),
    options,
  );
});

test("the globs for a regular expression match what it does", () => {
  const pieces = joined(["a", "b", "/", "(a|b)/", "/[^/]+/", "/.*", "(ab/)?", "[ab]", "\\.ts"], "", 4);
  fc.assert(
    fc.property(
      fc.constantFrom("", "^", "(^|/)"),
      pieces,
      fc.constantFrom("", "$"),
      paths,
      (start, middle, end, some) => {
        const source = start + middle + end;
        const { all, isExact } = expandRegex(source);
        expect(isExact).toBe(true);
        const set = setOfVariants(all);
        for (const path of some) expect(includesPath(set, path), path).toBe(new RegExp(source).test(path));
      },
    ),
    options,
  );
});
