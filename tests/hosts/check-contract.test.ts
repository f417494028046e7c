import { expect, test } from "vitest";
import { Contract, fields } from "../../src/index.js";
import { checkContract } from "../../src/testing.js";

class NoImportOf extends Contract {
  static fields = { modules: fields.set(fields.moduleExpression()), say: fields.string({ default: "no" }) };

  async check(graph) {
    const imports = [...this.project.select(this.options.modules)].flatMap((imported) =>
      [...graph.findModulesThatDirectlyImport(imported)].flatMap((each) =>
        graph.getImportDetails(each, imported),
      ),
    );
    return {
      violations: imports.map((each) => ({
        message: `${this.options.say}: ${each.lineContents}`,
        imports: [each],
      })),
    };
  }
}

const files = {
  "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./lib/*"] } } }',
  "src/a.ts": '\nimport "@/db";',
  "lib/db.ts": "",
};

test("it finds violations in files that are only in memory, with the fields' defaults", async () => {
  const place = { file: "src/a.ts", line: 2, column: 1 };
  expect(await checkContract(NoImportOf, { options: { modules: new Set(["lib/db"]) }, files })).toEqual({
    violations: [
      {
        message: 'no: import "@/db";',
        ...place,
        imports: [{ importer: "src/a", imported: "lib/db", ...place }],
      },
    ],
  });
});

test("common options and the groups of a configuration among the files apply", async () => {
  const configured = {
    ...files,
    ".importlinter": "[importlinter]\nroot_packages = src, lib\n[importlinter:group:db]\nmodules = lib/db",
  };
  const countWith = async (options) =>
    (await checkContract(NoImportOf, { options, files: configured })).violations.length;
  expect(await countWith({ modules: "$db" })).toBe(1);
  expect(await countWith({ modules: "$db", ignore_imports: ["src/a -> lib/db"] })).toBe(0);
});

test.each([
  [{}, /^.*'modules'/],
  [{ modules: ["lib/bd"] }, /^modules: .*Did you mean 'lib\/db'/],
  [{ modules: ["lib/db"], sai: "x" }, /Did you mean 'say'/],
])("faulty options %j reject", async (options, message) => {
  await expect(checkContract(NoImportOf, { options, files })).rejects.toThrow(message);
});

test("a class that renders itself gives one violation, and one that throws is named", async () => {
  class Opaque extends Contract {
    check = () => ({ kept: false });
    renderBrokenContract = (_, output) => output.print("All wrong.");
  }
  class Failing extends Contract {
    check = () => JSON.parse("{");
  }
  expect((await checkContract(Opaque, { files })).violations).toMatchObject([{ message: "All wrong." }]);
  await expect(checkContract(Failing, { files })).rejects.toThrow("The contract 'Failing' failed");
});
