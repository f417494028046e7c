import { at, entry, groupBy } from "../../base/collections.js";
import { hasWildcard } from "../../base/wildcard.js";
import { ancestorsOf, isWithin, parentOf, PROJECT_ROOT } from "../../graph/hierarchy.js";
import type { ImportDetails, ImportGraph, ModuleInfo } from "../../graph/types.js";
import { isNegated, isTag, withoutNegation } from "../../select/expression.js";
import type { Project, Unit } from "../../select/project.js";
import { isImportOf, modulesOf } from "../../select/units.js";
import type { Rule } from "../kit/synced-rules.js";
import { type ImportKind, importKindOf } from "./dependency-rules.js";
import {
  type Bindings,
  type BoundUnit,
  fillIn,
  placeholdersIn,
  placeholdersInAlternatives,
  selectBound,
} from "./placeholders.js";

export interface AllowListOptions<R extends Rule> {
  readonly rules: readonly R[];
  readonly utilities: readonly string[];
  readonly restrict: ReadonlySet<ImportKind>;
}

/** An item of a rule, with its placeholders filled in. */
export interface RuleItem extends Targets {
  readonly item: string;
}

/** A rule as it applies to one of the units that its left side selects. */
export interface AppliedRule<R extends Rule> {
  readonly rule: R;
  readonly unit: Unit;
  readonly allowances: readonly RuleItem[];
  readonly bans: readonly RuleItem[];
}

export interface DisallowedImport<R extends Rule> {
  readonly details: ImportDetails;
  /** The rule that has the ban, or else the narrowest one that covers the importer. */
  readonly cover: AppliedRule<R>;
  readonly ban: string | undefined;
  /** The name that a rule would list to allow it. */
  readonly target: string;
}

/** What the rules of a `dependencies` contract mean in one project. */
export class AllowLists<R extends Rule> {
  readonly covers: readonly AppliedRule<R>[];
  /** The rules that cover each scanned module, the narrowest unit first. */
  readonly #coversByModule = new Map<string, AppliedRule<R>[]>();
  readonly #exceptions: readonly string[];
  readonly #utilities: Targets;
  readonly #targetsOf: TargetFinder;
  readonly #unitNames: ReadonlySet<string>;

  constructor(
    private readonly project: Project,
    private readonly options: AllowListOptions<R>,
  ) {
    this.#exceptions = options.rules.map(({ subject }) => subject).filter(isNegated);
    this.#targetsOf = createTargetFinder(project);
    this.#utilities = toTargets(project.selectUnits(options.utilities));
    this.covers = options.rules.flatMap((rule) => this.#coversOf(rule));
    this.#unitNames = new Set(this.covers.map(({ unit }) => unit.name));
    for (const cover of this.covers.toSorted((a, b) => a.unit.modules.size - b.unit.modules.size)) {
      for (const name of cover.unit.modules)
        if (project.moduleInfo(name)?.scanned) entry(this.#coversByModule, name, () => []).push(cover);
    }
  }

  /** The imports that the rules do not allow. */
  findDisallowed(graph: ImportGraph): DisallowedImport<R>[] {
    const found: DisallowedImport<R>[] = [];
    for (const [importer, covers] of this.#coversByModule) {
      for (const imported of graph.findModulesDirectlyImportedBy(importer)) {
        if (!this.options.restrict.has(importKindOf(this.project.moduleInfo(imported)))) continue;
        const isWhollyAllowed =
          this.#utilities.whole.has(imported) ||
          covers.some(
            ({ unit, allowances }) =>
              unit.modules.has(imported) || allowances.some(({ whole }) => whole.has(imported)),
          );
        if (isWhollyAllowed && !covers.some(({ bans }) => bans.some((ban) => mentions(ban, imported))))
          continue;
        const lists = [this.#utilities, ...covers.flatMap(({ allowances }) => allowances)];
        for (const details of graph.getImportDetails(importer, imported)) {
          const banned = findBan(covers, details);
          if (!banned && (isWhollyAllowed || lists.some((list) => holds(list, details)))) continue;
          const cover = banned?.cover ?? at(covers, 0);
          const bySubpath = [...lists, ...cover.bans].some(({ partial }) =>
            partial.some(({ modules }) => modules.has(imported)),
          );
          const target = bySubpath ? withSubpath(details) : this.#targetOf(cover.unit, details);
          found.push({ details, cover, ban: banned?.item, target });
        }
      }
    }
    return found;
  }

  /** The allowances that no unit of their rule uses. An ignored import counts as a use. */
  findUnused(graph: ImportGraph): { rule: R; item: string }[] {
    const unused = new Map(
      this.covers.map(({ rule }) => [rule, new Set(rule.items.filter((item) => !isNegated(item)))]),
    );
    for (const view of [graph, this.project.unfilteredGraph]) {
      for (const [importer, covers] of this.#coversByModule) {
        for (const { rule, unit, allowances } of covers) {
          const open = allowances.filter(({ item }) => unused.get(rule)?.has(item));
          if (open.length === 0) continue;
          for (const imported of view.findModulesDirectlyImportedBy(importer)) {
            if (unit.modules.has(imported)) continue;
            for (const listing of open) {
              if (!mentions(listing, imported) || !unused.get(rule)?.has(listing.item)) continue;
              const isUse = (details: ImportDetails): boolean =>
                holds(listing, details) && !findBan(covers, details);
              if (view.getImportDetails(importer, imported).some(isUse))
                unused.get(rule)?.delete(listing.item);
            }
          }
        }
      }
    }
    return [...unused].flatMap(([rule, items]) => Array.from(items, (item) => ({ rule, item })));
  }

  /** The scanned modules that no rule covers and no `!` line exempts. */
  findUncovered(): ModuleInfo[] {
    const freed = modulesOf(this.project.selectUnits(this.#exceptions.map(withoutNegation)));
    return [...this.project.unfilteredGraph.modules]
      .filter((name) => !this.#coversByModule.has(name) && !freed.has(name))
      .filter((name) => this.project.folder === PROJECT_ROOT || isWithin(name, this.project.folder))
      .flatMap((name) => this.project.moduleInfo(name) ?? [])
      .filter(({ scanned }) => scanned);
  }

  #coversOf(rule: R): AppliedRule<R>[] {
    if (isNegated(rule.subject)) return [];
    const [bans, allowances] = [rule.items.filter(isNegated), rule.items.filter((item) => !isNegated(item))];
    return selectBound(this.project, rule.subject, this.#exceptions).map(({ unit, bindings }) => {
      const list = (item: string): RuleItem => ({
        item,
        ...this.#targetsOf(withoutNegation(item), bindings),
      });
      return { rule, unit, allowances: allowances.map(list), bans: bans.map(list) };
    });
  }

  /**
   * The name that a rule would list to allow an import: the narrowest unit around the imported module, or else its
   * ancestor at the depth of the importer's unit.
   */
  #targetOf(from: Unit, { importer, imported }: ImportDetails): string {
    const info = this.project.moduleInfo(imported);
    if (importKindOf(info) !== "local") return imported;
    const isProject = (name: string): boolean =>
      name !== PROJECT_ROOT && this.project.tagsOf(name) !== undefined;
    const other = isTag(from.expression) ? [imported, ...ancestorsOf(imported)].find(isProject) : undefined;
    if (other !== undefined && !isWithin(importer, other)) return other;
    if (isWithin(importer, imported)) return info?.file ?? imported;
    const depth = from.name.startsWith("$") ? Infinity : from.name.split("/").length;
    let target: string | undefined;
    for (let name = imported; !isWithin(importer, name); name = parentOf(name) ?? PROJECT_ROOT) {
      if (this.#unitNames.has(name)) return name;
      if (name === PROJECT_ROOT) break;
      if (name.split("/").length >= depth && this.project.moduleInfo(name)) target = name;
    }
    // A folder's name would allow all its files, so an import of its index is named by the file.
    return target ?? (info?.kind === "folder" ? (info.file ?? imported) : imported);
  }
}

/** Finds the ban that forbids an import. A ban that covers the importer too spares imports inside its own unit. */
function findBan<R extends Rule>(
  covers: readonly AppliedRule<R>[],
  details: ImportDetails,
): { cover: AppliedRule<R>; item: string } | undefined {
  for (const cover of covers) {
    const isInside = cover.unit.modules.has(details.imported);
    const ban = cover.bans.find(
      (each) => holds(each, details) && !(isInside && each.whole.has(details.importer)),
    );
    if (ban) return { cover, item: ban.item };
  }
  return undefined;
}

function withSubpath({ imported, specifier }: ImportDetails): string {
  const written = specifier.replace(/^(npm|node):|\?.*/g, "");
  const name = imported.replace(/^(npm|node):/, "");
  return isWithin(written, name) ? imported + written.slice(name.length) : imported;
}

/** What an expression on the right of a rule selects. */
interface Targets {
  readonly whole: ReadonlySet<string>;
  /** Packages of which only a subpath is meant. */
  readonly partial: readonly Unit[];
}

type TargetFinder = (expression: string, bindings: Bindings) => Targets;

/** The function caches its answers, since many units ask about the same expression. */
function createTargetFinder(project: Project): TargetFinder {
  const known = new Map<string, Targets>();
  const indexes = new Map<string, Map<string, BoundUnit[]>>();
  return (expression, bindings) => {
    const names = placeholdersIn(expression);
    const keyOf = (values: Bindings): string => names.map((name) => values.get(name)).join("/");
    const key = keyOf(bindings);
    return entry(known, `${expression}\0${key}`, () => {
      const filled = fillIn(expression, bindings);
      if (names.length === 0 || !hasWildcard(filled)) return toTargets(project.selectUnits(filled));
      // One search serves all units. It also treats a `*` in a unit's own name as a plain character.
      const index = entry(indexes, expression, () =>
        groupBy(selectBound(project, expression), (each) => keyOf(each.bindings)),
      );
      // The index lacks packages' subpaths and placeholders inside `{a,b}`, whose values cannot be read from a name.
      const isIndexed =
        index.size > 0 && !index.has("*") && placeholdersInAlternatives(expression).length === 0;
      return toTargets(
        isIndexed || hasWildcard(key)
          ? (index.get(key) ?? []).map(({ unit }) => unit)
          : project.selectUnits(filled),
      );
    });
  };
}

function toTargets(units: readonly Unit[]): Targets {
  const whole = units.filter(({ accepts }) => !accepts);
  return {
    whole: whole.length === 1 ? at(whole, 0).modules : modulesOf(whole),
    partial: units.filter(({ accepts }) => accepts),
  };
}

/** Whether some import of the module could be one of the targets. */
function mentions({ whole, partial }: Targets, module: string): boolean {
  return whole.has(module) || partial.some(({ modules }) => modules.has(module));
}

function holds({ whole, partial }: Targets, details: ImportDetails): boolean {
  return whole.has(details.imported) || partial.some((unit) => isImportOf(unit, details));
}
