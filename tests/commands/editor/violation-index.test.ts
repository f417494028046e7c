import { expect, test } from "vitest";
import { ViolationIndex } from "../../../src/commands/editor/violation-index.js";

const [a, b] = ["a.ts", "b.ts"].map((file) => ({ file, imports: [] }));

test("an outcome's index is made again only if its verdict differs", () => {
  const searches = [];
  const first = ViolationIndex.of([a], searches);
  expect(ViolationIndex.of([a], searches)).toBe(first);
  expect(ViolationIndex.of([a], [])).not.toBe(first);
  expect(ViolationIndex.of([b], searches).inFile("b.ts")).toEqual([b]);
  expect(ViolationIndex.of([b, a], searches).inFile("a.ts")).toEqual([a]);
});
