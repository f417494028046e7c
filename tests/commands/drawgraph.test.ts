import { describe, expect, test } from "vitest";
import { findArchitectureMarks } from "../../src/commands/kit/architecture-marks.js";
import { drawGraph } from "../../src/commands/drawgraph/drawgraph.js";
import { formatDiagram, formatFor } from "../../src/commands/drawgraph/formats.js";
import { nodesIn } from "../../src/formats/diagram/diagram.js";
import { contracts, sessionOf } from "../support/session.js";

const SHOP = {
  "src/index.ts": 'import "./ui/page";',
  "src/ui/page.ts": 'import "../logic/order"; import "../logic/tax"; import "react";',
  "src/logic/order.ts": 'import "../data/db"; import "./tax";',
  "src/logic/tax.ts": 'import "../data/db";',
  "src/data/db.ts": 'import "pg";',
};
const LAYERS = "type = layers\nlayers = src/ui, src/logic, src/data";
const BROKEN = {
  ...SHOP,
  "src/data/db.ts": 'import type {} from "../ui/page";',
  ...contracts({ tiers: LAYERS }),
};

async function draw(files, options = {}) {
  const session = await sessionOf(files);
  return drawGraph(session, await findArchitectureMarks(session), options);
}

const arrowsOf = ({ edges }) =>
  edges.map(({ from, to, imports }) => `${from} ${to} ${imports}`.replaceAll("src/", ""));

describe("what is drawn", () => {
  test.each([
    [{}, ["index.ts ui 1", "logic data 2", "ui logic 2"]],
    [{ module: "src/logic" }, ["logic/order logic/tax 1"]],
    [{ hide: ["src/logic/tax", "src/index.ts"] }, ["logic data 1", "ui logic 1"]],
    [{ depth: 2, fold: ["src/logic"] }, ["index.ts ui/page 1", "logic data/db 2", "ui/page logic 2"]],
    [{ externals: true, hide: ["react", "src/logic"] }, ["data pg 1", "index.ts ui 1"]],
    [{ focus: ["src/data"] }, ["logic data 2"]],
    [{ focus: ["src/data"], distance: 2 }, ["logic data 2", "ui logic 2"]],
    [{ focus: ["src/ui/page"], distance: 0 }, []],
    [{ focus: ["src/data/db.ts"] }, ["logic data/db 2"]],
    [{ focus: ["pg"] }, ["data pg 1"]],
  ])("%j", async (options, arrows) => {
    expect(arrowsOf(await draw(SHOP, options))).toEqual(arrows);
  });

  test.each([
    [{ module: "src/data/db" }, "has no children"],
    [{ hide: ["src/dtaa"] }, "Did you mean 'src/data'?"],
    [{ hide: ["src"] }, "leaves nothing"],
    [{ module: "src/logic", focus: ["src/ui"] }, "lies outside 'src/logic'"],
  ])("%j is refused", async (options, message) => {
    await expect(draw(SHOP, options)).rejects.toThrow(message);
  });

  test("open folders become clusters", async () => {
    const diagram = await draw({ "src/a/b/c/d.ts": "", "src/a/e.ts": "" }, { depth: 3 });
    expect(diagram.folder.folders).toMatchObject([
      { id: "src/a", nodes: [{ id: "src/a/e" }], folders: [{ id: "src/a/b", nodes: [{ id: "src/a/b/c" }] }] },
    ]);
    expect((await formatDiagram(diagram, "dot")).text).toContain('subgraph "cluster_src/a/b"');
  });
});

describe("marks", () => {
  test("layers get colours, and the import that breaks them is red and signed", async () => {
    const diagram = await draw(BROKEN, { showCycleBreakers: true, showImportTotals: true });
    expect(nodesIn(diagram.folder).map(({ label, layer }) => [label, layer])).toEqual([
      ["index", undefined],
      ["data", 2],
      ["logic", 1],
      ["ui", 0],
    ]);
    const lines = (await formatDiagram(diagram, "dot")).text.split("\n");
    expect(lines.filter((line) => / -> .*(color=red|dashed)/.test(line))).toEqual([
      expect.stringMatching(
        /"src\/data" -> "src\/ui" \[label="× 1 of 1", color=red.*dashed.*constraint=false/,
      ),
    ]);
    const { text } = await formatDiagram(diagram, "mermaid");
    expect(text.split("\n").filter((line) => line.includes("->"))[3]).toBe('  n1 -.->|"× 1 of 1"| n3');
    expect(text).toContain("linkStyle 3 stroke:red");
  });

  test("a breaking import with no arrow is counted in its box", async () => {
    const { folder } = await draw(BROKEN, { module: "src/data" });
    expect(folder.nodes).toMatchObject([{ id: "src/data/db", undrawnBreaking: 1 }]);
  });

  test("an ignored import is not red", async () => {
    const ignoring = contracts({ tiers: `${LAYERS}\nignore_imports = src/data/db -> src/ui/page` });
    expect((await draw({ ...BROKEN, ...ignoring })).brokenContracts).toEqual([]);
  });

  test("an excluded kind of import is drawn only where a contract counts it", async () => {
    const arrows = async (contract) =>
      arrowsOf(
        await draw({ ...BROKEN, ...contracts({ tiers: contract }, "exclude_type_checking_imports = true") }),
      );
    expect(await arrows(LAYERS)).not.toContain("data ui 1");
    expect(await arrows(`${LAYERS}\nexclude_type_checking_imports = false`)).toContain("data ui 1");
  });

  test("a faulty contract is an error, and the others are still marked", async () => {
    const session = await sessionOf({
      ...BROKEN,
      ...contracts({ odd: "type = acyclic\nmodules = src/gone", tiers: LAYERS }),
    });
    const marks = await findArchitectureMarks(session);
    expect(marks.errors).toMatchObject([{ line: 7, message: expect.stringContaining("src/gone") }]);
    expect(drawGraph(session, marks, {}).brokenContracts).toEqual(["tiers"]);
  });
});

describe("formats", () => {
  const ODD = '"<b>&amp;&x; [a] `*_#1;\\N\\';
  const odd = () => draw({ [`src/${ODD}/a.ts`]: 'import "../end";', "src/end.ts": "" }, { depth: 2 });

  test("a name stays text in SVG", async () => {
    const { text } = await formatDiagram(await odd(), "svg");
    const entities = { quot: '"', lt: "<", gt: ">", amp: "&" };
    const labels = Array.from(text.matchAll(/<text[^>]*>(.*?)<\/text>/g), ([, label = ""]) =>
      label.replace(/&(\w+);/g, (_, name) => entities[name]),
    );
    expect(labels).toContain(ODD);
    expect(text).not.toMatch(/<b>|&x;/);
  });

  test("a name stays text in Mermaid", async () => {
    const { text } = await formatDiagram(await odd(), "mermaid");
    const label = /subgraph \w+\["(.*)"\]/.exec(text)?.[1] ?? "";
    expect(label).not.toMatch(/["<>&`*_[\]\\]/);
    expect(label.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(Number(code)))).toBe(ODD);
  });

  test("the output's name decides the format", async () => {
    expect([undefined, "a.SVG", "a.mmd", "a.md", "a.gv"].map(formatFor)).toEqual([
      "dot",
      "svg",
      "mermaid",
      "mermaid",
      "dot",
    ]);
    expect(() => formatFor("a.png")).toThrow("writes no .png files");
    expect((await formatDiagram(await draw(SHOP), "mermaid", "a.md")).text).toMatch(
      /^```mermaid\nflowchart.*\n```\n$/s,
    );
  });

  test("a picture that is too large says how to draw less", async () => {
    const small = await draw(SHOP);
    const diagram = { ...small, edges: Array(2001).fill(small.edges[0]) };
    expect((await formatDiagram(diagram, "mermaid")).warnings[0]?.message).toContain("2001 arrows");
    await expect(formatDiagram(diagram, "svg")).rejects.toThrow("--focus");
  });
});
