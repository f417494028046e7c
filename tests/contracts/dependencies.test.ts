import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { UserError } from "../../src/base/diagnostic.js";
import { configuration, projectWith } from "../support/check.js";

/** The first rule is on line 7. */
function rules(lines: string[], modules: Record<string, string>, options = "", settings?: string) {
  const list = lines.map((line) => `\n    ${line}`).join("");
  return projectWith(`type = dependencies\nrules =${list}\n${options}`, modules, settings);
}

describe("rules", () => {
  it("allow a unit itself, the utilities and its list, by direct imports", async () => {
    const modules = {
      "src/a/x": "src/a/y src/b src/c src/util",
      "src/a/y": "",
      "src/b": "src/c",
      "src/c": "src/b",
      "src/util": "",
    };
    const project = rules(["src/c ->", "src/a -> src/b"], modules, "utilities = src/util");
    expect(await project.violations()).toEqual(["src/a/x > src/c", "src/c > src/b"]);
  });

  it("make a unit of each module that a wildcard selects, and one of a group", async () => {
    const modules = { "src/f/a": "src/f/b", "src/f/b": "" };
    expect(await rules(["src/f/* ->"], modules).violations()).toEqual(["src/f/a > src/f/b"]);
    const group = "[importlinter:group:all]\nmodules = src/f/*";
    expect(await rules(["$all ->"], modules, group).violations()).toEqual([]);
    expect(await rules(["src/f/a -> $all"], modules, group).violations()).toEqual([]);
  });

  it("add up, and a ban wins over any allowance, utility or outer unit", async () => {
    const modules = { "src/a/x": "src/b src/c src/util zod", "src/b": "", "src/c": "", "src/util": "" };
    const options = "utilities = src/util\nrestrict = local, npm";
    const project = rules(["src -> zod, src/c", "src/a -> !src/c, !src/util"], modules, options);
    expect(await project.violations()).toEqual(["src/a/x > src/c", "src/a/x > src/util"]);
  });

  it("leave a unit itself under a ban that takes it in, but not under one of a part of it", async () => {
    const modules = { "src/f/a/x": "src/f/a/y src/f/b", "src/f/a/y": "", "src/f/b": "" };
    expect(await rules(["src/f/* -> src, !src/f/*"], modules).violations()).toEqual(["src/f/a/x > src/f/b"]);
    expect(await rules(["src/f/a -> src, !src/f/a/y"], modules).violations()).toEqual([
      "src/f/a/x > src/f/a/y",
    ]);
  });

  it("free what a line of its own takes out", async () => {
    const modules = { "src/a/x": "src/b", "src/a/x.test": "src/b", "src/b": "" };
    const project = rules(["src/* ->", "!**/*.test"], modules, "exhaustive = true");
    expect(await project.violations()).toEqual(["src/a/x > src/b"]);
  });

  it("check the kinds that restrict names, and subpaths of packages", async () => {
    const modules = { "src/a": "src/b fs node:path lodash lodash/fp rxjs rxjs/internal/x", "src/b": "" };
    const lines = ["src/a -> node:path, lodash/fp, rxjs, !rxjs/internal"];
    const { contracts } = await rules(lines, modules, "restrict = npm, node").check();
    expect(contracts[0].violations.map(({ line, key }) => `${line} ${key}`)).toEqual([
      "4 src/a -> lodash",
      "2 src/a -> node:fs",
      "7 src/a -> rxjs (rxjs/internal/x)",
    ]);
  });

  it("head each violation with what a rule would have to list", async () => {
    const modules = { "src/f/a/x": "src/api/b/get axios", "src/api/b/get": "" };
    const text = await rules(["src/f/* -> npm:*, !axios"], modules, "restrict = local, npm").text();
    expect(text).toContain(
      "src/f/a is not allowed to import src/api/b:\n\n- src/f/a/x -> src/api/b/get (l.1)",
    );
    expect(text).toContain("src/f/a is not allowed to import axios (its rule says !axios):");
  });
});

describe("{name}", () => {
  const modules = () => ({
    "src/f/a/x": "src/api/a src/api/b",
    "src/f/b/x": "src/api/b",
    "src/f/c/x": "",
    "src/api/a": "",
    "src/api/b": "",
  });

  it.each([
    "src/f/{name} -> src/api/{name}",
    "src.f.{name} -> src.api.{name}",
    "./src/f/{name}/ -> src/api/{name}.ts",
    "src/{f,g}/{name} -> src/{api,lib}/{name}",
    "src/f/{name}/x.ts -> src/**/{name}",
    "src/{kind}/{name}/* -> src/*/{name}",
  ])("is reused on the right of %s", async (rule) => {
    expect(await rules([rule], modules()).violations()).toEqual(["src/f/a/x > src/api/b"]);
  });

  it("works where src is left out", async () => {
    const project = rules(["f/{name} -> api/{name}"], modules(), "", "root_packages = f, api");
    expect(await project.violations()).toEqual(["src/f/a/x > src/api/b"]);
  });

  it("matches part of a name, and the same text twice", async () => {
    const files = { "src/a/a.view": "src/a/a.store src/a/b.store", "src/a/b.view": "src/a/a.store" };
    const project = rules(["src/{x}/{x}.view -> src/{x}/{x}.store"], {
      ...files,
      "src/a/a.store": "",
      "src/a/b.store": "",
    });
    expect(await project.violations()).toEqual(["src/a/a.view > src/a/b.store"]);
  });

  it("takes wildcard characters in a name for letters", async () => {
    const files = { "src/f/{a,b}": "src/api/{a,b} src/api/a", "src/api/{a,b}": "", "src/api/a": "" };
    const project = rules(["src/f/{name} -> src/api/{name}"], files);
    expect(await project.violations()).toEqual(["src/f/{a,b} > src/api/a"]);
  });

  it("matches a workspace's name, and stands in a package's", async () => {
    const files = {
      "pkg/one/index": "@x/a-api @x/b-api @sdk/a @sdk/b",
      "pkg/two/index": "",
      "pkg/three/index": "",
    };
    const project = rules(
      ["@x/{n}-ui -> @x/{n}-api, @sdk/{n}"],
      files,
      "restrict = local, npm",
      "root_package = pkg",
    );
    project.write({
      "package.json": '{ "workspaces": ["pkg/*"] }',
      "pkg/one/package.json": '{ "name": "@x/a-ui" }',
      "pkg/two/package.json": '{ "name": "@x/a-api" }',
      "pkg/three/package.json": '{ "name": "@x/b-api" }',
    });
    expect(await project.violations()).toEqual(["pkg/one > @sdk/b", "pkg/one > pkg/three"]);
  });
});

describe("exhaustive and exact", () => {
  it("report a file under no rule, though it imports nothing", async () => {
    const { contracts } = await rules(
      ["src/a ->"],
      { "src/a": "", "src/b/c": "" },
      "exhaustive = true",
    ).check();
    expect(contracts[0].violations).toMatchObject([
      { file: "src/b/c.ts", message: "src/b/c.ts is under no rule" },
    ]);
  });

  it("point at the rule of an allowance that none of its units uses", async () => {
    const modules = {
      "src/f/a/x": "src/f/a/y src/b axios",
      "src/f/a/y": "",
      "src/f/b": "",
      "src/b": "",
      "src/c": "",
    };
    const lines = ["src/b ->", "src/f/* -> src/b, src/c, src/f/*, npm:*, !axios"];
    const { contracts } = await rules(lines, modules, "exact = true").check();
    expect(contracts[0].violations).toMatchObject(
      ["src/c", "src/f/*", "npm:*"].map((item) => ({
        file: ".importlinter",
        line: 8,
        label: `src/f/* -> ${item}`,
      })),
    );
  });

  it("count an ignored import as a use", async () => {
    const options = "exact = true\nignore_imports = src/a -> src/*";
    const project = rules(["src/a -> src/b"], { "src/a": "src/b src/c", "src/b": "", "src/c": "" }, options);
    expect(await project.violations()).toEqual([]);
  });
});

describe("mistakes", () => {
  const modules = { "src/a/x": "", "src/b": "" };

  it.each([
    ["src/a", /:8: rules: 'src\/a' needs the form/],
    ["src/a -> src/b -> src/a", /:8: .*one arrow/],
    ["src/a, src/b -> zod", /:8: .*is a list/],
    ["src/aa -> src/b", /:8: .*Did you mean 'src\/a'/],
    ["src/a -> src/bb", /:8: .*Did you mean 'src\/b'/],
    ["src/z/{name} ->", /:8: .*'src\/z\/\{name\}' selects no module/],
    ["src/{name} -> src/{nmae}", /:8: .*'\{nmae\}' is not on the left.*'\{name\}'/],
    ["src/{b,{name}} ->", /:8: .*cannot stand inside/],
    ["!src/a -> src/b", /:8: .*takes no right side/],
  ])("refuses %s", async (rule, message) => {
    await expect(rules(["src/b ->", rule], modules).check()).rejects.toThrow(message);
  });

  it("refuses to restrict packages that are not in the graph", async () => {
    const settings = "root_package = src\ninclude_external_packages = false";
    await expect(rules(["src/b ->"], modules, "restrict = npm", settings).check()).rejects.toThrow(
      /:9: restrict:/,
    );
  });

  it("warns of a ban that is never checked, and of a {name} that fits no unit", async () => {
    const { contracts } = await rules(["src/b -> !axios", "src/{n} -> src/a/{n}"], modules).check();
    expect(contracts[0].warnings).toEqual([
      expect.stringMatching(/:7: .*Add 'npm' to restrict/),
      expect.stringMatching(/:8: .*selects no module, whatever \{n\} is/),
    ]);
  });
});

it("gives a result or a user error for any mangled rule", async () => {
  const project = rules(["src/a ->"], { "src/a/x": "src/b zod", "src/b": "" });
  const piece = fc.constantFrom(...'src / a b * ** {n} {a,b} { } , ! -> . $ # " npm: zod'.split(" "), " ");
  const side = fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.join(""));
  await fc.assert(
    fc.asyncProperty(side, side, async (left, right) => {
      project.write(configuration(`type = dependencies\nexact = true\nrules = src/${left} -> ${right}`));
      const outcome = await project.check().catch((error) => error);
      expect(outcome instanceof UserError || Array.isArray(outcome.contracts)).toBe(true);
    }),
    { seed: 1, numRuns: 100 },
  );
});
