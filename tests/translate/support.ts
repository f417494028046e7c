import fs from "node:fs";
import path from "node:path";
import { initFrom } from "../../src/commands/init/init-from.js";
import { checkProject } from "../../src/engine/workspace.js";
import { createProject } from "../support/project.js";

export const empty = (paths: string) =>
  Object.fromEntries(
    paths
      .trim()
      .split(/\s+/)
      .map((file) => [file, ""]),
  );

/** A statement, from `a.ts -> b.ts`, `a.ts -> type b.ts`, `a.ts -> lazy b.ts` or `a.ts -> package`. */
export function plantFor(line: string) {
  const [, importer, kind, target] = /^(\S+) -> (?:(type|lazy) )?(\S+)$/.exec(line);
  const relative = `./${path.posix.relative(path.posix.dirname(importer), target)}`.replace(
    /^\.\/(?=\.\.)/,
    "",
  );
  const specifier = JSON.stringify(/\.\w+$/.test(target) ? relative.replace(/\.tsx?$/, "") : target);
  const statement =
    kind === "lazy"
      ? `import(${specifier});`
      : kind
        ? `import type { T } from ${specifier};`
        : `import ${specifier};`;
  return { importer, statement };
}

export async function translate(file: string, files: Record<string, string | Buffer>) {
  const project = createProject(files);
  const written = await initFrom(file, { cwd: project.root, force: false });
  const read = (name: string) => fs.readFileSync(path.join(project.root, name), "utf8");
  const check = async () => (await checkProject({ cwd: project.root, cache: false })).report;

  /** The contracts that one more import breaks. */
  async function brokenBy(line: string) {
    const { importer, statement } = plantFor(line);
    const before = fs.existsSync(path.join(project.root, importer)) ? read(importer) : undefined;
    project.write({ [importer]: `${before ?? ""}\n${statement}\n` });
    const { contracts } = await check();
    if (before === undefined) project.remove(importer);
    else project.write({ [importer]: before });
    return contracts.filter(({ kept }) => !kept);
  }

  async function verdictOn(line: string) {
    const severities = (await brokenBy(line)).map(({ severity }) => severity);
    return severities.includes("error") ? "error" : (severities[0] ?? "fine");
  }

  return { ...project, notes: written.notes, text: read(".importlinter"), check, brokenBy, verdictOn };
}
