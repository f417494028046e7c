import { posix } from "node:path";
import { at, entry, groupBy } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { bullets, code, codes, someCodes } from "../../base/markdown.js";
import { placeKey } from "../../base/report.js";
import { existingModule, fields } from "../../config/fields/fields.js";
import type { ImportDetails, ImportGraph, ModulePair } from "../../graph/types.js";
import { isNegated, takenOutBy } from "../../select/expression.js";
import type { Project, Unit } from "../../select/project.js";
import { importsInto, modulesOf } from "../../select/units.js";
import { BuiltInContract } from "../kit/built-in-contract.js";
import type { Violation, ViolationsResult } from "../kit/contract.js";
import {
  isInside,
  listOf,
  overlaps,
  type PathRules,
  patternsOf,
  shownName,
  type Subject,
  type Summary,
  withoutUnits,
} from "../kit/description.js";
import { hasFaultyLine, nothingToCheck, unscannedProblems } from "../kit/option-problems.js";
import { createNameCheck, EVERYTHING, type Grant, grantsField } from "./exposed-names.js";

const INDEX = "index";

/** An import from outside a unit that bypasses its entry points, or takes names that are not exposed. */
interface IllegalImport {
  readonly unit: Unit;
  readonly entries: ReadonlySet<string>;
  readonly details: ImportDetails;
  readonly names: readonly string[];
}

/** From outside, each module may be imported only through its entry points, and for the names it gives out. */
export class Interface extends BuiltInContract<typeof Interface.fields> {
  static readsImportsAsWritten = true;
  static fields = {
    modules: fields.list(existingModule, { description: "The modules to guard, also from each other." }),
    entry_points: fields.list(fields.string(), {
      required: false,
      description:
        "Paths inside each module, such as `index, testing`. The default is `index` and what the module's `package.json` exports.",
    }),
    expose: fields.list(grantsField, {
      default: [],
      separator: "line",
      description:
        "The names that may be taken from an entry point. `importer -> name` reserves a name for that importer.",
    }),
    exclusive: fields.list(fields.moduleExpression({ projectOnly: true }), {
      default: [],
      description: "Importers that get only the names on their own `expose` lines.",
    }),
    nearest_entry_point: fields.boolean({
      default: false,
      description:
        "Guards only the folders that have an entry point. Each file belongs to the innermost one.",
    }),
  };

  private readonly entryPoints = this.options.entry_points ?? [INDEX];

  check(graph: ImportGraph): ViolationsResult {
    const units = this.project.selectUnits(this.options.modules);
    return {
      violations: this.findIllegalImports(graph, this.unitsToProtect(units)).map((each) =>
        this.toViolation(each),
      ),
      problems: this.findProblems(units),
    };
  }

  /**
   * Under `nearest_entry_point`, only a unit with an entry point is protected, and a file belongs only to the
   * innermost such unit.
   */
  private unitsToProtect(units: readonly Unit[]): readonly Unit[] {
    if (!this.options.nearest_entry_point) return units;
    const owners = new Map<string, Unit>();
    for (const unit of outermostFirst(units).toReversed()) {
      const own = { ...unit, modules: new Set([...unit.modules].filter((name) => !owners.has(name))) };
      if (this.entriesOf(own).size > 0) for (const name of own.modules) owners.set(name, own);
    }
    return [...new Set(owners.values())];
  }

  private unitsWithExemptFiles(): readonly Unit[] {
    return this.unitsToProtect(
      this.project.selectUnits(this.options.modules.filter((line) => !isNegated(line))),
    );
  }

  private findIllegalImports(graph: ImportGraph, units: readonly Unit[]): IllegalImport[] {
    const { expose, exclusive } = this.options;
    const mayTake = expose.length > 0 ? createNameCheck(this.project, expose.flat(), exclusive) : undefined;
    // A file that a `!` line leaves unguarded still lives inside its module.
    const insides = new Map(this.unitsWithExemptFiles().map((unit) => [unit.name, unit]));
    const illegal = new Map<string, IllegalImport>();
    for (const unit of outermostFirst(units)) {
      const entries = this.entriesOf(unit);
      const inside = (insides.get(unit.name) ?? unit).modules;
      const guarded = [...unit.modules].filter((name) => mayTake !== undefined || !entries.has(name));
      for (const details of importsInto(graph, guarded, (importer) => inside.has(importer))) {
        const { importer, imported } = details;
        const isEntry = entries.has(imported);
        const names = isEntry ? [...new Set(details.names)].filter((name) => !mayTake?.(importer, name)) : [];
        if (isEntry && names.length === 0) continue;
        entry(illegal, `${placeKey(details)}:${imported}`, () => ({ unit, entries, details, names }));
      }
    }
    return [...illegal.values()];
  }

  private entriesOf(unit: Unit, entryPoints = this.entryPoints): ReadonlySet<string> {
    const info = this.project.moduleInfo(unit.name);
    const isGroup = info === undefined && unit.name.startsWith("$");
    if (!isGroup && unit.name !== "." && info?.kind !== "folder") return unit.modules;
    const find = (lines: readonly string[]): string[] =>
      lines.flatMap((line) => {
        const found = isGroup ? [...this.project.select(`**/${line}`)] : this.findIn(unit.name, line);
        return found.filter((name) => unit.modules.has(name));
      });
    const removed = new Set(find(takenOutBy(entryPoints)));
    const listed = find(entryPoints.filter((line) => !isNegated(line))).filter((name) => !removed.has(name));
    return new Set([...listed, ...this.exportedModules(unit)]);
  }

  /** Unless `entry_points` is set, what a package exports is an entry point too. */
  private exportedModules({ name, modules }: Unit): string[] {
    const files = new Set(this.options.entry_points ? [] : this.project.packageAt(name)?.exportedFiles());
    if (files.size === 0) return [];
    return [...modules].filter((each) => files.has(this.project.moduleInfo(each)?.file ?? ""));
  }

  private orExports(): string {
    const units = this.project.selectUnits(this.options.modules);
    return units.some((unit) => this.exportedModules(unit).length > 0) ? ", or what its package exports" : "";
  }

  private findIn(folder: string, entryPoint: string): string[] {
    const { project } = this;
    // The entry point is first read as a path, so that the dot in `*.types` is part of a name.
    const select = (within: string): readonly Unit[] => {
      const byPath = project.selectUnits(`./${entryPoint}`, { within });
      return byPath.length > 0 ? byPath : project.selectUnits(entryPoint, { within });
    };
    let found = select(folder);
    // A project's entry point is usually under its `src`.
    const isProject = (): boolean =>
      project.tagsOf(folder) !== undefined ||
      project.manifests().some((manifest) => manifest.folder === folder);
    if (found.length === 0 && isProject()) found = select(folder === "." ? "src" : `${folder}/src`);
    // A folder stands for its index file, or for all its files if it has none.
    const modules = found.flatMap(({ name, modules }) =>
      project.moduleInfo(name)?.file ? [name] : [...modules],
    );
    // `orders.ts` beside `orders/` is what importing `orders` gives.
    return entryPoint === INDEX && project.moduleInfo(folder)?.file ? [folder, ...modules] : modules;
  }

  private toViolation({ unit, entries, details, names }: IllegalImport): Violation {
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
    const entryFiles = files.length > 4 ? `${at(files, 0)} or another entry point` : files.join(" or ");
    const rule =
      files.length > 0
        ? `may be imported only through ${entryFiles}`
        : `has no entry point (${this.entryPoints.join(", ")}) to import it through`;
    return {
      message: `${importer} is not allowed to import ${imported}: ${unit.name} ${rule}`,
      heading: `${unit.name} ${rule}:`,
      imports: [details],
    };
  }

  private findProblems(units: readonly Unit[]): Diagnostic[] {
    const { modules, expose, exclusive } = this.options;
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
    // A missing index is no error in the options. The imports of such a module are reported instead.
    for (const line of this.entryPoints.filter((each) => each !== INDEX && !isNegated(each))) {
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

  summarise(): Summary {
    const { options, project } = this;
    const only = options.nearest_entry_point
      ? ", if it has one. A module inside another is no part of it"
      : "";
    const rule = `From outside, each of ${listOf(project, options.modules, "and")} may be imported only through its ${codes(this.entryPoints, "or")}${this.orExports()}${only}.`;
    return { blocks: [rule, bullets(grantSentences(options, project))] };
  }

  rulesFor(subject: Subject): PathRules {
    const { options, project } = this;
    const { modules, expose, exclusive } = options;
    const homes = this.unitsWithExemptFiles().filter((unit) => isInside(subject, unit.modules));
    const others = withoutUnits(project, modules, homes);
    const isIn = (expressions: readonly string[]): boolean =>
      isInside(subject, modulesOf(project.selectUnits(expressions)));
    const grants = expose
      .flat()
      .filter(({ importer }) => (importer === undefined ? !isIn(exclusive) : isIn([importer])));
    const reserved = expose.flat().filter((grant) => grant.importer !== undefined && !grants.includes(grant));
    const names = grants.length > 0 ? `only ${namesIn(grants)}` : "no names";
    const own = [
      `It may import ${listOf(project, others, "and")} only through the entry points: ${codes(this.entryPoints, "and")}${this.orExports()}.`,
      ...(expose.length > 0
        ? [
            `It may take ${names} from them.`,
            ...(grants.length > 0 ? grantSentences({ expose: [reserved], exclusive: [] }, project) : []),
          ]
        : []),
    ];

    const ofImporters = this.unitsToProtect(project.selectUnits(modules))
      .filter((unit) => overlaps(unit, subject))
      .flatMap((unit) => {
        const entries = this.entriesOf(unit);
        if (subject.file !== undefined && isInside(subject, entries))
          return [
            `It is an entry point of ${code(unit.name)}, so others may import it.`,
            ...grantSentences(options, project),
          ];
        const files = [...entries].flatMap((name) => project.moduleInfo(name)?.file ?? []);
        const entryFiles =
          files.length > 0
            ? someCodes(files, "or")
            : `its ${codes(this.entryPoints, "or")}, which does not exist yet`;
        return subject.file === undefined
          ? `From outside, ${code(unit.name)} may be imported only through ${entryFiles}.`
          : `Only ${code(unit.name)} may import it. All others must go through ${entryFiles}.`;
      });
    return { own: others.every(isNegated) ? [] : own, ofImporters };
  }

  override entryPointsFor({ importer, imported }: ModulePair, name: string): string[] {
    const { modules, expose, exclusive } = this.options;
    if (expose.length > 0 && !createNameCheck(this.project, expose.flat(), exclusive)(importer, name))
      return [];
    const unit = outermostFirst(this.unitsToProtect(this.project.selectUnits(modules))).find(
      (each) => each.modules.has(imported) && !each.modules.has(importer),
    );
    return unit ? [...this.entriesOf(unit)].filter((entry) => entry !== imported) : [];
  }
}

/** Where modules are nested, an import is reported for the outermost one. */
function outermostFirst(units: readonly Unit[]): Unit[] {
  return units.toSorted((a, b) => a.name.split("/").length - b.name.split("/").length);
}

function grantSentences(
  { expose, exclusive }: Pick<Interface["options"], "expose" | "exclusive">,
  project: Project,
): string[] {
  return [
    ...Array.from(
      groupBy(expose.flat(), ({ importer }) => importer),
      ([importer, grants]) =>
        importer === undefined
          ? `Of the exported names, importers may take only ${namesIn(grants)}.`
          : `${code(shownName(project, importer))} is given ${namesIn(grants)}.`,
    ),
    ...(exclusive.length > 0 ? [`${listOf(project, exclusive, "and")} may take nothing else.`] : []),
  ];
}

function namesIn(grants: readonly Grant[]): string {
  return patternsOf(
    grants.flatMap(({ patterns }) => patterns),
    "and",
  );
}
