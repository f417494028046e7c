/**
 * Asks the contracts whether imports that do not exist yet would be allowed. All the questions are written into one
 * copy of the project and answered by one check, so this works for every type of contract, custom ones too.
 */
import { posix } from "node:path";
import { groupBy } from "../../base/collections.js";
import { lineFinder } from "../../base/lines.js";
import type { TextEdit } from "../../edits/change.js";
import { printString } from "../../edits/imports/print-statement.js";
import { writeSpecifier } from "../../edits/specifiers/write-specifier.js";
import { checkOf } from "../../edits/verify.js";
import { checkLeniently } from "../../engine/compare/earlier.js";
import { childOf, folderOf, isRelativeSpecifier } from "../../scan/disk/paths.js";
import { inOneProject } from "../obstacles.js";
import type { ImportEnd, State } from "./movable.js";

export interface Probe {
  readonly importer: string;
  readonly imported: ImportEnd;
}

/** A new file is played by two: one that is only imported and one that only imports. So no chain leads through it. */
export function standIn(folder: string, role: "imported" | "importer", like: string): string {
  return childOf(folder, `new-${role}${posix.extname(like).replace(/^\.(?:vue|svelte|astro|mdx)$/, ".ts")}`);
}

export class Probes {
  readonly #answers = new Map<string, boolean>();

  /** An import that was never asked about, or that could not be, counts as allowed. */
  isAllowed(probe: Probe): boolean {
    return this.#answers.get(keyOf(probe)) ?? true;
  }

  /** The rules stay the same from step to step, so an answer is kept. */
  async ask({ project, scan }: State, probes: readonly Probe[]): Promise<void> {
    const open = [...new Map(probes.map((each) => [keyOf(each), each])).values()].filter(
      (each) => !this.#answers.has(keyOf(each)) && /\.[cm]?[jt]sx?$/.test(each.importer),
    );
    if (open.length === 0) return;
    const files = open.flatMap(({ importer, imported }) =>
      imported.isFile ? [importer, imported.name] : importer,
    );
    const withStandIns = project.apply({
      created: new Map(
        files.filter((file) => !project.files.kindOf(project.absolute(file))).map((file) => [file, ""]),
      ),
    });
    const { outcomes } = await checkOf(project);
    // Finding the specifier that a move would write is slow, and most contracts do not look at it.
    const judgesSpecifiers = outcomes.some(
      ({ contract }) => contract.options.allow_relative_imports_out === false,
    );
    const byPlace = new Map<string, Probe>();
    const edits = new Map<string, TextEdit[]>();
    for (const [importer, own] of groupBy(open, (each) => each.importer)) {
      const { length } = withStandIns.text(importer);
      const lastLine = lineFinder(withStandIns.text(importer))(length);
      const lines = own.map((probe, index) => {
        const { name, isFile, typeOnly } = probe.imported;
        const isPlain = !judgesSpecifiers && inOneProject(scan, importer, name);
        const path = `./${posix.relative(`/${folderOf(importer)}`, `/${name}`)}`;
        const specifier = isFile ? (isPlain ? path : writeSpecifier(withStandIns, importer, name)) : name;
        const isReachable =
          specifier !== undefined && (!isRelativeSpecifier(specifier) || inOneProject(scan, importer, name));
        this.#answers.set(keyOf(probe), isReachable);
        byPlace.set(`${importer}:${lastLine + index + 1}`, probe);
        return isReachable
          ? `\n;import ${typeOnly ? "type {} from " : ""}${printString(specifier, '"')};`
          : "\n";
      });
      edits.set(importer, [{ start: length, end: length, text: lines.join("") }]);
    }

    const contracts = outcomes
      .filter(({ contract }) => !contract.common.type.startsWith("acyclic"))
      .map(({ contract }) => contract.id);
    const check = await checkLeniently(withStandIns.apply({ edits }).workspace, contracts);
    for (const finding of check.outcomes.flatMap(({ violations }) => violations)) {
      const links = finding
        .report()
        .imports.map((link) =>
          [link, ...(link.repeats ?? [])].flatMap(({ file, line }) => byPlace.get(`${file}:${line}`) ?? []),
        );
      // A chain that needs a second of these imports says nothing about the first.
      if (links.slice(1).every(({ length }) => length === 0))
        for (const probe of links[0] ?? []) this.#answers.set(keyOf(probe), false);
    }
  }
}

function keyOf({ importer, imported }: Probe): string {
  return `${importer}\0${imported.name}\0${imported.typeOnly}`;
}
