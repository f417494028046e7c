// This folder gives module expressions their meaning. `expression.ts` parses one, and the `Selector` here finds its
// matches in `project-names.ts`, `package-names.ts`, `tags.ts` or a group. If there are none, `diagnosis.ts` says why.
// Contracts see all this through the `Project` of `project.ts`, and get units: named sets of modules.

import { posix } from "node:path";
import { compareText, entry } from "../base/collections.js";
import type { WithSeverity } from "../base/diagnostic.js";
import { PROJECT_ROOT } from "../graph/hierarchy.js";
import { infoOf } from "../graph/store.js";
import type { ModuleSet } from "../graph/types.js";
import type { Scan } from "../scan/scan.js";
import { diagnoseBuiltin, diagnoseEmpty } from "./diagnosis.js";
import { type Expression, type Match, parseExpression, wholeModule } from "./expression.js";
import { asPackage, PackageNames } from "./package-names.js";
import { ProjectNames } from "./project-names.js";
import type { DiagnosisOptions, Unit, UnitOptions } from "./project.js";
import { Tags } from "./tags.js";

/** For each group's id, a function that finds its modules, so that an unused group costs nothing. */
export type Groups = ReadonlyMap<string, () => readonly string[]>;

/** Where names are read from. */
export interface NameScope {
  readonly folder: string;
  /** The prefixes to try before a group's id, starting with that of the nearest file. */
  readonly prefixes: readonly string[];
  /** See `RawConfiguration.includedAt`. */
  readonly includedAt?: string | undefined;
}

const TOP: NameScope = { folder: PROJECT_ROOT, prefixes: [""] };

/** Gives module expressions their meaning in one project. */
export class Selector {
  readonly #projectNames: ProjectNames;
  readonly #packages: PackageNames;
  readonly #tags: Tags;
  readonly #scoped = new Map<string, Selector>();
  readonly #matches = new Map<string, readonly Match[]>();
  readonly #contents = new Map<string, ReadonlySet<string>>();

  constructor(
    private readonly scan: Scan,
    private readonly groups: Groups,
    private readonly includeExternalPackages: boolean,
    readonly scope = TOP,
    top?: Selector,
  ) {
    this.#projectNames = top ? top.#projectNames : new ProjectNames(scan, scope.includedAt);
    this.#packages = top ? top.#packages : new PackageNames(scan);
    this.#tags = top ? top.#tags : new Tags(scan);
  }

  /** The selector of an included file. */
  from(scope: NameScope): Selector {
    const { scan, groups, includeExternalPackages } = this;
    return entry(
      this.#scoped,
      JSON.stringify(scope),
      () => new Selector(scan, groups, includeExternalPackages, scope, this),
    );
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

  diagnose(text: string, options: DiagnosisOptions = {}): WithSeverity | undefined {
    const expression = parseExpression(text);
    const { body, wildcard, dotted } = expression;
    const matches = this.#match(expression, options.within);
    if (expression.tag !== undefined) return this.#tags.diagnose(expression, matches.length > 0, options);
    if (expression.foldersOnly && matches.length === 0) {
      const message = `'folder:${parseExpression(options.written ?? text).body}' selects no folder. Correct it or remove it.`;
      const severity = expression.negated && wildcard ? "warning" : "unmatched";
      const ofName = this.diagnose(text.replace("folder:", ""), { ...options, projectOnly: true });
      return ofName ?? { code: "empty-selection", message, severity, item: body };
    }
    if (this.#groupIdOf(expression) !== undefined) {
      if (matches.length > 0) return undefined;
      return {
        code: "empty-selection",
        message: `The group '${body}' has no files.`,
        severity: expression.negated ? "warning" : "unmatched",
      };
    }
    if (matches.length > 1 && dotted && !wildcard && !body.startsWith("@")) {
      const names = matches.map(({ name }) => `'${name}'`).join(" or ");
      return {
        code: "ambiguous-name",
        message: `'${body}' could be ${names}. Write the one you mean, with slashes.`,
        severity: "error",
      };
    }
    const unknownBuiltin = diagnoseBuiltin(expression);
    if (unknownBuiltin || matches.length > 0) return unknownBuiltin;
    const { scan, includeExternalPackages } = this;
    const { folder, prefixes } = this.scope;
    const groupIds = [...this.groups.keys()].map((id) =>
      id.slice(prefixes.find((each) => id.startsWith(each))?.length),
    );
    const wrongPrefix = this.#diagnosePrefix(expression, groupIds);
    if (wrongPrefix) return wrongPrefix;
    const fromTop = options.within === undefined ? this.#projectNames.fromTop(folder, expression) : undefined;
    const diagnostic = diagnoseEmpty(fromTop ?? expression, options, {
      scan,
      folder: fromTop ? PROJECT_ROOT : folder,
      packages: this.#packages,
      groupIds,
      includeExternalPackages,
    });
    if (!diagnostic) return this.#diagnosePlainTag(expression);
    if (!fromTop || fromTop === expression) return diagnostic;
    // The suggestion is a path from the top, but it must replace one that starts with `..`.
    const meant = diagnostic.suggestion && posix.relative(`/${folder}`, `/${diagnostic.suggestion.text}`);
    return { ...diagnostic, item: body, suggestion: meant ? { replaces: body, text: meant } : undefined };
  }

  /** Recognises `type:ui` and `tags:ui` as mistakes for a tag. They would otherwise pass for virtual modules. */
  #diagnosePrefix({ body }: Expression, groupIds: readonly string[]): WithSeverity | undefined {
    const [, prefix = "", rest = ""] = /^([^/:]+):(.+)$/.exec(body) ?? [];
    if (["", "npm", "node"].includes(prefix)) return undefined;
    const tag = this.#tags.meantBy(body);
    const own = /^(tag|folder)s?$/i.exec(prefix)?.[1]?.toLowerCase();
    const group = /^groups?$/i.test(prefix) && groupIds.includes(rest) ? `$${rest}` : undefined;
    const text = tag === undefined ? (own ? `${own}:${rest}` : group) : `tag:${tag}`;
    return text === undefined ? undefined : didYouMeanProblem(body, text, "unmatched");
  }

  /** Warns about a tag without `tag:`. It is no error, since the name may be a package that is banned in advance. */
  #diagnosePlainTag(expression: Expression): WithSeverity | undefined {
    const { body, wildcard } = expression;
    const meant = asPackage(expression);
    if (wildcard || meant?.kind !== "package" || meant.explicit || this.#packages.isDeclared(meant))
      return undefined;
    return this.#tags.find(body, undefined).length > 0
      ? didYouMeanProblem(body, `tag:${body}`, "warning")
      : undefined;
  }

  /** The whole id of the group that an expression names. */
  #groupIdOf({ body }: Expression): string | undefined {
    if (!body.startsWith("$")) return undefined;
    return this.scope.prefixes.map((prefix) => prefix + body.slice(1)).find((id) => this.groups.has(id));
  }

  #match(expression: Expression, within: string | undefined): readonly Match[] {
    const { body, dotted, isPath, foldersOnly, fromTop, tag } = expression;
    const key = JSON.stringify([body, dotted, isPath, foldersOnly, fromTop, within]);
    return entry(this.#matches, key, () => {
      // A bundler's virtual module may be called `tag:x` too.
      if (tag !== undefined && !this.scan.store.ids.has(body)) return this.#tags.find(tag, within);
      if (foldersOnly) {
        return this.#match({ ...expression, foldersOnly: false }, within).filter(
          ({ name, alone }) =>
            !alone && (name === PROJECT_ROOT || infoOf(this.scan.store, name)?.kind === "folder"),
        );
      }
      const groupId = this.#groupIdOf(expression) ?? "";
      const group = this.groups.get(groupId);
      if (group) {
        const inside = within === undefined ? undefined : this.#packageOf(within);
        const modules = group().filter((name) => inside?.has(name) ?? true);
        return modules.length > 0 ? [{ name: `$${groupId}`, modules, alone: true }] : [];
      }
      const meant = within === undefined ? asPackage(expression) : undefined;
      const own = meant?.explicit ? [] : this.#findOwn(expression, within);
      // A bundler allows package names that npm does not, and a configuration may name them as they are imported.
      if (
        !meant &&
        own.length === 0 &&
        within === undefined &&
        !expression.isPath &&
        this.scan.store.ids.has(body) &&
        !this.#projectNames.has(body)
      )
        return [wholeModule(expression.body)];
      // A scope can hold workspaces and published packages alike.
      const alsoPackages = meant && (own.length === 0 || meant.name.startsWith("@"));
      return [...own, ...(alsoPackages ? this.#packages.find(meant) : [])].sort((a, b) =>
        compareText(a.name, b.name),
      );
    });
  }

  #findOwn(expression: Expression, within: string | undefined): Match[] {
    return within === undefined
      ? this.#projectNames.findFrom(this.scope.folder, expression)
      : this.#projectNames.find(expression, within);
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

function didYouMeanProblem(written: string, meant: string, severity: WithSeverity["severity"]): WithSeverity {
  return {
    code: "missing-module",
    message: `'${written}' selects nothing. Did you mean '${meant}'? For a package, write 'npm:${written}'.`,
    severity,
    item: written,
    suggestion: { replaces: written, text: meant },
  };
}
