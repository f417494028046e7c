import { at } from "../../../../base/collections.js";
import type { RuleUse } from "../eslint/rule-uses.js";
import { forbid } from "../kit/checks.js";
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
import { isPackage, tidy, withStars } from "../kit/globs.js";
import type { Kinds } from "../kit/kinds.js";
import { contractsFor, type Question, rulesFromVerdicts } from "../kit/rules-from-verdicts.js";
import {
  differing,
  type Heading,
  notTranslated,
  type Origin,
  type Translated,
  type Translation,
} from "../kit/translation.js";
import { type Fields, fieldsOf, isFields, listOf, textOf, textsOf } from "../kit/values.js";
import { describeImport, globsIn, kindsOf, type Mentions, mentionsIn, UNKNOWN } from "./element-kinds.js";
import { Elements } from "./elements.js";
import { decide, type Dependency, render, selectorsIn, TEMPLATE } from "./selectors.js";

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
  readonly #options: Fields;
  readonly #policies: readonly Fields[];
  readonly #mentions: Mentions;
  readonly #kinds: Kinds;
  readonly #known: FileSet;
  readonly #ignored: FileSet;
  readonly #heading: Heading;

  constructor(
    private readonly rule: string,
    name: string,
    private readonly use: RuleUse,
    origin: Origin,
  ) {
    const { settings, severity } = use;
    const elements = (this.elements = new Elements(settings, origin));
    this.#options = use.options ?? {};
    const written = listOf(this.#options.policies ?? this.#options.rules).map(fieldsOf);
    this.#policies = written.map(
      rule === "external" ? fromExternal : rule === "entry-point" ? fromEntryPoint : (policy) => policy,
    );
    this.#mentions = mentionsIn(this.#policies);
    const filePatterns = listOf(settings["boundaries/files"]).flatMap((each) =>
      textsOf(fieldsOf(each).pattern),
    );
    this.#kinds = kindsOf(elements, this.#mentions, filePatterns);

    const setFor = (patterns: readonly string[]): FileSet =>
      mapGlobs(union(...patterns.map(globSet)), (glob) => tidy(`${elements.folder}/${glob}`));
    const include =
      settings["boundaries/include"] === undefined
        ? ALL_FILES
        : setFor(textsOf(settings["boundaries/include"]));
    const included = without(include, setFor(textsOf(settings["boundaries/ignore"])));
    const globs = this.#kinds.all
      .map(({ glob }) => withStars(glob))
      .filter((glob) => glob !== "**" && !isPackage(glob));
    this.#known = union(...globs.map((glob) => setOf(glob)), setFor(filePatterns));
    this.#ignored = union(without(ALL_FILES, include), setOf(...included.exclude));
    const nodes = textsOf(settings["boundaries/dependency-nodes"]);
    this.#heading = {
      id: rule,
      name,
      severity,
      scope: intersect(use.scope, included),
      spared:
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
    const nodes = textsOf(settings["boundaries/dependency-nodes"]);
    const odd = [
      ...descriptors.map(({ pattern }) => pattern).filter((pattern) => !plainGlobsOf(pattern)),
      ...[...this.#mentions]
        .filter(([key]) => /^:|path$/i.test(key))
        .flatMap(([, patterns]) => patterns.filter((each) => !globsIn(each))),
    ];
    return [
      ...(descriptors.some(({ isAnchored, pattern }) => !isAnchored && !pattern.startsWith("**"))
        ? ["The plug-in finds an element's pattern at any depth. Here each stands where it matches today."]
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

  contracts(): Translated[] {
    const heading = this.#heading;
    const known = named("elements", this.#known);
    const unknown = named(UNKNOWN.name, without(ALL_FILES, this.#known, this.#ignored));
    if (this.rule === "no-unknown")
      return isEmpty(unknown) ? [] : [{ ...heading, spared: undefined, ...forbid(known, setOf(unknown)) }];
    if (this.rule === "no-ignored")
      return isEmpty(this.#ignored)
        ? []
        : [
            {
              ...heading,
              spared: undefined,
              ...forbid(without(known, this.#ignored), named("ignored", this.#ignored)),
            },
          ];
    if (this.rule === "no-unknown-files") {
      const free = named("known", union(this.#known, without(ALL_FILES, heading.scope)));
      const { scope } = heading;
      return [
        {
          ...heading,
          spared: undefined,
          common: {},
          type: "dependencies",
          importers: scope,
          options: (speller) => ({ rules: `${speller.group(free)} -> .`, exhaustive: "true" }),
        },
      ];
    }
    // With no options at all, the plug-in checks nothing.
    return this.use.options === undefined && this.rule !== "no-private" ? [] : this.#fromPolicies();
  }

  /** Why an import is reported: the message, or "" for none. Nothing, if it is fine. */
  #faultOf(dependency: Dependency): string | undefined {
    const { from, to } = dependency;
    const { default: fallback, message, checkUnknownLocals, checkInternals, allowUncles } = this.#options;
    const relationship = fieldsOf(dependency.dependency.relationship).to;
    const isUnknown = ({ element, file }: Dependency["to"]): boolean =>
      element.isUnknown === true && file.isUnknown === true;
    const isLocal = to.module.origin === "local";
    if (
      isUnknown(from) ||
      (isLocal && isUnknown(to) && checkUnknownLocals !== true) ||
      (relationship === "internal" && checkInternals !== true)
    )
      return undefined;
    if (this.rule === "entry-point" && to.element.isUnknown === true) return undefined;
    if (this.rule === "no-private") {
      const near = ["child", "sibling", ...(allowUncles === false ? [] : ["uncle"])];
      return to.element.parent === undefined || near.includes(String(relationship))
        ? undefined
        : (textOf(message) ?? "");
    }
    const decision = decide(this.#policies, dependency);
    return (decision?.isAllowed ?? fallback === "allow")
      ? undefined
      : (textOf(decision?.policy.message ?? message) ?? "");
  }

  #fromPolicies(): Translated[] {
    const kinds = this.#kinds;
    const checksAll = this.#options.checkAllOrigins === true;
    const targets = kinds.all.filter(({ glob }) =>
      isPackage(glob) ? this.rule === "external" || checksAll : this.rule !== "external",
    );
    const usual = textOf(this.#options.message) ?? "";
    const messages = new Set([
      usual,
      ...this.#policies.flatMap(({ message, disallow }) => (disallow === undefined ? [] : textsOf(message))),
    ]);
    const isAllowList = this.#options.default !== "allow" && this.rule !== "no-private";
    const byNames = this.#policies.some(({ allow }) => mentionsIn([{ allow }]).has("specifiers"));
    const heading = differing(
      this.#heading,
      ...(byNames ? ["Where a policy allows some names of a module, all its names are allowed here."] : []),
      ...(this.rule === "entry-point" && JSON.stringify(this.#options).includes("${")
        ? ["A template in an entry point's name stands for any name here."]
        : []),
    );
    const policies = this.#mentions.has("specifiers");

    return [...messages].flatMap((message, index) => {
      const shown = new Set<string>();
      const allowing =
        (more: Fields): Question["allows"] =>
        (importer, imported) => {
          const dependency = describeImport(this.elements, importer, imported, { kind: "value", ...more });
          const fault = this.#faultOf(dependency);
          if (fault === message) shown.add(render(message, dependency));
          // A list of what is allowed would mislead if it held what another contract bans.
          return fault === undefined || (fault !== message && !(isAllowList && index === 0));
        };
      const anyName = { specifiers: byNames ? this.#namesIn("allow") : [] };
      const [values, types] = [allowing(anyName), allowing({ ...anyName, kind: "type" })];
      const [differs, stricter] = [{ types: false }, { types: false }];
      const compared: Question["allows"] = (importer, imported) => {
        const [value, type] = [values(importer, imported), types(importer, imported)];
        differs.types ||= value !== type;
        stricter.types ||= value && !type;
        return value;
      };
      const style = isAllowList && index === 0 ? "allow" : "ban";
      const ask = (allows: Question["allows"]): ReturnType<typeof rulesFromVerdicts> =>
        rulesFromVerdicts({ kinds, targets, allows, style });
      const ofValues = ask(compared);
      const ofTypes = differs.types
        ? ask((importer, imported) => types(importer, imported) || values(importer, imported))
        : [];
      const [only = ""] = shown;
      const text = shown.size === 1 && !/zq\w*\d/.test(only) ? only : message.replace(TEMPLATE, "<$1$2>");
      const own = differing(
        {
          ...heading,
          ...(index > 0 && { id: `${heading.id}-${index + 1}`, name: `${heading.name}, ${index + 1}` }),
          message: text,
        },
        ...(stricter.types ? ["Where a policy bans only imports of types, they are allowed here."] : []),
      );
      const withoutTypes = {
        ...own,
        common: { ...own.common, ...(differs.types && { exclude_type_checking_imports: "true" }) },
      };
      const byName = (policies ? this.#namesIn("disallow") : []).flatMap((name) => {
        const named = allowing({ specifiers: [name] });
        const answers = rulesFromVerdicts({
          kinds,
          targets,
          style: "ban",
          allows: (importer, imported) => named(importer, imported) || !values(importer, imported),
        });
        return contractsFor(
          { ...withoutTypes, id: `${own.id}-${name}`, name: `${own.name}: ${name}` },
          answers,
        ).map((contract): Translated =>
          contract.type === "forbidden"
            ? {
                ...differing(contract, "An import of everything takes that name too."),
                options: (speller) => ({ ...contract.options(speller), forbidden_names: name }),
              }
            : {
                ...differing(
                  contract,
                  "It warns of each import of those modules, as only 'forbidden' can go by names.",
                ),
                severity: "warn",
              },
        );
      });
      return [
        ...contractsFor(withoutTypes, ofValues),
        ...contractsFor({ ...own, id: `${own.id}-types`, name: `${own.name}, for types too` }, ofTypes),
        ...byName,
      ];
    });
  }

  #namesIn(effect: "allow" | "disallow"): string[] {
    const mentions = mentionsIn(
      this.#policies.map((policy) => ({
        effect: policy[effect],
        outer: policy[effect] && policy.dependency,
      })),
    );
    return [...new Set(mentions.get("specifiers"))];
  }
}

/** The older rules are policies of `dependencies` in other words. */
function fromExternal({ from, allow, disallow, importKind, message }: Fields): Fields {
  const convert = (selectors: unknown): unknown[] =>
    selectorsIn(selectors).map((selector) => {
      const [source, options] = listOf(selector);
      const { specifiers, path } = fieldsOf(options);
      const internalPath =
        path === undefined ? undefined : textsOf(path).map((each) => each.replace(/^\//, ""));
      return { to: { module: { source, internalPath } }, dependency: { specifiers } };
    });
  return { from, allow: convert(allow), disallow: disallow && convert(disallow), importKind, message };
}

function fromEntryPoint({ target, allow, disallow, importKind, message }: Fields): Fields {
  const convert = (patterns: unknown): unknown =>
    patterns === undefined || isFields(patterns)
      ? undefined
      : {
          to: { element: { fileInternalPath: textsOf(patterns).map((each) => each.replace(TEMPLATE, "*")) } },
        };
  return { to: target, allow: convert(allow), disallow: convert(disallow), importKind, message };
}
