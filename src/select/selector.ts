import type { Diagnostic } from "../base/diagnostic.js";
import { compareText, entry } from "../base/collections.js";
import { PROJECT_ROOT } from "../graph/hierarchy.js";
import { infoOf } from "../graph/store.js";
import type { ModuleSet } from "../graph/types.js";
import type { DiagnosisOptions, Unit, UnitOptions } from "./project.js";
import type { Scan } from "../scan/scan.js";
import { diagnoseBuiltin, diagnoseEmpty } from "./diagnosis.js";
import { type Expression, parseExpression } from "./expression.js";
import { type Match, wholeModule } from "./match.js";
import { asPackage, PackageNames } from "./package-names.js";
import { ProjectNames } from "./project-names.js";
import { Tags } from "./tags.js";

/** For each group's id, a function that finds its modules, so that an unused group costs nothing. */
export type Groups = ReadonlyMap<string, () => readonly string[]>;

/** Gives module expressions their meaning in one project. */
export class Selector {
  readonly #projectNames: ProjectNames;
  readonly #packages: PackageNames;
  readonly #tags: Tags;
  readonly #matches = new Map<string, readonly Match[]>();
  readonly #contents = new Map<string, ReadonlySet<string>>();

  constructor(
    private readonly scan: Scan,
    private readonly groups: Groups,
    private readonly includeExternalPackages: boolean,
  ) {
    this.#projectNames = new ProjectNames(scan);
    this.#packages = new PackageNames(scan);
    this.#tags = new Tags(scan);
  }

  select(expressions: string | Iterable<string>): Set<string> {
    const units = this.selectUnits(expressions, { asPackages: false });
    return new Set(units.flatMap(({ modules }) => [...modules]));
  }

  selectUnits(
    expressions: string | Iterable<string>,
    { asPackages = true, within }: UnitOptions = {},
  ): Unit[] {
    const written = typeof expressions === "string" ? [expressions] : [...expressions];
    const parsed = written.map((text) => ({ text, expression: parseExpression(text) }));
    const exceptions = parsed.flatMap(({ expression }) =>
      expression.negated ? this.#match(expression, within) : [],
    );
    const removed = new Set(
      exceptions.flatMap((match) => (match.accepts ? [] : [...this.#contentsOf(match, true)])),
    );
    const removedSubpaths = exceptions.filter(({ accepts }) => accepts !== undefined);

    const units = new Map<string, Unit>();
    for (const { text, expression } of parsed.filter((each) => !each.expression.negated)) {
      for (const match of this.#match(expression, within)) {
        const contents = this.#contentsOf(match, asPackages);
        const modules =
          removed.size === 0 ? contents : new Set([...contents].filter((name) => !removed.has(name)));
        if (modules.size === 0 || units.has(match.name)) continue;
        units.set(match.name, {
          name: match.name,
          expression: text,
          modules,
          accepts: narrow(match, removedSubpaths),
        });
      }
    }
    return [...units.values()];
  }

  diagnose(text: string, options: DiagnosisOptions = {}): Diagnostic | undefined {
    const expression = parseExpression(text);
    const { body, wildcard, dotted } = expression;
    const matches = this.#match(expression, options.within);
    if (expression.tag !== undefined) return this.#tags.diagnose(expression, matches.length > 0, options);
    if (expression.foldersOnly && matches.length === 0) {
      const message = `'folder:${body}' selects no folder. Correct it or remove it.`;
      const severity = expression.negated && wildcard ? "warning" : "unmatched";
      const ofName = this.diagnose(text.replace("folder:", ""), { ...options, projectOnly: true });
      return ofName ?? { code: "empty-selection", message, severity, item: body };
    }
    if (this.#groupOf(expression)) {
      if (matches.length > 0) return undefined;
      return {
        message: `The group '${body}' has no files.`,
        severity: expression.negated ? "warning" : "unmatched",
      };
    }
    if (matches.length > 1 && dotted && !wildcard && !body.startsWith("@")) {
      const names = matches.map(({ name }) => `'${name}'`).join(" or ");
      return {
        message: `'${body}' could be ${names}. Write the one you mean, with slashes.`,
        severity: "error",
      };
    }
    const unknownBuiltin = diagnoseBuiltin(expression);
    if (unknownBuiltin || matches.length > 0) return unknownBuiltin;
    const { scan, includeExternalPackages } = this;
    const groupIds = [...this.groups.keys()];
    return diagnoseEmpty(expression, options, {
      scan,
      packages: this.#packages,
      groupIds,
      includeExternalPackages,
    });
  }

  #groupOf({ body }: Expression): (() => readonly string[]) | undefined {
    return body.startsWith("$") ? this.groups.get(body.slice(1)) : undefined;
  }

  #match(expression: Expression, within: string | undefined): readonly Match[] {
    const { body, dotted, isPath, foldersOnly, tag } = expression;
    const key = JSON.stringify([body, dotted, isPath, foldersOnly, within]);
    return entry(this.#matches, key, () => {
      // A bundler's virtual module may be called `tag:x` too.
      if (tag !== undefined && !this.scan.store.ids.has(body)) return this.#tags.find(tag, within);
      if (foldersOnly) {
        return this.#match({ ...expression, foldersOnly: false }, within).filter(
          ({ name, alone }) =>
            !alone && (name === PROJECT_ROOT || infoOf(this.scan.store, name)?.kind === "folder"),
        );
      }
      const group = this.#groupOf(expression);
      if (group) {
        const inside = within === undefined ? undefined : this.#packageOf(within);
        const modules = group().filter((name) => inside?.has(name) ?? true);
        return modules.length > 0 ? [{ name: expression.body, modules, alone: true }] : [];
      }
      const meant = within === undefined ? asPackage(expression) : undefined;
      const own = meant?.explicit ? [] : this.#projectNames.find(expression, within);
      // Whatever a bundler lets a package be called, it can be named as it is imported.
      if (
        !meant &&
        own.length === 0 &&
        within === undefined &&
        !expression.isPath &&
        this.scan.store.ids.has(expression.body)
      )
        return [wholeModule(expression.body)];
      // A scope can hold workspaces and published packages alike.
      const alsoPackages = meant && (own.length === 0 || meant.name.startsWith("@"));
      return [...own, ...(alsoPackages ? this.#packages.find(meant) : [])].sort((a, b) =>
        compareText(a.name, b.name),
      );
    });
  }

  #contentsOf({ name, modules, alone, contents }: Match, asPackages: boolean): ReadonlySet<string> {
    if (alone || !asPackages) return new Set(modules);
    const inside = contents ?? this.#packageOf(name);
    return modules.length > 1 ? new Set([...inside, ...modules]) : inside;
  }

  #packageOf(name: string): ReadonlySet<string> {
    return entry(this.#contents, name, () => new Set(this.scan.store.hierarchy.packageOf(name)));
  }
}

function narrow({ modules, accepts }: Match, removedSubpaths: readonly Match[]): ModuleSet["accepts"] {
  const removed = removedSubpaths.filter((each) => each.modules[0] === modules[0]);
  if (removed.length === 0) return accepts;
  return (details) => (accepts?.(details) ?? true) && !removed.some((each) => each.accepts?.(details));
}
