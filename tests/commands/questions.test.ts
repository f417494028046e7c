import { describe, expect, test } from "vitest";
import { closureOf, mapFiles } from "../../src/commands/questions/map.js";
import { reportOnModule } from "../../src/commands/questions/module-report.js";
import { explainDependency } from "../../src/commands/questions/why.js";
import {
  namesInModuleReport,
  renderExplanation,
  renderModuleReport,
  REPORT_PARTS,
} from "../../src/formats/text/answers.js";
import { coloursFor } from "../../src/formats/terminal.js";
import { contracts, sessionOf } from "../support/session.js";

const SHOP = {
  "src/ui/page.ts": 'import "../logic/order";\nimport { a } from "../logic/order";\nimport "./list";',
  "src/ui/list.ts": 'import type { Row } from "../data/db";\nimport "lodash";\nimport "./list.css";',
  "src/ui/list.css": "",
  "src/logic/order.ts": 'import "../data/db";\nimport "lodash/fp";',
  "src/data/db.ts": 'import "pg";',
};
const plain = coloursFor(false);

describe("why", () => {
  const chainsOf = (session, from, to) =>
    explainDependency(session, from, to).chains.map((chain) =>
      [chain[0].importer, ...chain.map(({ imported }) => imported)].join(" "),
    );

  test("shows the shortest chain, or one for each import that leaves", async () => {
    const explanation = explainDependency(await sessionOf(SHOP), "src/ui", "src/data");
    const direct = "- src/ui/list -> src/data/db (l.1) [type-only]\n    src/ui/list.ts:1:1\n";
    expect(renderExplanation(explanation, false, plain)).toBe(
      `src/ui imports src/data directly:\n\n${direct}\n(and 1 more chain; --all shows each)\n`,
    );
    expect(renderExplanation(explanation, true, plain)).toContain(
      `${direct}\n- src/ui/page -> src/logic/order (l.1, l.2)\n    src/ui/page.ts:1:1\n    src/ui/page.ts:2:1\n  src/logic/order -> src/data/db (l.1)\n`,
    );
  });

  test("tells a package's subpath from the package", async () => {
    expect(chainsOf(await sessionOf(SHOP), "src/ui", "lodash/fp")).toEqual([
      "src/ui/page src/logic/order lodash",
    ]);
  });

  test("takes the outer of two nested modules for the rest of itself", async () => {
    const session = await sessionOf(SHOP);
    expect(chainsOf(session, "src", "src/logic")).toEqual(["src/ui/page src/logic/order"]);
    expect(chainsOf(session, "src/logic", "src")).toEqual(["src/logic/order src/data/db"]);
    expect(chainsOf(session, "src/data", "src")).toEqual([]);
  });

  test("from a module to itself, finds a cycle", async () => {
    const session = await sessionOf({ ...SHOP, "src/data/db.ts": 'import "../logic/order";' });
    expect(chainsOf(session, "src/logic", "src/logic")).toEqual([
      "src/logic/order src/data/db src/logic/order",
    ]);
    expect(chainsOf(session, "src/ui", "src/ui")).toEqual([]);
  });

  test("says what comes nearest when there is no chain", async () => {
    const session = await sessionOf({ ...SHOP, ...contracts({}, "exclude_type_checking_imports = true") });
    const say = (from, to) => renderExplanation(explainDependency(session, from, to), false, plain);
    expect(say("src/data", "src/ui")).toContain("the other way round");
    expect(say("src/ui", "amqplib")).toContain("No scanned file imports amqplib.");
    expect(say("src/ui/list", "src/data")).toContain("that the configuration excludes");
  });
});

describe("report", () => {
  test("lists the imports that cross the border, with places", async () => {
    const report = reportOnModule(await sessionOf(SHOP), "src/data", { parts: REPORT_PARTS });
    expect(renderModuleReport(report, plain)).toBe(`src/data imports 0 modules of the project.

src/data is used by 2 modules:

- src/logic/order -> src/data/db (l.1)
    src/logic/order.ts:1:1
- src/ui/list -> src/data/db (l.1) [type-only]
    src/ui/list.ts:1:1

src/data needs 1 package:

- src/data/db -> pg (l.1)
    src/data/db.ts:1:1
`);
  });

  test.each([
    ["src/ui", ["dependencies"], [], ["src/data/db", "src/logic/order"]],
    ["src/logic", REPORT_PARTS, ["src/ui", "lodash"], ["lodash", "src/ui/page"]],
    ["src", ["external"], ["pg"], ["pg"]],
    ["lodash/fp", ["usages"], [], ["src/logic/order"]],
  ] as const)("of %s, parts %j, only %j", async (path, parts, only, names) => {
    expect(namesInModuleReport(reportOnModule(await sessionOf(SHOP), path, { parts, only }))).toEqual(names);
  });
});

describe("map", () => {
  test("turned round, has packages and assets as keys too", async () => {
    const { scan } = await sessionOf(SHOP);
    expect(Object.fromEntries(mapFiles(scan, "dependents"))).toEqual({
      lodash: ["src/logic/order.ts", "src/ui/list.ts"],
      pg: ["src/data/db.ts"],
      "src/data/db.ts": ["src/logic/order.ts", "src/ui/list.ts"],
      "src/logic/order.ts": ["src/ui/page.ts"],
      "src/ui/list.css": ["src/ui/list.ts"],
      "src/ui/list.ts": ["src/ui/page.ts"],
      "src/ui/page.ts": [],
    });
  });

  test("keeps a script's imports apart from its declaration file's", async () => {
    const { scan } = await sessionOf({ "src/a.js": 'import "x";', "src/a.d.ts": 'import "y";' });
    expect(Object.fromEntries(mapFiles(scan))).toEqual({ "src/a.d.ts": ["y"], "src/a.js": ["x"] });
  });

  test("gives a closure in either direction", async () => {
    const session = await sessionOf(SHOP);
    const closure = (direction) => closureOf(session, "src/logic/order.ts", direction);
    expect(closure("dependencies")).toEqual(["lodash", "pg", "src/data/db.ts", "src/logic/order.ts"]);
    expect(closure("dependents")).toEqual(["src/logic/order.ts", "src/ui/page.ts"]);
  });
});
