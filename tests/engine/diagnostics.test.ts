import { expect, test } from "vitest";
import { projectWith } from "../support/check.js";

const modules = { "src/api/index": "", "src/data/orders": "", "src/features/cart/model": "" };

test.each([
  ["type = layres", "unknown-type", 5, "layres", "layers"],
  ["type = acyclic\nmoduls = src", "unknown-option", 6, "moduls", "modules"],
  ["type = acyclic\nmodules = src/api, src/dta", "missing-module", 6, "src/dta", "src/data"],
  ["type = layers\ncontainers = src\nlayers =\n  api\n  dta", "missing-module", 9, "dta", "data"],
  ["type = dependencies\nrules = src/api ->\nrestrict = locl", "invalid-value", 7, "locl", "local"],
  [
    "type = dependencies\nrules = src/featurs/{x} ->",
    "empty-selection",
    6,
    "src/featurs/{x}",
    "src/features/{x}",
  ],
  ["type = interface\nmodules = src/features/*\nentry_points = modl", "nothing-to-check", 7, "modl", "model"],
])("a slip in %j has its code, its line and what to write", async (contract, code, line, replaces, text) => {
  const { problems } = await projectWith(contract, modules)
    .check()
    .catch((error) => error);
  expect(problems[0]).toMatchObject({
    code,
    severity: "error",
    file: ".importlinter",
    line,
    suggestion: { replaces, text },
  });
});

test.each([
  [
    "type = layers\nlayers =\n  src/api\n  src/data\nui : web",
    ":9: Unknown option 'ui'. If this line belongs to 'layers', indent it.",
  ],
  [
    "type = independence\nmodules = src/*\nbroken_contract_guidance = Ask.\n\tallow_indirect_imports = true",
    "'allow_indirect_imports' is indented",
  ],
])("a wrong indent in %j is told by the type's own options", async (contract, message) => {
  await expect(projectWith(contract, modules).check()).rejects.toThrow(message);
});

test.each([
  ["type = acyclic\nmodules = src\nignore_imports = src/api -> zod", "", "unmatched-ignored-import"],
  ["type = acyclic\nmodules = src\n[importlinter:group:g]", "", "missing-option"],
  ["type = acyclic\nmodules = src\n[importlinter:group:g]\nmodules = $g", "", "group-loop"],
  ["type = own", "contract_types = own: ./gone.ts", "missing-file"],
  ["type = own", "contract_types = own: ./src/api/index.ts", "not-a-contract"],
])("the fault of %j with %j has a code", async (contract, settings, code) => {
  const faults = await projectWith(contract, modules, `root_package = src\n${settings}`)
    .check()
    .then(
      ({ errors }) => errors,
      ({ problems }) => problems,
    );
  expect(faults.map((fault) => fault.code)).toEqual([code]);
});

test.each([
  ["src/gone/{x} ->", "'src/gone/{x}' selects no module"],
  ["./src/gone/{x}/ ->", "'src/gone/{x}' selects no module"],
  ["tag:scope:{x} ->", "the tag 'scope:{x}'"],
  ["folder:src/data/{x} ->", "'folder:src/data/{x}' selects no folder"],
])("the fault of the rule %j shows its placeholder", async (rule, message) => {
  await expect(projectWith(`type = dependencies\nrules = ${rule}`, modules).check()).rejects.toThrow(message);
});

test.each([
  ["type:ui", "tag:type:ui"],
  ["type:*", "tag:type:*"],
  ["type:iu", "tag:type:ui"],
  ["tags:type:ui", "tag:type:ui"],
  ["Tag:type:ui", "tag:type:ui"],
  ["folders:src/*", "folder:src/*"],
  ["group:g", "$g"],
])("%s is taken for a slip, not for a package", async (written, meant) => {
  const project = projectWith(
    `type = forbidden\nsource_modules = src/api\nforbidden_modules = virtual:pwa, npm:ui, pg, ${written}
[importlinter:group:g]\nmodules = src/data`,
    modules,
  );
  project.write({ "src/data/project.json": '{ "tags": ["type:ui", "ui", "npm:ui"] }' });
  const { problems } = await project.check().catch((error) => error);
  expect(problems).toMatchObject([{ suggestion: { replaces: written, text: meant } }]);
});

test("a tag's plain name gets a warning, unless a package of that name is declared", async () => {
  const project = projectWith(
    "type = forbidden\nsource_modules = src/api\nforbidden_modules = storage, react",
    modules,
  );
  project.write({
    "src/data/project.json": '{ "tags": ["storage", "react"] }',
    "package.json": '{ "dependencies": { "react": "19" } }',
  });
  const [{ warnings }] = (await project.check()).contracts;
  expect(warnings).toEqual([expect.stringContaining("Did you mean 'tag:storage'?")]);
});
