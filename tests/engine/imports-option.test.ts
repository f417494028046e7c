import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkProject, Workspace } from "../../src/engine/workspace.js";
import { configuration } from "../support/check.js";
import { createProject } from "../support/project.js";

const FORBIDDEN = "type = forbidden\nsource_modules = src/a\nforbidden_modules = src/c";
const ERASED = {
  "src/a.ts": `import { b } from "./b";\nb();`,
  "src/b.ts": `import { C } from "./c";\nexport const b = (c?: C) => c;`,
  "src/c.ts": "export class C {}",
};

async function firstContract(files: Record<string, string>) {
  return (await checkProject({ cwd: createProject(files).root, cache: false })).report.contracts[0];
}

describe("the imports option", () => {
  it.each([
    ["", "", false],
    ["imports = runtime", "", true],
    ["", "imports = runtime", true],
    ["imports = runtime", "imports = all", false],
  ])("with the setting '%s' and the option '%s'", async (setting, option, kept) => {
    const files = {
      ...ERASED,
      ...configuration(`${FORBIDDEN}\n${option}`, `root_package = src\n${setting}`),
    };
    expect((await firstContract(files)).kept).toBe(kept);
  });

  it.each([
    ["{}", 1],
    ["{ imports: fields.string() }", 2],
  ])("holds for a custom contract with the fields %s, unless it has one of that name", async (own, count) => {
    const { violations } = await firstContract({
      ...ERASED,
      ...configuration(
        "type = count\nimports = runtime",
        "root_package = src\ncontract_types = count: ./count.mjs#Count",
      ),
      "count.mjs": `import { Contract, fields } from "import-linter";
        export class Count extends Contract {
          static fields = ${own};
          check(graph) { return { violations: [{ message: String(graph.countImports()) }] }; }
        }`,
    });
    expect(violations[0].message).toBe(String(count));
  });

  it("is suggested where an excluded kind of import leaves an erased one in the report", async () => {
    const footnoteWith = async (option: string, files = ERASED) =>
      (await firstContract({ ...files, ...configuration(`${FORBIDDEN}\n${option}`) })).violations[0].footnote;
    const option = "exclude_type_checking_imports = true";
    expect(await footnoteWith(option)).toMatch(/src\/b\.ts:1\. Set imports = runtime/);
    expect(await footnoteWith(option, { ...ERASED, "src/b.ts": `import "./c";` })).toBeUndefined();
    expect(await footnoteWith("")).toBeUndefined();
  });

  it("follows only the names of values through a barrel", async () => {
    const files = {
      ...ERASED,
      ...configuration(`${FORBIDDEN}\nimports = runtime\nfollow_reexports = true`),
      "src/index.ts": `export * from "./b";\nexport * from "./c";`,
    };
    const keptWith = async (use: string) =>
      (await firstContract({ ...files, "src/a.ts": `import { b, C } from "./index";\n${use}` })).kept;
    expect([await keptWith("b(null as C);"), await keptWith("b(new C());")]).toEqual([true, false]);
  });

  it.each([
    [`${FORBIDDEN}\nimports = runtime`, ERASED["src/c.ts"]],
    ["type = acyclic\nmodules = src\nallow_harmless_cycles = true", `import "./b";\nexport class C {}`],
  ])("notices an edit that leaves the imports as they were: %s", async (contract, c) => {
    const project = createProject({ ...ERASED, "src/c.ts": c, ...configuration(contract) });
    const workspace = new Workspace({ cwd: project.root, cache: false });
    const isKept = async () => (await workspace.check()).report.contracts[0].kept;
    expect(await isKept()).toBe(true);
    project.write({ "src/b.ts": `${ERASED["src/b.ts"]}\nnew C();` });
    workspace.update([`${project.root}/src/b.ts`]);
    expect(await isKept()).toBe(false);
  });

  it("gives every contract the result that it has once the erased imports are deleted", async () => {
    const names = ["a/x", "a/y", "b/x", "b/y", "c/x", "c/y"];
    const contracts = [
      "type = forbidden\nsource_modules = src/a\nforbidden_modules = src/c/x, src/b/y",
      "type = layers\nlayers =\n src/a\n src/b\n src/c",
      "type = independence\nmodules = src/a/x, src/b/x, src/c",
      "type = protected\nprotected_modules = src/c\nallowed_importers = src/b",
      "type = acyclic\nmodules = src",
      "type = acyclic\nmodules = src/*\nbetween = units",
      "type = acyclic_siblings\nancestors = src",
    ].map((options, id) => `[importlinter:contract:c${id}]\nname = C${id}\n${options}\n`);
    const imports = fc.array(fc.record({ to: fc.constantFrom(...names), isUsed: fc.boolean() }), {
      maxLength: 3,
    });
    const property = fc.asyncProperty(fc.array(imports, { minLength: 6, maxLength: 6 }), async (lists) => {
      const resultOf = async (level: string) => {
        const write = ({ to, isUsed }: { to: string; isUsed: boolean }, index: number) =>
          isUsed || level === "runtime"
            ? `import v${index} from "../${to}"; ${isUsed ? `v${index};` : ""}`
            : "";
        const { root } = createProject({
          ".importlinter": `[importlinter]\nroot_package = src\nimports = ${level}\n${contracts.join("")}`,
          ...Object.fromEntries(
            names.map((name, index) => [`src/${name}.ts`, lists[index].map(write).join("\n")]),
          ),
        });
        return (await checkProject({ cwd: root, cache: false })).report.contracts.map(
          ({ violations }) => violations,
        );
      };
      expect(await resultOf("runtime")).toEqual(await resultOf("all"));
    });
    await fc.assert(property, { seed: 1, numRuns: 25 });
  });
});
