import { describe, expect, test } from "vitest";
import { faultsOf, load, meaningOf, valuesOf } from "./support.js";

const CLEAN = `[importlinter]
root_package = src

[importlinter:contract:One]
name = 100% layered
type = layers
layers =
    src/a : src/b
    src/c
`;

describe("a file as people write it", () => {
  test("a clean file", () => {
    expect(meaningOf(load(CLEAN))).toEqual({
      session: { root_package: ["src"] },
      contracts: [
        { id: "One", name: ["100% layered"], type: ["layers"], layers: ["src/a : src/b", "src/c"] },
      ],
      groups: [],
      problems: [],
    });
  });

  test.each(
    Object.entries({
      "a byte order mark": `\ufeff${CLEAN}`,
      CRLF: CLEAN.replaceAll("\n", "\r\n"),
      CR: CLEAN.replaceAll("\n", "\r"),
      "UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
      "big-endian UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le").swap16(),
      tabs: CLEAN.replaceAll("    ", "\t").replaceAll(" = ", "\t=\t"),
      "colons for equals signs": CLEAN.replaceAll(" =", ":"),
      "spaced colons": CLEAN.replaceAll("=", ":"),
      "other letter cases": CLEAN.replaceAll("importlinter", "ImportLinter")
        .replace("contract", "CONTRACT")
        .replace("name", "NAME"),
      "spaces in a header": CLEAN.replace("[importlinter:contract:One]", "[ importlinter : contract : One ]"),
      "a comment after a header": CLEAN.replaceAll("]", "]  # see [the docs]"),
      "comments in a list": CLEAN.replace("    src/c", "# one\n    ; two\n    src/c"),
      "a comment before the first item": CLEAN.replace("layers =\n", "layers =  # high to low\n"),
      "an indent on every line": CLEAN.replace(/^/gm, "    "),
      "indented options": CLEAN.replace(/^(?!\[)/gm, "  "),
      "an indented header": CLEAN.replace("[importlinter:", "  [importlinter:"),
      "non-breaking spaces": CLEAN.replaceAll(" ", "\u00a0"),
      "no last line end": CLEAN.trimEnd(),
      "a doubled percent sign": CLEAN.replace("%", "%%"),
      root_package_name: CLEAN.replace("root_package", "root_package_name"),
      "the short form of a header": CLEAN.replace(":contract:", ":"),
    }),
  )("reads the same with %s", (_, content) => {
    expect(meaningOf(load(content))).toEqual(meaningOf(load(CLEAN)));
  });

  test.each(["couches.v2 é", "a:b", "app/[id]", "no #1"])("keeps the id %s", (id) => {
    const { contracts, groups } = load(
      `[importlinter]\n[importlinter:contract:${id}]\n[importlinter:group:${id}]`,
    );
    expect([contracts[0].id, groups[0].id]).toEqual([id, id]);
  });

  test("keeps lines, inner blank lines and the inside of values", () => {
    const { options } = load(`[importlinter]\nexclude =\n\n  "a", # why\n\n  [id]\n\nname = #1\n`).session;
    expect(options.get("exclude")).toMatchObject({
      line: 2,
      isList: true,
      isIndented: true,
      lines: [
        { text: '"a", # why', line: 4 },
        { text: "", line: 5 },
        { text: "[id]", line: 6 },
      ],
    });
    expect(options.get("name")).toMatchObject({ line: 8, isList: false, lines: [{ text: "#1", line: 8 }] });
  });

  test("leaves 'a = b' in prose and in a custom contract's list", () => {
    const text = `[importlinter]\ncontract_types = own: ./own.ts\n[importlinter:contract:a]\ntype = own\nlimits =\n  files = 3\n[importlinter:contract:b]\nbroken_contract_guidance =\n  x = y`;
    expect(faultsOf(text)).toEqual([]);
  });
});

describe("defaults and references", () => {
  test("a default is inherited unless the section sets it", () => {
    const { contracts } = load(
      "[DEFAULT]\ntype = layers\n[importlinter]\n[importlinter:a]\n[importlinter:b]\ntype = acyclic",
    );
    expect(contracts[0].options.get("type")).toMatchObject({
      inherited: true,
      lines: [{ text: "layers", line: 2 }],
    });
    expect(valuesOf(contracts[1])).toEqual({ type: ["acyclic"] });
  });

  test("references nest, splice lists in, and leave comments and quotes behind", () => {
    const { session } = load(
      `[default]\nroot = "src"  # all of it\nboth =\n  %(Root)s/a\n  %(root)s/b\n[importlinter]\nexclude = %(both)s\nname = %%(root)s`,
    );
    expect(valuesOf(session)).toMatchObject({ exclude: ["src/a", "src/b"], name: ["%(root)s"] });
    expect(session.options.get("exclude").isList).toBe(true);
  });

  test("a section's own variable is not an unknown option", () => {
    const { session } = load("[importlinter]\nbase = src\nroot_package = %(base)s");
    expect(session.options.get("base").isVariable).toBe(true);
  });

  test("references that multiply each other are refused", () => {
    const levels = Array.from({ length: 9 }, (_, n) => `k${n + 1} = ${`%(k${n})s`.repeat(20)}`);
    expect(faultsOf(`[importlinter]\nk0 = text\n${levels.join("\n")}`).join()).toContain("5 MB");
  });
});

describe("faults", () => {
  const start = "[importlinter]\n[importlinter:contract:x]\n";

  test.each([
    ["[importlinter]\n[importlinter:contracts:one]", /^2: .*Did you mean \[importlinter:contract:one\]/],
    ["[importlinter]\n[importlinter:grup:one]", /^2: .*\[importlinter:group:one\]/],
    ["[importlinter]\n[import-linter:contract:one]", /^2: .*\[importlinter:contract:one\]/],
    ["[importlinter]\n[importlinter.contract.one]", /^2: .*\[importlinter:contract:one\]/],
    ["[importlinter]\n[contract:one]", /^2: .*\[importlinter:contract:one\]/],
    ["[importlinter]\n[importlinter:contract]", /^2: .*has no id/],
    ["[importlinter]\n[flake8]", /^2: Unknown section \[flake8\]/],
    ["[importlintr]", /^1: .*Did you mean \[importlinter\]/],
    ["[tool.importlinter]", /^1: .*Did you mean \[importlinter\]/],
    ["[importlinter", /^1: A '\]' is missing/],
    ["[importlinter] root_package = src", /^1: Only a # comment may follow/],
    ["root_package = src\n[importlinter]", /^1: 'root_package' is in no section/],
    ["[importlinter]\n[ImportLinter]", /^2: .*already starts on line 1/],
    ["[importlinter]\nroot_package = a\nroot_package_name = b", /^3: .*already set on line 2/],
    [`${start}[importlinter:x]`, /^3: The contract id 'x' is already used on line 2/],
    [`${start}name = a\nName = b`, /^4: 'name' is already set on line 3/],
    [`${start}modules =\n  a\nsrc/b`, /^5: .*belongs to 'modules', indent it/],
    [`${start}modules =\n  a\n[id]/page`, /^5: .*indent it/],
    [`${start}forbidden_modules =\n  a\nnode:fs`, /^5: 'node:fs' .*indent it/],
    [`${start}ignore_imports =\na -> node:fs`, /^4: .*indent it/],
    ["[importlinter]\ncontract_types =\nown: ./own.ts#Own", /^3: .*indent it/],
    [`${start}name = X\n type = layers`, /^4: 'type' is indented/],
    [
      `${start}broken_contract_guidance = Ask.\n  ignore_imports =\n    a -> b`,
      /^4: 'ignore_imports' is indented/,
    ],
    [`${start}name = X\n=======`, /^4: .*merge conflict/],
    [`${start}name = %(nam)s`, /^3: '%\(nam\)s' names no option.*Did you mean 'name'/],
    [`${start}name = %(name)s`, /^3: .*refers to itself/],
    ["# nothing yet", /^1: There is no \[importlinter\] section/],
  ])("%j", (text, expected) => {
    expect(faultsOf(text)).toEqual([expect.stringMatching(expected)]);
  });

  test("are all listed, in the order of the file", () => {
    const lines = faultsOf(`${start}a = 1\na = 2\n<<<<<<< HEAD\n[importlinter:contracts:y]\nstray`).map(
      (fault) => parseInt(fault),
    );
    expect(lines).toEqual([4, 5, 6, 7]);
  });

  test("in setup.cfg, are only those of sections that are ours or nearly so", () => {
    const text =
      "stray\n[flake8]\nx = 1\nx = 2\nstray\n[importlinter]\n[tool:pytest]\n[importlint:contract:a]";
    expect(faultsOf(text, "setup.cfg")).toEqual([expect.stringMatching(/^8: .*\[importlinter:contract:a\]/)]);
  });
});
