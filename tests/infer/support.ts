import path from "node:path";
import { checkProject, openSession } from "../../src/engine/workspace.js";
import { Init } from "../../src/commands/init/init.js";
import { syncRules } from "../../src/commands/sync/sync.js";
import { createProject } from "../support/project.js";

/** Source files from a list of the modules that each module imports. */
export function sources(imports: Record<string, string[]>, { typeOnly = false } = {}) {
  const modules = new Set([...Object.keys(imports), ...Object.values(imports).flat()]);
  const statement = (from: string, to: string) =>
    `import ${typeOnly ? "type {} from " : ""}${JSON.stringify(`./${path.posix.relative(path.posix.dirname(from), `${to}.ts`)}`)};\n`;
  return Object.fromEntries(
    [...modules].map((name) => [
      `${name}.ts`,
      (imports[name] ?? []).map((to) => statement(name, to)).join(""),
    ]),
  );
}

/** So many files in one folder, each of which imports a module. */
export function many(count: number, folder: string, imported: string): Record<string, string[]> {
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => [
      `${folder}/uses-${imported.replaceAll("/", "-")}-${index}`,
      [imported],
    ]),
  );
}

/** Runs init. `afterwards` has all that a check, or sync, then complains of. */
export async function initialise(
  files: Record<string, string>,
  { force = false, dropped = [], ...choices } = {},
) {
  const project = createProject(files);
  const init = await Init.open({ cwd: project.root, force });
  const plan = await init.plan(
    { preset: undefined, order: [], leftOut: [], utilities: [], ...choices },
    dropped,
  );
  const written = await init.write(plan);

  async function brokenBy(more: Record<string, string> = {}) {
    project.write(more);
    const { report } = await checkProject({ cwd: project.root, cache: false });
    for (const file of Object.keys(more)) project.remove(file);
    const complaints = [
      ...report.warnings,
      ...report.errors,
      ...report.contracts.flatMap(({ warnings }) => warnings),
    ];
    return [...report.contracts.filter(({ kept }) => !kept).map(({ id }) => id), ...complaints];
  }

  return {
    ...project,
    ...written,
    text: plan.text,
    ids: plan.contracts.map(({ id }) => id),
    optionsOf: (id: string) => plan.contracts.find((contract) => contract.id === id)?.options,
    baselined: written.report.contracts.reduce((sum, { baselined }) => sum + baselined, 0),
    afterwards: [
      ...(await brokenBy()),
      ...(choices.preset === "current" ? await outOfSync(project.root) : []),
    ],
    brokenBy,
    /** The ids of the contracts that a new file breaks by importing a module. */
    breaks: (importer: string, imported: string) =>
      brokenBy({ [`${importer}.ts`]: sources({ [importer]: [imported] })[`${importer}.ts`] }),
  };
}

async function outOfSync(cwd: string) {
  const session = await openSession({ cwd, cache: false });
  if (!session.configuration.contracts.some(({ id }) => id === "dependencies")) return [];
  const { changes, warnings } = await syncRules(session, { check: true });
  return [...changes, ...warnings];
}
