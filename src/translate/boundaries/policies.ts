import { entry } from "../../base/collections.js";
import { isPackage } from "../kit/globs.js";
import type { Kind, Kinds } from "../kit/verdicts/kinds.js";
import { withDifferences, type RuleInfo, type TranslatedContract } from "../kit/translation.js";
import { type ConfigObject, asObject, asString, asStrings } from "../kit/values.js";
import { contractsFor } from "../kit/verdicts/contracts.js";
import type { Policy } from "../kit/verdicts/rules.js";
import { describeImport } from "./describe-import.js";
import { kindsOf, type Mentions, mentionsIn } from "./element-kinds.js";
import type { Elements } from "./elements.js";
import { decide, type ImportDescription, render, TEMPLATE } from "./selectors.js";

/** Returns the message for a banned import, which may be empty. `undefined` means that the import is allowed. */
type ImportChecker = (dependency: ImportDescription) => string | undefined;

/** Translates the rules that have policies: `dependencies`, and the older rules that it replaces. */
export class Policies {
  /** Sentences about the policies that get no contract. */
  readonly notes = new Set<string>();

  constructor(
    private readonly rule: string,
    private readonly options: ConfigObject,
    private readonly elements: Elements,
  ) {}

  /** A ban that no later policy lifts becomes a contract of its own. The other policies are translated together. */
  contracts(policies: readonly ConfigObject[], info: RuleInfo): TranslatedContract[] {
    const usual = asString(this.options.message) ?? "";
    const isAllowList = this.options.default !== "allow";
    const all = this.#importsFor(policies);
    const checkerOfAll = this.#checker(policies, isAllowList);
    const banOf = (policy: ConfigObject): ConfigObject[] => [{ ...policy, allow: undefined }];
    const banned = new Map(
      policies
        .filter(({ disallow }) => disallow !== undefined)
        .map((policy) => {
          const checker = this.#checker(banOf(policy), false);
          return [policy, all.filter(({ dependency }) => checker(dependency) !== undefined)];
        }),
    );
    const isFinal = (policy: ConfigObject): boolean =>
      banned.get(policy)?.every(({ dependency }) => checkerOfAll(dependency) !== undefined) ?? false;
    const rest = policies
      .map((policy) => (isFinal(policy) ? { ...policy, disallow: undefined } : policy))
      .filter(({ allow, disallow }) => allow ?? disallow);
    const checkerOfRest = this.#checker(rest, isAllowList);

    const messages = new Set([
      usual,
      ...rest.flatMap(({ message, disallow }) => (disallow === undefined ? [] : asStrings(message))),
    ]);
    const together = [...messages].flatMap((message, index) => {
      // The first contract gets every fault, since an allow-list would mislead if it listed what another contract bans.
      const isWhole = isAllowList && index === 0;
      const checker: ImportChecker = (dependency) => {
        const fault = checkerOfRest(dependency);
        return isWhole || fault === message ? fault : undefined;
      };
      const own =
        index === 0 ? info : { ...info, id: `${info.id}-${index + 1}`, name: `${info.name}, ${index + 1}` };
      return this.#ask(rest, checker, { ...own, message }, isWhole ? "allow" : "ban");
    });
    const apart = policies.filter(isFinal).flatMap((policy) => {
      const imports = banned.get(policy) ?? [];
      if (
        policy.message === undefined &&
        imports.every(({ dependency }) => checkerOfRest(dependency) !== undefined)
      )
        return [];
      const from = [...new Set(imports.map((each) => each.from))];
      const to = [...new Set(imports.map((each) => each.to))];
      const number = policies.indexOf(policy) + 1;
      const own = {
        id: `${info.id}-${number}`,
        name: `${info.name}, policy ${number}${from.length + to.length > 6 ? "" : `: ${from.join(", ")} -> ${to.join(", ")}`}`,
        message: asString(policy.message) ?? usual,
      };
      return this.#ask(banOf(policy), this.#checker(banOf(policy), false), { ...info, ...own }, "ban");
    });
    return [...together, ...apart];
  }

  privacy(info: RuleInfo): TranslatedContract[] {
    const near = ["child", "sibling", ...(this.options.allowUncles === false ? [] : ["uncle"])];
    const checker: ImportChecker = (dependency) =>
      this.#isChecked(dependency) &&
      dependency.to.element.parent !== undefined &&
      !near.includes(relationshipIn(dependency))
        ? ""
        : undefined;
    const loose = this.elements
      .places()
      .filter(({ glob, descriptor }) => (descriptor.isFolder ? glob.slice(0, -2) : glob).includes("**"));
    const differences = loose.map(
      ({ descriptor }) => `What ${descriptor.pattern} matches is private to nothing here.`,
    );
    return this.#ask(
      [],
      checker,
      { ...withDifferences(info, ...differences), message: asString(this.options.message) },
      "ban",
    );
  }

  #checker(policies: readonly ConfigObject[], isAllowList: boolean): ImportChecker {
    return (dependency) => {
      if (!this.#isChecked(dependency)) return undefined;
      const decision = decide(policies, dependency);
      return (decision?.isAllowed ?? !isAllowList)
        ? undefined
        : (asString(decision?.policy.message ?? this.options.message) ?? "");
    };
  }

  #isChecked(dependency: ImportDescription): boolean {
    const { from, to } = dependency;
    const isUnknown = ({ element, file }: ImportDescription["to"]): boolean =>
      element.isUnknown === true && file.isUnknown === true;
    if (isUnknown(from) || (this.rule === "entry-point" && to.element.isUnknown === true)) return false;
    if (to.module.origin === "local" && isUnknown(to)) return this.options.checkUnknownLocals === true;
    return relationshipIn(dependency) !== "internal" || this.options.checkInternals === true;
  }

  /** Files and packages get separate contracts, which keeps each list short. */
  #targetsIn(kinds: Kinds): { targets: Kind[]; suffix: string }[] {
    const packages = kinds.all.filter(({ glob }) => isPackage(glob));
    const files = kinds.all.filter(({ glob }) => !isPackage(glob));
    if (this.rule === "external") return [{ targets: packages, suffix: "" }];
    return [
      { targets: files, suffix: "" },
      ...(this.options.checkAllOrigins === true ? [{ targets: packages, suffix: "packages" }] : []),
    ];
  }

  /** One made-up import for each case that the policies tell apart, with the names of its two kinds. */
  #importsFor(
    policies: readonly ConfigObject[],
  ): { dependency: ImportDescription; from: string; to: string }[] {
    if (policies.every(({ disallow }) => disallow === undefined)) return [];
    const mentions = mentionsIn(policies);
    const kinds = kindsOf(this.elements, mentions);
    const targets = this.#targetsIn(kinds).flatMap((each) => each.targets);
    const ways = ["value", ...(tellsTypesApart(mentions) ? ["type"] : [])].flatMap((kind) =>
      [[], ...(mentions.get("specifiers") ?? []).map((name) => [name])].map((specifiers) => ({
        kind,
        specifiers,
      })),
    );
    return kinds.all
      .flatMap((kind) => (isPackage(kind.glob) ? [] : kinds.importerSamples(kind)))
      .flatMap((importer) =>
        targets
          .flatMap((kind) => kinds.targetSamples(kind, importer))
          .flatMap(({ sample, kind }) =>
            ways.map((way) => ({
              dependency: describeImport(this.elements, importer.sample, sample, way),
              from: importer.kind.name,
              to: kind.name,
            })),
          ),
      );
  }

  #ask(
    policies: readonly ConfigObject[],
    checker: ImportChecker,
    info: RuleInfo,
    style: Policy["style"],
  ): TranslatedContract[] {
    const mentions = mentionsIn(policies);
    const kinds = kindsOf(this.elements, mentions);
    const namesIn = (effect: string): string[] => [
      ...new Set(
        mentionsIn(
          policies
            .filter((policy) => policy[effect])
            .map((policy) => ({ effect: policy[effect], outer: policy.dependency })),
        ).get("specifiers"),
      ),
    ];
    const allowedNames = namesIn("allow");
    const texts = new Set<string>();
    const allowing = (more: ConfigObject): Policy["allows"] => {
      const known = new Map<string, boolean>();
      return (importer, imported) =>
        entry(known, `${importer}\0${imported}`, () => {
          const dependency = describeImport(this.elements, importer, imported, {
            kind: "value",
            specifiers: allowedNames,
            ...more,
          });
          const isAllowed = checker(dependency) === undefined;
          if (!isAllowed) texts.add(render(info.message ?? "", dependency));
          return isAllowed;
        });
    };
    const values = allowing({});
    const types = tellsTypesApart(mentions) ? allowing({ kind: "type" }) : undefined;

    const contracts = this.#targetsIn(kinds).flatMap(({ targets, suffix }) => {
      const base = withDifferences(
        suffix === "" || info.name.endsWith(suffix) ? info : renamed(info, suffix, suffix),
        ...(allowedNames.length > 0
          ? ["Where a policy allows some names of a module, all its names are allowed here."]
          : []),
      );
      const ask = (
        own: RuleInfo,
        allows: Policy["allows"],
        how: Policy["style"] = "ban",
      ): TranslatedContract[] => contractsFor(own, { kinds, targets, allows, style: how });
      const ofValues = { ...base, common: { ...base.common, exclude_type_checking_imports: "true" } };
      const ofAll = ask(base, (a, b) => values(a, b) || (types?.(a, b) ?? false), style);
      const onlyTypes = !types
        ? []
        : ask(
            ofAll.length > 0 ? renamed(ofValues, "values", "only types may be imported") : ofValues,
            (a, b) => values(a, b) || !types(a, b),
          );
      const bansOnlyTypes = types && ask(base, (a, b) => !values(a, b) || types(a, b)).length > 0;
      if (bansOnlyTypes)
        this.notes.add(`${info.name}: Where only imports of types are banned, they are allowed here.`);
      const byName = namesIn("disallow").flatMap((name) => {
        const [asValue, asType] = [
          allowing({ specifiers: [name] }),
          allowing({ specifiers: [name], kind: "type" }),
        ];
        const sparesTypes = ask(base, (a, b) => asType(a, b) || !values(a, b)).length === 0;
        return ask(
          renamed(sparesTypes ? ofValues : base, name, name),
          (a, b) => asValue(a, b) || !values(a, b),
        ).flatMap((contract) => {
          if (contract.type === "forbidden") return narrowedTo(name, contract);
          this.notes.add(
            `${contract.name} is not translated: only a ban that is the same for all importers can go by names.`,
          );
          return [];
        });
      });
      return [...ofAll, ...onlyTypes, ...byName];
    });
    // A template is filled in if that gives one text for all imports.
    const [text = ""] = texts;
    const message =
      texts.size === 1 && !/zq\w*\d/.test(text) ? text : info.message?.replace(TEMPLATE, "<$1$2>");
    return contracts.map((contract) => ({ ...contract, message }));
  }
}

function tellsTypesApart(mentions: Mentions): boolean {
  return mentions.has("kind") || mentions.has("importKind");
}

function relationshipIn({ dependency }: ImportDescription): string {
  return asString(asObject(dependency.relationship).to) ?? "";
}

function renamed(info: RuleInfo, id: string, name: string): RuleInfo {
  return { ...info, id: `${info.id}-${id}`, name: `${info.name}: ${name}` };
}

function narrowedTo(name: string, contract: TranslatedContract): TranslatedContract {
  return {
    ...withDifferences(contract, "An import of everything takes that name too."),
    options: (writer, scope) => ({ ...contract.options(writer, scope), forbidden_names: name }),
  };
}
