import fc from "fast-check";
import { expect, test } from "vitest";
import { layOut } from "../../src/page/graph/layout.js";

test("boxes lie apart and in the picture, and each arrow runs one way from box to box", () => {
  const widths = fc.array(fc.integer({ min: 30, max: 300 }), { minLength: 1, maxLength: 25 });
  const pairs = fc.array(fc.tuple(fc.nat(24), fc.nat(24), fc.boolean()), { maxLength: 80, size: "max" });
  fc.assert(
    fc.property(widths, pairs, (widths, pairs) => {
      const sizes = widths.map((width) => ({ width, height: width % 2 ? 20 : 30, sinks: false }));
      const arrows = pairs
        .map(([from, to, isDirect]) => ({
          from: from % sizes.length,
          to: to % sizes.length,
          weight: 1,
          lane: "",
          isDirect,
        }))
        .filter(({ from, to }) => from !== to);
      const { width, height, centres, routes } = layOut(sizes, arrows, { width: 900, height: 700 });
      centres.forEach(({ x, y }, node) => {
        const half = widths[node] / 2;
        expect(x > half && x < width - half && y > 0 && y < height).toBe(true);
        const overlaps = centres
          .slice(0, node)
          .some(
            (other, index) => Math.abs(other.y - y) < 30 && Math.abs(other.x - x) < half + widths[index] / 2,
          );
        expect(overlaps).toBe(false);
      });
      arrows.forEach(({ from, to }, index) => {
        const route = routes[index];
        const down = Math.sign(to - from);
        expect(route.slice(1).every(({ y }, before) => (y - route[before].y) * down >= 0)).toBe(true);
        expect(route[0].y).toBeCloseTo(centres[from].y + (down * sizes[from].height) / 2);
        expect(Math.abs(route[route.length - 1].x - centres[to].x)).toBeLessThan(widths[to] / 2);
      });
    }),
    { seed: 7, numRuns: 60 },
  );
});
