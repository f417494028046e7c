import path from "node:path";
import { explore } from "../../src/commands/explore/explore.js";
import { checkProject, openSession } from "../../src/engine/workspace.js";
import { Project } from "../../src/page/data/project.js";
import { sources } from "./check.js";
import { createProject } from "./project.js";

/** Writes the project's page, always to the same file, and returns its path. */
export async function writeExplorer(project: ReturnType<typeof createProject>, module?: string) {
  const { page } = await explore(await openSession({ cwd: project.root, cache: false }), module);
  project.write({ "page.html": page });
  return path.join(project.root, "page.html");
}

/** The data of the page for these files, without a browser. */
export async function loadExplorerData(files: Record<string, string>) {
  const session = await openSession({ cwd: createProject(files).root, cache: false });
  const { page } = await explore(session, undefined);
  return { session, project: new Project(JSON.parse(/id="data">(.*?)<\/script>/.exec(page)?.[1] ?? "")) };
}

const TOP_CONFIGURATION = `[importlinter]
root_package = libs
include = libs/*/.importlinter

[importlinter:contract:dead]
name = No dead code
type = reachable
severity = warn
modules = libs/util
entry_points = libs/util/{index.ts,old,new}

[importlinter:contract:database]
name = No database
type = forbidden
severity = warn
source_modules = tag:type:util
forbidden_modules = pg

[importlinter:contract:types]
name = Features over utilities
type = layers
layers =
    tag:type:feature
    tag:type:util

[importlinter:contract:log]
name = Pages log
type = required
source_modules = libs/cart/ui/page
required_modules = libs/util
`;

/** Has tags, an included file, warnings, violations of whole files, and `libs/util/old` in its baseline. */
export async function createMonorepo() {
  const modules = {
    "libs/cart/index": "libs/cart/ui/page",
    "libs/cart/ui/page": "",
    "libs/cart/ui/page.test": "libs/cart/ui/page",
    "libs/cart/store/items": "",
    "libs/util/index": "",
    "libs/util/old": "libs/cart/index",
    "libs/util/new": "",
  };
  const project = createProject({
    ".importlinter": TOP_CONFIGURATION,
    "libs/cart/.importlinter":
      "[importlinter:contract:layers]\nname = The cart's layers\ntype = layers\nlayers = ui, store\n",
    "libs/cart/project.json": '{ "tags": ["type:feature"] }',
    "libs/util/project.json": '{ "tags": ["type:util"] }',
    ...sources(modules),
  });
  const baseline = (contracts?: string[]) =>
    checkProject({ cwd: project.root, cache: false, baseline: "update", contracts });
  await baseline(["types"]);
  project.write(
    sources({
      ...modules,
      "libs/cart/store/items": "libs/cart/ui/page",
      "libs/util/index": "pg",
      "libs/util/new": "libs/cart/ui/page",
      "libs/util/unused": "",
    }),
  );
  return { ...project, baseline };
}
