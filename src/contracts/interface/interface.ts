import { posix } from "node:path";
import type { Diagnostic } from "../../base/diagnostic.js";
import { at } from "../../base/collections.js";
import type { ImportDetails, ImportGraph } from "../../graph/types.js";
import { Contract, type Violation, type ViolationsResult } from "../kit/contract.js";
import { fields } from "../../config/fields/fields.js";
import { hasFaultyLine, nothingToCheck, unscannedProblems } from "../kit/option-problems.js";
import type { Unit } from "../../select/project.js";
import { placeKey } from "../../base/report.js";
import { isNegated, takenOutBy } from "../../select/expression.js";
import { modulesOf } from "../../select/units.js";
import { createNameCheck, EVERYTHING, grantsField } from "./exposed-names.js";

const INDEX = "index";

/** An import from outside a unit that passes its entry points by, or takes names that it may not. */
interface Breach {
  readonly unit: Unit;
  readonly entries: ReadonlySet<string>;
  readonly details: ImportDetails;
  readonly names: readonly string[];
}

/** From outside, each module may be imported only through its entry points, and for the names it gives out. */
export class Interface extends Contract<typeof Interface.fields> {
  static readsImportsAsWritten = true;
  static fields = {
    modules: fields.list(fields.moduleExpression({ mustExist: true, projectOnly: true })),
    entry_points: fields.list(fields.string(), { default: [INDEX] }),
    expose: fields.list(grantsField, { default: [], separator: "line" }),
    exclusive: fields.list(fields.moduleExpression({ projectOnly: true }), { default: [] }),
  };

  check(graph: ImportGraph): ViolationsResult {
    const units = this.project.selectUnits(this.options.modules);
    return {
      violations: this.findBreaches(graph, units).map((breach) => this.toViolation(breach)),
      problems: this.findProblems(units),
    };
  }

  private findBreaches(graph: ImportGraph, units: readonly Unit[]): Breach[] {
    const { modules, entry_points, expose, exclusive } = this.options;
    const mayTake = expose.length > 0 ? createNameCheck(this.project, expose.flat(), exclusive) : undefined;
    // A file that a `!` line leaves unguarded still lives inside its module.
    const insides = new Map(
      this.project.selectUnits(modules.filter((line) => !isNegated(line))).map((unit) => [unit.name, unit]),
    );
    const breaches = new Map<string, Breach>();
    // Where modules are nested, the outermost door is the one to point at.
    for (const unit of units.toSorted((a, b) => a.name.split("/").length - b.name.split("/").length)) {
      const entries = this.entriesOf(unit, entry_points);
      const inside = (insides.get(unit.name) ?? unit).modules;
      for (const imported of unit.modules) {
        const isEntry = entries.has(imported);
        if (isEntry && !mayTake) continue;
        for (const importer of graph.findModulesThatDirectlyImport(imported)) {
          if (inside.has(importer)) continue;
          for (const details of graph.getImportDetails(importer, imported)) {
            const names = isEntry
              ? [...new Set(details.names)].filter((name) => !mayTake?.(importer, name))
              : [];
            if (isEntry && names.length === 0) continue;
            const statement = `${placeKey(details)}:${imported}`;
            if (!breaches.has(statement)) breaches.set(statement, { unit, entries, details, names });
          }
        }
      }
    }
    return [...breaches.values()];
  }

  entriesOf(unit: Unit, entryPoints: readonly string[]): ReadonlySet<string> {
    const info = this.project.moduleInfo(unit.name);
    const isGroup = info === undefined && unit.name.startsWith("$");
    if (!isGroup && unit.name !== "." && info?.kind !== "folder") return unit.modules;
    const find = (lines: readonly string[]): string[] =>
      lines.flatMap((line) => {
        const found = isGroup ? [...this.project.select(`**/${line}`)] : this.findIn(unit.name, line);
        return found.filter((name) => unit.modules.has(name));
      });
    const removed = new Set(find(takenOutBy(entryPoints)));
    return new Set(find(entryPoints.filter((line) => !isNegated(line))).filter((name) => !removed.has(name)));
  }

  private findIn(folder: string, entryPoint: string): string[] {
    const { project } = this;
    // It is a path first, so that `*.types` is part of a name.
    const select = (within: string): readonly Unit[] => {
      const byPath = project.selectUnits(`./${entryPoint}`, { within });
      return byPath.length > 0 ? byPath : project.selectUnits(entryPoint, { within });
    };
    let found = select(folder);
    // A package's front door is usually under its `src`.
    if (found.length === 0 && project.manifests().some((manifest) => manifest.folder === folder))
      found = select(folder === "." ? "src" : `${folder}/src`);
    // A folder stands for its index file, and only without one for what is in it.
    const modules = found.flatMap(({ name, modules }) =>
      project.moduleInfo(name)?.file ? [name] : [...modules],
    );
    // `orders.ts` beside `orders/` is what importing `orders` gives.
    return entryPoint === INDEX && project.moduleInfo(folder)?.file ? [folder, ...modules] : modules;
  }

  private toViolation({ unit, entries, details, names }: Breach): Violation {
    const { importer, imported } = details;
    if (names.length > 0) {
      const taken = names.map((name) => (name === EVERYTHING ? "everything (*)" : name)).join(", ");
      return {
        message: `${importer} is not allowed to take ${taken} from ${unit.name}`,
        heading: `${unit.name} does not expose these names to their importers:`,
        label: taken,
        names,
        imports: [details],
      };
    }
    const files = [...entries].flatMap((name) => this.project.moduleInfo(name)?.file ?? []);
    const doors = files.length > 4 ? `${at(files, 0)} or another entry point` : files.join(" or ");
    const rule =
      files.length > 0
        ? `may be imported only through ${doors}`
        : `has no entry point (${this.options.entry_points.join(", ")}) to import it through`;
    return {
      message: `${importer} is not allowed to import ${imported}: ${unit.name} ${rule}`,
      heading: `${unit.name} ${rule}:`,
      imports: [details],
    };
  }

  private findProblems(units: readonly Unit[]): Diagnostic[] {
    const { modules, entry_points, expose, exclusive } = this.options;
    const problems = unscannedProblems(this.project, "modules", modules, units);
    if (exclusive.length > 0 && expose.length === 0) {
      const message = "It needs 'expose', with an 'importer -> name' line for what they may take.";
      problems.push({ message, severity: "error", option: "exclusive" });
    } else if (exclusive.length > 0 && !hasFaultyLine(this.project, exclusive)) {
      if (modulesOf(this.project.selectUnits(exclusive)).size === 0)
        problems.push(nothingToCheck("It selects no importer. Correct it or remove it.", "exclusive"));
    }
    const folders = units.filter(({ name }) => this.project.moduleInfo(name)?.kind !== "file");
    if (units.length === 0) return problems;
    // A module without an index is not a slip in the options: the imports of it are what is reported.
    for (const line of entry_points.filter((each) => each !== INDEX && !isNegated(each))) {
      if (folders.some((unit) => this.entriesOf(unit, [line]).size > 0)) continue;
      const within = folders[0]?.name;
      const suggestion = this.project.diagnose(line, { within, projectOnly: true })?.suggestion;
      const hint = suggestion
        ? `Did you mean '${posix.join(within ?? "", suggestion.text)}'?`
        : "An entry point is a path inside each module.";
      problems.push({
        ...nothingToCheck(`None of the modules has '${line}'. ${hint}`, "entry_points", line),
        suggestion,
      });
    }
    return problems;
  }
}
