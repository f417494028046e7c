import path from "node:path";
import { expect, test } from "vitest";
import { renderSuggestions, suggestionsAsJson } from "../../../src/commands/suggest/render.js";
import { suggest } from "../../../src/commands/suggest/suggest.js";
import { coloursFor } from "../../../src/formats/terminal.js";
import { memoryFiles } from "../../../src/fs/overlay.js";
import { configuration } from "../../support/check.js";

const root = path.resolve("/project");
const LAYERS = "type = layers\nlayers = src/api, src/data";
const CYCLES = "type = acyclic\nmodules = src";

function plan(contract: string, files: Record<string, string>, paths: string[] = [], folder = ".") {
  const memory = memoryFiles(root, { "package.json": "{}", ...configuration(contract), ...files });
  return suggest({ cwd: path.join(root, folder), files: memory, cache: false }, paths);
}

async function stepsOf(...parameters: Parameters<typeof plan>): Promise<string[]> {
  const { steps } = await plan(...parameters);
  return steps.map(({ command, removes }) => `${removes}: ${command.slice(1).join(" ")}`);
}

const SERVER = {
  "src/api/server.ts": `import { orders } from "../data/orders";
export enum Status { Open }
export const LIMIT = 10;
export const serve = () => orders;`,
  "src/data/orders.ts": 'import { Status } from "../api/server";\nexport const orders = [Status.Open];',
  "src/data/users.ts": 'import { Status } from "../api/server";\nexport const users = [Status.Open];',
  "src/data/pages.ts": 'import { LIMIT } from "../api/server";\nexport const page = () => LIMIT;',
};

test("the step that removes the most comes first, and a declaration with one user goes to that user", async () => {
  expect(await stepsOf(LAYERS, SERVER)).toEqual([
    "2: move src/api/server.ts#Status src/data/status.ts",
    "1: move src/api/server.ts#LIMIT src/data/pages.ts",
  ]);
});

test("paths limit the plan, and its commands start at the current folder", async () => {
  expect(await stepsOf(LAYERS, SERVER, ["pages.ts"], "src/data")).toEqual([
    "1: move ../api/server.ts#LIMIT pages.ts",
  ]);
});

test("a name that comes through a barrel is moved from the file that declares it", async () => {
  const steps = await stepsOf(LAYERS, {
    "src/api/index.ts": 'export * from "./text";',
    "src/api/text.ts": "export const slug = () => 1;\nexport const title = () => 2;",
    "src/data/users.ts": 'import { slug } from "../api";\nexport const users = () => slug();',
  });
  expect(steps).toEqual(["1: move src/api/text.ts#slug src/data/slug.ts"]);
});

test("a whole file moves with its test", async () => {
  const steps = await stepsOf(LAYERS, {
    "src/api/server.ts": 'import { slug } from "./slug";\nexport const serve = () => slug();',
    "src/api/slug.ts": "export const slug = () => 1;",
    "src/api/slug.test.ts": 'import { slug } from "./slug";\nslug();',
    "src/data/users.ts": 'import { slug } from "../api/slug";\nexport const users = () => slug();',
  });
  expect(steps).toEqual(["1: move src/api/slug.ts src/api/slug.test.ts src/data/"]);
});

test("what a cycle takes from one file gets a file of its own", async () => {
  const steps = await stepsOf(CYCLES, {
    "src/app.ts":
      'import { panel } from "./panel";\nexport const useTheme = () => 1;\nexport const app = () => panel();',
    "src/panel.ts": 'import { useTheme } from "./app";\nexport const panel = () => useTheme();',
  });
  expect(steps).toEqual(["1: move src/app.ts#useTheme src/use-theme.ts"]);
});

test("--fix is a step where rewriting an import is enough", async () => {
  const steps = await stepsOf(`${LAYERS}\nexclude_type_checking_imports = true`, {
    "src/api/server.ts": "export class Server {}",
    "src/data/users.ts": 'import { Server } from "../api/server";\nexport let server: Server;',
  });
  expect(steps).toEqual(["1: --fix --no-baseline"]);
});

const USES_CLIENT = {
  "src/data/users.ts": 'import { client } from "../api/client";\nexport const users = () => client;',
};

test.each<[string, string, Record<string, string>]>([
  [
    "hide code where no contract looks",
    "type = layers\nlayers = src/api | src/data",
    {
      ...USES_CLIENT,
      "src/api/client.ts": "export const client = 1;\nexport const other = () => client;",
      "src/utils/text.ts": "export const text = 1;",
    },
  ],
  [
    "put a file where a loader of plug-ins would run it",
    LAYERS,
    {
      ...USES_CLIENT,
      "src/api/client.ts": "export const client = 1;",
      ...Object.fromEntries(
        ["a", "b", "c", "d", "e"].map((name) => [`src/data/${name}.ts`, "export default 1;"]),
      ),
    },
  ],
  [
    "take a package down",
    LAYERS,
    { ...USES_CLIENT, "src/api/client.ts": 'import { Pool } from "pg";\nexport const client = new Pool();' },
  ],
  [
    "get around a protected module",
    "type = protected\nprotected_modules = src/api/client\nallowed_importers = src/api",
    { ...USES_CLIENT, "src/api/client.ts": "export const client = 1;\nexport const other = 2;" },
  ],
  [
    "move a published file",
    LAYERS,
    {
      ...USES_CLIENT,
      "src/api/client.ts": "export const client = 1;",
      "package.json": '{ "name": "p", "exports": "./src/api/client.ts" }',
    },
  ],
])("no step would %s", async (_, contract, files) => {
  const { steps, remaining } = await plan(contract, {
    ...files,
    "src/data/index.ts": 'export * from "./users";',
  });
  expect(steps).toEqual([]);
  expect(remaining).toMatchObject([{ from: "src/data", to: "src/api", violations: [{ names: ["client"] }] }]);
});

test("a printed command is quoted, and the JSON has it as words", async () => {
  const suggestions = await plan(LAYERS, {
    "src/api/it's.ts": "export const $one = 1;\nexport const two = 2;",
    "src/data/users.ts": `import { $one } from "../api/it's";\nexport const users = $one;`,
  });
  expect(renderSuggestions(suggestions, { colours: coloursFor(false), verbose: false })).toContain(
    String.raw`import-linter move 'src/api/it'\''s.ts#$one' src/data/users.ts`,
  );
  expect(suggestionsAsJson(suggestions)).toMatchObject({
    steps: [{ command: ["import-linter", "move", "src/api/it's.ts#$one", "src/data/users.ts"], removes: 1 }],
    stopped: null,
  });
});
