import { compareText } from "../base/collections.js";
import { isTestCode } from "../base/test-files.js";
import { existingModule, fields } from "../config/fields/fields.js";
import { isDeclarationFile } from "../scan/source-files.js";
import { modulesOf } from "../select/units.js";
import { BuiltInContract } from "./kit/built-in-contract.js";
import type { Violation, ViolationsResult } from "./kit/contract.js";
import { isInside, listOf, overlaps, type PathRules, type Subject, type Summary } from "./kit/description.js";
import { hasFaultyLine, nothingToCheck, unscannedProblems } from "./kit/option-problems.js";

/** Each file of the modules is imported, even indirectly, from an entry point. */
export class Reachable extends BuiltInContract<typeof Reachable.fields> {
  static readsImportsAsWritten = true;
  static fields = {
    modules: fields.list(existingModule, { description: "The modules to check." }),
    entry_points: fields.list(existingModule, {
      required: false,
      description:
        "Where the code starts to run, in place of the entry points that are found. A folder stands for all its files.",
    }),
    extra_entry_points: fields.list(existingModule, {
      default: [],
      description: "More entry points, such as scripts that are run by hand.",
    }),
  };

  /** A file is in use whatever kind of import leads to it, and even if that one is ignored. */
  override readonly readsImports = false;

  check(): ViolationsResult {
    const { project } = this;
    const { modules, entry_points } = this.options;
    const found = project.entryPoints();
    const names = new Map(
      [...project.unfilteredGraph.modules].flatMap((name) => {
        const { file, scanned } = project.moduleInfo(name) ?? {};
        return scanned && file !== undefined ? [[file, name] as const] : [];
      }),
    );
    const toModules = (files: readonly string[]): string[] => files.flatMap((file) => names.get(file) ?? []);
    const files = [...names.keys()];
    const entries = [...this.listedEntries(), ...toModules(entry_points ? [] : found.production)];

    const units = project.selectUnits(modules);
    const selected = modulesOf(units);
    const bound = [...names].filter(
      ([file, name]) => selected.has(name) && !isExempt(file) && !found.tests.includes(file),
    );
    const problems = unscannedProblems(project, "modules", modules, units);
    if (entries.length === 0) {
      const message = entry_points
        ? "It selects no file. Name the files where the code starts to run."
        : "No entry point is found in a package.json, a tool's configuration or a framework's routes. List them here.";
      const isBlamed = hasFaultyLine(project, entry_points ?? []);
      return {
        violations: [],
        problems: isBlamed
          ? problems
          : [...problems, { code: "no-entry-point", message, severity: "error", option: "entry_points" }],
      };
    }

    const listed = project.selectUnits([...(entry_points ?? []), ...this.options.extra_entry_points]);
    if (bound.length > 1 && listed.some((unit) => bound.every(([, name]) => unit.modules.has(name)))) {
      const reason =
        "Every file is an entry point, so there is nothing to check. For a folder's index alone, write its file.";
      problems.push(nothingToCheck(reason, entry_points ? "entry_points" : "extra_entry_points"));
    }

    const reached = new Set<string>();
    const reachFrom = (starts: readonly string[]): typeof bound => {
      const fresh = new Set(starts.filter((name) => !reached.has(name)));
      const unread: string[] = [];
      const left = (): typeof bound => bound.filter(([, name]) => !reached.has(name));
      while (fresh.size > 0) {
        for (const name of fresh) {
          reached.add(name);
          unread.push(name);
          for (const next of project.unfilteredGraph.findModulesDirectlyImportedBy(name))
            if (!reached.has(next)) fresh.add(next);
        }
        fresh.clear();
        // The paths that files build are looked for only if imports alone leave some file unreached.
        if (left().length === 0) break;
        for (const name of unread.splice(0)) {
          const { file, scanned } = project.moduleInfo(name) ?? {};
          for (const next of toModules(scanned && file ? found.loadedBy(file) : []))
            if (!reached.has(next)) fresh.add(next);
        }
      }
      return left();
    };
    // The compiler reads a declaration file whether or not anything imports it.
    const unused = reachFrom([...entries, ...toModules(files.filter(isDeclarationFile))]);
    if (unused.length > 0) reachFrom(toModules([...found.tests, ...files.filter(isTestCode)]));
    const violations = [false, true].flatMap((isTested) =>
      unused
        .filter(([, name]) => reached.has(name) === isTested)
        .sort(([a], [b]) => compareText(a, b))
        .map(([file, name]) => toViolation(file, name, isTested)),
    );
    return { violations, problems };
  }

  summarise(): Summary {
    const rule = `Each file of ${listOf(this.project, this.options.modules, "and")} must be reached from ${this.entriesInWords()}.`;
    return { blocks: [`${rule} Tests and declaration files need not be.`] };
  }

  rulesFor(subject: Subject): PathRules {
    if (!overlaps(subject, { modules: modulesOf(this.project.selectUnits(this.options.modules)) })) return {};
    if (subject.file === undefined) return { own: this.summarise().blocks };
    if (isExempt(subject.file)) return {};
    if (isInside(subject, this.listedEntries())) return { own: ["It is an entry point."] };
    return { own: [`It must be reached from ${this.entriesInWords()}. Tests do not count.`] };
  }

  private listedEntries(): Set<string> {
    const { entry_points = [], extra_entry_points } = this.options;
    return modulesOf([entry_points, extra_entry_points].flatMap((lines) => this.project.selectUnits(lines)));
  }

  private entriesInWords(): string {
    const { entry_points, extra_entry_points } = this.options;
    const lists = [entry_points ?? [], extra_entry_points].filter((lines) => lines.length > 0);
    const found = entry_points ? [] : ["what a `package.json`, a tool or a framework loads"];
    return [...found, ...lists.map((lines) => listOf(this.project, lines, "or"))].join(", or from ");
  }
}

function isExempt(file: string): boolean {
  return isDeclarationFile(file) || isTestCode(file);
}

function toViolation(file: string, name: string, isTested: boolean): Violation {
  return {
    message: isTested ? `${file} is reached only by tests` : `${file} is not reached from any entry point`,
    heading: isTested ? "Only tests reach these files:" : "No entry point leads to these files:",
    footnote: isTested
      ? "Delete each with its tests. If it is there for them, move it among them or take it out of modules with a '!' line."
      : "Delete each, or list it under extra_entry_points if it is run or loaded without an import.",
    label: name,
    key: `${name} (unreachable)`,
    file,
  };
}
