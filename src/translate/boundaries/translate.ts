// Translates eslint-plugin-boundaries. elements.ts, describe-import.ts and selectors.ts give the plug-in's verdict on
// one import. policies.ts asks for that verdict on made-up imports, and kit/verdicts turns the answers into rules.

import { at } from "../../base/collections.js";
import type { RuleUse } from "../linters/rule-uses.js";
import { forbid } from "../kit/contract-bodies.js";
import {
  ALL_FILES,
  type FileSet,
  globSet,
  intersect,
  isEmpty,
  mapGlobs,
  named,
  plainGlobsOf,
  setOf,
  union,
  without,
} from "../kit/file-sets.js";
import { isPackage, normalizeGlob } from "../kit/globs.js";
import {
  withDifferences,
  type RuleInfo,
  notTranslated,
  type Origin,
  type TranslatedContract,
  type Translation,
} from "../kit/translation.js";
import { type ConfigObject, asObject, isObject, asList, asStrings } from "../kit/values.js";
import { globsIn, kindsOf, mentionsIn, UNKNOWN } from "./element-kinds.js";
import { extentOf } from "../kit/verdicts/kinds.js";
import { Elements, NEGATED } from "./elements.js";
import { Policies } from "./policies.js";
import { selectorsIn, TEMPLATE } from "./selectors.js";

const NAMES = new Map([
  ["dependencies", "Dependencies between elements"],
  ["element-types", "Dependencies between elements"],
  ["external", "Packages that elements may import"],
  ["entry-point", "Entry points of elements"],
  ["no-private", "An element inside another is private to it"],
  ["no-unknown", "Elements import no unknown files"],
  ["no-ignored", "Elements import no ignored files"],
  ["no-unknown-files", "Each file belongs to an element"],
]);

export function translateBoundaries(use: RuleUse, origin: Origin): Translation {
  const rule = at(use.rule.split("/").toReversed(), 0).replace(/(?<=^no-.+)-dependencies$/, "");
  const name = NAMES.get(rule);
  if (name === undefined) return notTranslated(use.rule, "it is no rule that we know");
  const boundaries = new Boundaries(rule, name, use, origin);
  if (boundaries.elements.descriptors.length === 0 && use.settings["boundaries/files"] === undefined)
    return notTranslated(use.rule, "the setting boundaries/elements names no element");
  return { contracts: boundaries.contracts(), notes: boundaries.notes() };
}

class Boundaries {
  readonly elements: Elements;
  readonly #options: ConfigObject;
  readonly #policies: readonly ConfigObject[];

  /** The files that are in an element or have a category. */
  readonly #known: FileSet;
  /** What `no-unknown` lets them import. Its option `require` narrows that. */
  readonly #importable: FileSet;
  readonly #included: FileSet;
  readonly #ignored: FileSet;
  readonly #info: RuleInfo;
  readonly #translator: Policies;

  constructor(
    private readonly rule: string,
    name: string,
    private readonly use: RuleUse,
    origin: Origin,
  ) {
    const { settings, severity } = use;
    const elements = (this.elements = new Elements(settings, origin));
    this.#options = use.options ?? {};
    const written = asList(this.#options.policies ?? this.#options.rules).map(asObject);
    this.#policies = written.map(
      rule === "external" ? fromExternal : rule === "entry-point" ? fromEntryPoint : (policy) => policy,
    );
    this.#translator = new Policies(rule, this.#options, elements);

    const setFor = (patterns: readonly string[]): FileSet =>
      mapGlobs(union(...patterns.map(globSet)), (glob) => normalizeGlob(`${elements.folder}/${glob}`));
    const include =
      settings["boundaries/include"] === undefined
        ? ALL_FILES
        : setFor(asStrings(settings["boundaries/include"]));
    const included = without(include, setFor(asStrings(settings["boundaries/ignore"])));
    const kinds = kindsOf(elements, new Map()).all.filter(({ glob }) => glob !== "**" && !isPackage(glob));
    const [inElements, categorised] = [union(...kinds.map(extentOf)), setFor(elements.filePatterns())];
    this.#known = union(inElements, categorised);
    const required = { element: inElements, file: categorised, all: intersect(inElements, categorised) };
    this.#importable =
      Object.entries(required).find(([key]) => key === this.#options.require)?.[1] ?? this.#known;
    this.#included = included;
    this.#ignored = union(without(ALL_FILES, include), setOf(...included.exclude));
    const nodes = asStrings(settings["boundaries/dependency-nodes"]);
    this.#info = {
      id: rule,
      name,
      severity,
      scope: intersect(use.scope, included),
      alwaysAllowed:
        rule === "external"
          ? undefined
          : union(without(this.#known, include), intersect(setOf(...included.exclude), ALL_FILES)),
      common:
        nodes.length > 0 && !nodes.includes("dynamic-import") ? { exclude_dynamic_imports: "true" } : {},
    };
  }

  notes(): string[] {
    const { descriptors } = this.elements;
    const { settings } = this.use;
    const nodes = asStrings(settings["boundaries/dependency-nodes"]);
    const odd = [
      ...descriptors
        .map(({ pattern }) => pattern)
        .filter((pattern) => !plainGlobsOf(pattern.replace(NEGATED, "*"))),
      ...[...mentionsIn(this.#policies)]
        .filter(([key]) => /^:|path$/i.test(key))
        .flatMap(([, patterns]) => patterns.filter((each) => !globsIn(each))),
    ];
    return [
      ...(descriptors.some(({ isAnchored, pattern }) => !isAnchored && !pattern.startsWith("**"))
        ? ["The plug-in finds an element's pattern at any depth. Here each stands where it matches today."]
        : []),
      ...this.#translator.notes,
      ...(this.rule === "no-ignored" && settings["boundaries/include"]
        ? ["The plug-in takes a package for an ignored file. Here it is none."]
        : []),
      ...odd.map((pattern) => `The pattern ${pattern} is not translated: no wildcard says the same.`),
      ...(nodes.length > 0 && !(nodes.includes("export") && nodes.includes("require"))
        ? ["Re-exports and require() count here, whatever boundaries/dependency-nodes says."]
        : []),
      ...["additional-dependency-nodes", "flag-as-external"].flatMap((key) =>
        settings[`boundaries/${key}`] ? `The setting boundaries/${key} is not translated.` : [],
      ),
    ];
  }

  contracts(): TranslatedContract[] {
    const info = this.#info;
    const strict = { ...info, alwaysAllowed: undefined };
    const known = named("elements", this.#known);
    if (this.rule === "no-unknown") {
      const unknown = named(UNKNOWN.name, without(this.#included, this.#importable));
      return isEmpty(unknown) ? [] : [{ ...strict, ...forbid(known, setOf(unknown)) }];
    }
    if (this.rule === "no-ignored") {
      const ignored = named("ignored", this.#ignored);
      return isEmpty(ignored) ? [] : [{ ...strict, ...forbid(without(known, this.#ignored), ignored) }];
    }
    if (this.rule === "no-unknown-files") {
      const free = named("known", union(this.#known, without(ALL_FILES, info.scope)));
      const options: TranslatedContract["options"] = (writer) => ({
        rules: `${writer.group(free)} -> .`,
        exhaustive: "true",
      });
      return [{ ...strict, common: {}, type: "dependencies", importers: info.scope, options }];
    }
    const policies = this.#translator;
    if (this.rule === "no-private") return policies.privacy(info);
    const hasTemplate =
      this.rule === "entry-point" &&
      JSON.stringify(this.#options.policies ?? this.#options.rules ?? "").search(TEMPLATE) >= 0;
    const differences = hasTemplate ? ["A template in an entry point's name stands for any name here."] : [];
    // With no options at all, the plug-in checks nothing.
    return this.use.options === undefined
      ? []
      : policies.contracts(this.#policies, withDifferences(info, ...differences));
  }
}

/** Rewrites a policy of the older rule `external` as one of `dependencies`. */
function fromExternal({ from, allow, disallow, importKind, message }: ConfigObject): ConfigObject {
  const convert = (selectors: unknown): unknown[] =>
    selectorsIn(selectors).map((selector) => {
      const [source, options] = asList(selector);
      const { specifiers, path } = asObject(options);
      const internalPath =
        path === undefined ? undefined : asStrings(path).map((each) => each.replace(/^\//, ""));
      return { to: { module: { source, internalPath } }, dependency: { specifiers } };
    });
  return {
    from,
    allow: allow && convert(allow),
    disallow: disallow && convert(disallow),
    importKind,
    message,
  };
}

function fromEntryPoint({ target, allow, disallow, importKind, message }: ConfigObject): ConfigObject {
  const convert = (patterns: unknown): unknown =>
    patterns === undefined || isObject(patterns)
      ? undefined
      : {
          to: {
            element: { fileInternalPath: asStrings(patterns).map((each) => each.replace(TEMPLATE, "*")) },
          },
        };
  return { to: target, allow: convert(allow), disallow: convert(disallow), importKind, message };
}
