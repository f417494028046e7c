import { expect, test } from "vitest";
import { fitMermaid, renderSketch } from "../../src/formats/diagram/mermaid.js";

function diagramOf(boxes: number, arrows: number, nameLength: number) {
  const ids = Array.from({ length: boxes }, (_, n) => `m${n}`.padEnd(nameLength, "x"));
  const nodes = ids.map((id) => ({ id, label: id, kind: "file", files: 1, undrawnBreaking: 0 }));
  const edges = Array.from({ length: arrows }, (_, n) => ({
    from: ids[n % boxes],
    to: ids[(n * 7 + 1) % boxes],
    imports: 1,
    breaking: Number(n === arrows - 1),
  }));
  const folder = { id: "src", label: "src", nodes, folders: [] };
  return { folder, packages: [], edges, layers: [], brokenContracts: [] };
}

test.each([
  [50, 500, 5, undefined],
  [50, 501, 5, /^1 arrow$/],
  [400, 300, 200, /^\d+ arrows and \d+ boxes$/],
  [3000, 1, 30, /^\d+ boxes$/],
])("%i boxes and %i arrows with names of %i letters fit Mermaid", (boxes, arrows, nameLength, expected) => {
  const { text, leftOut } = fitMermaid(diagramOf(boxes, arrows, nameLength));
  expect(text.length).toBeLessThanOrEqual(50_000);
  expect(text.match(/-->/g).length).toBeLessThanOrEqual(500);
  expect(text).toContain("stroke:red");
  expect(leftOut).toEqual(expected && expect.stringMatching(expected));
  expect(text.includes("Left out")).toBe(expected !== undefined);
});

test("so does the sketch of the contracts", () => {
  const arrows = Array.from({ length: 520 }, (_, n) => ({ from: ["a"], kind: "may import", to: [`b${n}`] }));
  expect(renderSketch([...arrows, ...arrows])).toContain("<br/>20 arrows");
});
