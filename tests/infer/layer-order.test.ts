import fc from "fast-check";
import { expect, test } from "vitest";
import { arrange } from "../../src/infer/structure/layer-order.js";

/** Modules are letters, and `ab: 3` means that a imports b three times. */
function linesOf(counts: Record<string, number>, constraints = {}) {
  const names = [...new Set(Object.keys(counts).join(""))].sort();
  const { lines } = arrange(
    names.map((a) => names.map((b) => counts[a + b] ?? 0)),
    constraints,
  );
  return lines
    .map(({ members, tangled }) => members.map((index) => names[index]).join(tangled ? ":" : "|"))
    .join(" ");
}

test.each([
  ["the way most imports go", { ba: 2, ab: 1 }, "b a"],
  ["siblings that do not touch", { ab: 1, ac: 1, bd: 1, cd: 1 }, "a b|c d"],
  ["entry points at the top and leaves at the bottom", { ab: 1, bc: 1, dc: 1, ae: 1 }, "a|d b c|e"],
  ["a tie", { ab: 1, bc: 1, cb: 1 }, "a b:c"],
  ["a few slips", { ab: 5, ba: 2, bc: 10, cb: 3 }, "a b c"],
  ["a habit", { ab: 100, bc: 60, cb: 25, cd: 100 }, "a b:c d"],
  ["a small share of many", { ab: 1000, ba: 30, bc: 5 }, "a b c"],
  ["the only order there is", { ab: 200, ba: 30 }, "a b"],
])("%s", (_, counts, expected) => {
  expect(linesOf(counts)).toBe(expected);
});

test("utilities share the lowest line", () => {
  expect(linesOf({ ab: 1, bc: 1, cd: 1 }, { utilities: [1, 3] })).toBe("a|c b:d");
});

test("what the utilities rest on goes down with them", () => {
  expect(linesOf({ ab: 1, bc: 1, cd: 1, ae: 1 }, { utilities: [1] })).toBe("a e b:c:d");
});

test("each module is placed once, a fixed order holds, and imports without a cycle all keep it", () => {
  const matrix = fc.array(fc.array(fc.constantFrom(0, 0, 0, 1, 4, 30), { minLength: 7, maxLength: 7 }), {
    minLength: 7,
    maxLength: 7,
  });
  const property = fc.property(matrix, fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6]), (counts, order) => {
    const { lines } = arrange(
      counts.map((row, from) => row.with(from, 0)),
      { order },
    );
    expect(lines.flatMap(({ members }) => members).sort()).toEqual([0, 1, 2, 3, 4, 5, 6]);
    const depths = order.map((node) => lines.findIndex(({ members }) => members.includes(node)));
    expect(depths).toEqual([...new Set(depths)].sort());
    const acyclic = arrange(counts.map((row, from) => row.map((count, to) => (to < from ? count : 0))));
    expect([acyclic.against, acyclic.lines.some(({ tangled }) => tangled)]).toEqual([0, false]);
  });
  fc.assert(property, { seed: 8, numRuns: 200 });
});

test("a chain of a hundred modules keeps its order", () => {
  const nodes = Array.from({ length: 100 }, (_, index) => (index * 37) % 100);
  const traffic = nodes.map((from) => nodes.map((to) => Number(to === from + 1)));
  expect(arrange(traffic).lines.map(({ members }) => members.map((index) => nodes[index]))).toEqual(
    nodes.map((_, index) => [index]),
  );
});
