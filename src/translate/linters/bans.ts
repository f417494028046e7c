import { picomatchLibrary } from "../../base/libraries.js";
import { escapeCharacters } from "../../base/wildcard.js";
import type { ImportForm } from "../../scan/source-facts.js";
import { regexItem } from "../kit/expression-writer.js";
import { expandAlternatives, intersectGlobs } from "../kit/globs.js";
import { asList, asString, asStrings, type ConfigObject, isObject, parseRegex } from "../kit/values.js";
import type { Linter } from "./blocks.js";

/** One entry of a rule's `paths` or `patterns`, in the terms of a `forbidden` contract. */
export interface Ban {
  readonly specifiers: readonly string[];
  readonly syntax: "exact" | "gitignore";
  readonly ignoreCase: boolean;
  /** The items of `forbidden_names`. Without any, every import is banned. */
  readonly names: readonly string[];
  readonly forms: readonly ImportForm[];
  readonly message: string | undefined;
  /** How the contract will differ from the entry. */
  readonly difference?: string;
}

/** The bans in the options of `no-restricted-imports` or `noRestrictedImports`. `file` is for errors. */
export function readBans(options: readonly unknown[], linter: Linter, file: string): Ban[] {
  const [first] = options;
  const { paths, patterns } =
    isObject(first) && ("paths" in first || "patterns" in first)
      ? first
      : { paths: options.flat(), patterns: [] };
  const pathEntries = isObject(paths)
    ? Object.entries(paths).map(([name, value]) => ({
        name,
        ...(isObject(value) ? value : { message: value }),
      }))
    : asList(paths).map((each) => (isObject(each) ? each : { name: each }));
  const groups = [{ group: asStrings(patterns) }, ...asList(patterns).filter(isObject)];
  const regex = (source: string, flags = ""): string => regexItem(parseRegex(source, file)) + flags;
  const banOf = (entry: ConfigObject, names: readonly string[], specifiers: readonly string[]): Ban => {
    const isPath = entry.name !== undefined;
    const forms: (ImportForm | false)[] = [
      "import",
      entry.allowTypeImports !== true && "import type",
      (linter === "Biome" || (linter === "Oxlint" && names.length === 0)) && "import()",
      linter === "Biome" && isPath && asStrings(entry.importNames).length === 0 && "require()",
    ];
    // Oxlint's regular expressions heed letter case, though its globs do not.
    const foldsCase = linter === "ESLint" || (linter === "Oxlint" && entry.regex === undefined);
    return {
      specifiers,
      syntax: linter === "ESLint" && entry.group !== undefined ? "gitignore" : "exact",
      ignoreCase: foldsCase && !isPath && entry.caseSensitive !== true,
      names,
      forms: forms.filter((form) => form !== false),
      message: asString(entry.message),
    };
  };
  const specifierListsOf = ({ name, regex: source, group }: ConfigObject): string[][] => {
    if (name !== undefined)
      return [asStrings(name).map((each) => each.replace(/[*{},"\\\s]/g, escapeCharacters))];
    if (typeof source === "string") return [[regex(/[\^$\\|]/.test(source) ? source : `^.*${source}`)]];
    if (linter === "ESLint") return [asStrings(group)];
    if (linter === "Biome") return inUnorderedLists(asStrings(group));
    // In Oxlint, what one group excepts with `!` is excepted from every other group too.
    const own = asStrings(group).map(oxlintGlob);
    const others = groups.flatMap((each) =>
      each.group === group ? [] : asStrings(each.group).map(oxlintGlob),
    );
    const isRelevant = (item: string): boolean =>
      item.startsWith("!") && own.some((glob) => mayShareMatch(glob, item.slice(1)));
    return inUnorderedLists([...own, ...others.filter(isRelevant)]);
  };
  return [...pathEntries, ...groups].flatMap((entry) =>
    specifierListsOf(entry)
      .filter((specifiers) => specifiers.some((each) => !each.startsWith("!")))
      .flatMap((specifiers) =>
        nameListsOf(entry, linter, regex).map((names) => banOf(entry, names, specifiers)),
      ),
  );
}

/** The banned names and the allowed ones are separate bans. An entry with neither has one empty list. */
function nameListsOf(entry: ConfigObject, linter: Linter, regex: (source: string) => string): string[][] {
  const patterns = (key: string): string[] =>
    asStrings(entry[key]).map((source) => regex(linter === "Biome" ? `^(?:${source})$` : source));
  const isInverted = entry.invertImportNamePattern === true;
  const plain = (key: string): string[] => asStrings(entry[key]).filter((name) => name !== "");
  const banned = [...plain("importNames"), ...(isInverted ? [] : patterns("importNamePattern"))];
  const allowed = [
    ...plain("allowImportNames"),
    ...patterns(isInverted ? "importNamePattern" : "allowImportNamePattern"),
  ];
  // To Biome, `*` is a name like any other. To us it is a wildcard, and `!*` allows `import *`.
  const items = (names: readonly string[]): string[] =>
    names.map((name) => (name === "*" ? "/^\\*$/" : name));
  const bansNamespace = linter !== "Biome" || banned.includes("*");
  const allowsNamespace = linter === "Biome" && allowed.includes("*");
  const lists = [
    banned.length > 0 ? [...items(banned), ...(bansNamespace ? [] : ["!*"])] : [],
    [...items(allowed).map((name) => `!${name}`), ...(allowsNamespace ? ["!*"] : [])],
  ].filter((list) => list.length > 0);
  // In ESLint and Oxlint, `importNames: []` bans only `import *`, and `allowImportNames: []` bans every name.
  if (lists.length > 0 || linter === "Biome") return lists.length > 0 ? lists : [[]];
  return [entry.importNames ? items(["*"]) : entry.allowImportNames ? ["*"] : []];
}

/** A glob with no slash matches the last segment. Our wildcards have neither `?` nor `[a-z]`. */
function oxlintGlob(pattern: string): string {
  const [, bang = "", written = ""] = /^(!?)(.*)$/.exec(pattern) ?? [];
  const glob = (written.includes("/") ? written : `**/${written}`).replace(
    /(?<=[^/])\*\*|\*\*(?=[^/])/g,
    "*",
  );
  return bang + (/[?[]/.test(glob) ? regexItem(picomatchLibrary().makeRe(glob, { dot: true })) : glob);
}

function mayShareMatch(a: string, b: string): boolean {
  return expandAlternatives(a).some((x) =>
    expandAlternatives(b).some((y) => intersectGlobs(x, y).length > 0),
  );
}

/** In these linters the last matching glob decides, while our `!` always wins. So a glob after a `!` starts a list. */
function inUnorderedLists(globs: readonly string[]): string[][] {
  const isNegated = (glob: string | undefined): boolean => glob?.startsWith("!") ?? true;
  return globs.flatMap((glob, start) => {
    if (isNegated(glob) || !isNegated(globs[start - 1])) return [];
    const rest = globs.slice(start);
    const end = rest.findIndex(isNegated);
    return [end < 0 ? rest : [...rest.slice(0, end), ...rest.filter(isNegated)]];
  });
}
