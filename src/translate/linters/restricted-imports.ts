import { at, entry, groupBy } from "../../base/collections.js";
import { specifierMatcher } from "../../contracts/forbidden/specifier-patterns.js";
import {
  boundingGlobs,
  type FileSet,
  flatten,
  includesPath,
  intersect,
  isEmpty,
  type Part,
  setOf,
  union,
  without,
} from "../kit/file-sets.js";
import { withAlternatives } from "../kit/globs.js";
import type { Origin, TranslatedContract, Translation } from "../kit/translation.js";
import { asList } from "../kit/values.js";
import { type Ban, readBans } from "./bans.js";
import type { Linter, LinterConfig } from "./blocks.js";
import { rulesNamed, type RuleUse, usesOfRule } from "./rule-uses.js";

const RULE = /(?:^|\/)no-restricted-imports$|^noRestrictedImports$/;
const EQUALS_NOTE =
  "Where only some names are banned, 'import x = require()' counts as 'import * as x' here.";
const MAX_SPECIFIERS_IN_A_NAME = 3;

/** The bans that one block gives a rule. */
interface BanList {
  readonly rule: string;
  readonly files: FileSet;
  readonly bans: readonly Ban[];
}

/** Each ban becomes one contract for all the files that have it, however many blocks repeat it. */
export function translateRestrictedImports(
  config: LinterConfig,
  linter: Linter,
  origin: Origin,
): Translation {
  const known = new Map<string, Ban[]>();
  const bansIn = (rule: string, options: readonly unknown[]): Ban[] =>
    entry(known, JSON.stringify([rule, options]), () => {
      const bans = readBans(options, linter, origin.file);
      return rule.includes("typescript") ? withSharedTypeImports(bans) : bans;
    });
  const lists = rulesNamed(config.blocks, RULE).flatMap((rule) =>
    config.blocks.map(({ files, rules }) => ({
      rule,
      files,
      bans: bansIn(rule, asList(rules[rule]).slice(1)),
    })),
  );
  /** The rule's uses, parted into those that have such a ban and those that do not. */
  const usesBy = (rule: string, isWanted: (ban: Ban) => boolean): RuleUse<boolean>[] =>
    usesOfRule(config, rule, (options) => bansIn(rule, options).some(isWanted));

  const contracts = [...groupBy(lists, ({ rule }) => rule)].flatMap(([rule, own]) => {
    const distinct = new Map(own.flatMap(({ bans }) => bans.map((ban) => [JSON.stringify(ban), ban])));
    const isSame = (key: string) => (ban: Ban) => JSON.stringify(ban) === key;
    // Bans that stand in the same blocks and differ only in their specifiers share a contract.
    const alike = groupBy(distinct, ([key, ban]) =>
      ban.specifiers.some((each) => each.startsWith("!"))
        ? key
        : JSON.stringify([{ ...ban, specifiers: [] }, own.map(({ bans }) => bans.some(isSame(key)))]),
    );
    return [...alike.values()].flatMap((same) => {
      const [key, first] = at(same, 0);
      const ban = { ...first, specifiers: same.flatMap(([, each]) => each.specifiers) };
      return usesBy(rule, isSame(key)).flatMap((use) => (use.options ? contractFor(ban, use, linter) : []));
    });
  });

  const hasNames = lists.some(({ bans }) => bans.some(({ names }) => names.length > 0));
  return {
    contracts,
    notes: [...notesOnLostBans(lists, usesBy, origin), ...(hasNames ? [EQUALS_NOTE] : [])],
  };
}

function contractFor(ban: Ban, use: RuleUse<boolean>, linter: Linter): TranslatedContract {
  const [severity, scope] = [use.severity, flatten(use.scope)];
  const banned = bannedBy(ban);
  const names = ban.names.filter((name) => name !== "!*");
  const allowsNames = names.some((name) => name.startsWith("!"));
  const which =
    names.length === 0
      ? ""
      : `${allowsNames ? "anything but " : ""}${names.join(", ").replaceAll("!", "")} from `;
  const shown = banned.slice(0, MAX_SPECIFIERS_IN_A_NAME).map((each) => each.replace(/^\*\*\//, ""));
  const more = banned.length > shown.length ? ` and ${banned.length - shown.length} more` : "";
  const bansSideEffects =
    linter === "Oxlint"
      ? allowsNames || (names.length > 0 && ban.ignoreCase)
      : linter === "Biome" && allowsNames;
  const idle = banned.filter((each) =>
    ban.syntax === "gitignore"
      ? each.startsWith("#")
      : each.includes("%2A") || (linter === "Biome" && /^:\w+:$/.test(each)),
  );
  return {
    id: `no-${/\p{L}/u.test(at(banned, 0)) ? at(banned, 0) : "restricted-imports"}`,
    name: `Do not import ${which}${shown.join(", ")}${more}`.replaceAll("%2A", "*"),
    type: "forbidden",
    severity,
    scope,
    importers: scope,
    statesScope: true,
    isDerived: true,
    message: ban.message,
    differences: [
      ...(ban.difference === undefined ? [] : [ban.difference]),
      ...(bansSideEffects ? [`${linter} also bans an import with no names, which is allowed here.`] : []),
      ...(names.length > 0 && !ban.forms.includes("import type")
        ? ["A banned name that is marked 'type' counts here if the statement also imports a value."]
        : []),
      ...idle.map((each) =>
        each.startsWith(":")
          ? `Biome's group ${each} is not translated.`
          : `${each.replaceAll("%2A", "*")} matches nothing, as in ${linter}: ${each.startsWith("#") ? "it is a comment, unless written \\#" : "'paths' has no wildcards"}.`,
      ),
    ],
    options: (writer, sources) => ({
      source_modules: writer.list(sources, "sources"),
      forbidden_specifiers: ban.specifiers.map((each) => (/^[#;']/.test(each) ? `"${each}"` : each)),
      forbidden_names: ban.names,
      specifier_syntax: ban.syntax,
      ignore_case: ban.ignoreCase ? "true" : undefined,
      import_forms: ban.forms,
    }),
  };
}

/** In typescript-eslint, `allowTypeImports` on one entry also lifts the other entries' bans on that specifier. */
function withSharedTypeImports(bans: readonly Ban[]): Ban[] {
  const lenient = bans.filter(({ forms }) => !forms.includes("import type"));
  const covers = ({ specifiers, syntax, ignoreCase }: Ban, specifier: string): boolean =>
    specifierMatcher(specifiers, syntax, ignoreCase)(specifier);
  return bans.map((ban) => {
    if (lenient.includes(ban)) return ban;
    const isCovered = bannedBy(ban).map((each) => lenient.some((other) => covers(other, each)));
    if (!isCovered.includes(false)) return { ...ban, forms: ["import"] };
    const mayOverlap =
      isCovered.includes(true) || lenient.flatMap(bannedBy).some((each) => covers(ban, each));
    return mayOverlap
      ? { ...ban, difference: "It bans imports of types that another entry's allowTypeImports lets through." }
      : ban;
  });
}

function bannedBy({ specifiers }: Ban): string[] {
  return specifiers.filter((each) => !each.startsWith("!"));
}

/** A ban is lost for the files to which a block gave it, where the rule is still on but has other bans. */
function notesOnLostBans(
  lists: readonly BanList[],
  usesBy: (rule: string, isWanted: (ban: Ban) => boolean) => RuleUse<boolean>[],
  origin: Origin,
): string[] {
  const rules = [...new Set(lists.map(({ rule }) => rule))];
  const items = lists.flatMap(({ rule, files, bans }) =>
    bans.flatMap((ban) => bannedBy(ban).map((specifier) => ({ rule, files, specifier, names: ban.names }))),
  );
  const lostBySignature = new Map<string, FileSet>();
  const losses = Array.from(
    groupBy(items, ({ rule, specifier, names }) => JSON.stringify([rule, specifier, names])).values(),
    (same) => {
      const { rule, specifier, names } = at(same, 0);
      const keepsIt = (ban: Ban): boolean =>
        ban.specifiers.includes(specifier) &&
        (ban.names.length === 0 || (names.length > 0 && names.every((name) => ban.names.includes(name))));
      const signature = JSON.stringify([
        rule,
        lists.map(({ files, bans }) => [bans.some(keepsIt), same.some((each) => each.files === files)]),
      ]);
      const files = entry(lostBySignature, signature, () => {
        const uses = rules.flatMap((each) => usesBy(each, keepsIt));
        const lacking = uses.filter((use) => use.rule === rule && !use.options).map(({ scope }) => scope);
        const elsewhere = uses.filter((use) => use.rule !== rule && use.options).map(({ scope }) => scope);
        return flatten(
          without(intersect(union(...lacking), union(...same.map((each) => each.files))), ...elsewhere),
        );
      });
      return { files, label: names.length > 0 ? `${specifier} (${names.join(", ")})` : specifier };
    },
  ).filter(({ files }) => !isEmpty(files));
  return Array.from(
    groupBy(losses, ({ files }) => describe(files, origin)),
    ([files, same]) =>
      `Lost for ${files}, as a later block replaces the earlier bans: ${same.map(({ label }) => label).join(", ")}.`,
  );
}

/** The set in words, by those of its patterns that match a file today. */
function describe(set: FileSet, { files }: Origin): string {
  const list = (parts: readonly Part[]): string =>
    withAlternatives(boundingGlobs(setOf(...parts))).join(", ");
  const inUse = (parts: readonly Part[]): Part[] =>
    parts.filter((part) => files.some((file) => includesPath(part, file)));
  const exceptions = list(inUse(set.exclude));
  return (list(inUse(set.include)) || list(set.include)) + (exceptions && ` (but not ${exceptions})`);
}
