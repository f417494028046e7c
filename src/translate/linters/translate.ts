// ESLint, Oxlint and Biome each have a reader that gives a list of blocks (blocks.ts). rule-uses.ts works out where a
// rule is on and with which options, and this file hands each such use to the translator of its rule.

import path from "node:path";
import { UserError } from "../../base/diagnostic.js";
import { ancestorsOf, isWithin } from "../../graph/hierarchy.js";
import { translateBoundaries } from "../boundaries/translate.js";
import { flatten, isSuperset, union, without } from "../kit/file-sets.js";
import type { Loader } from "../kit/loader.js";
import { mergeTranslations, notTranslated, type Origin, type Translation } from "../kit/translation.js";
import { translateNx } from "../nx/translate.js";
import { findRuleFiles, linterOf } from "../rule-files.js";
import { translateSheriff } from "../sheriff/translate.js";
import { readBiome } from "./biome.js";
import { type Block, globIn, type Linter, type LinterConfig } from "./blocks.js";
import { translateNoCycle, translateNoExtraneous } from "./cycles-and-packages.js";
import { readEslint } from "./eslint.js";
import { readOxlint } from "./oxlint.js";
import { translateRestrictedImports } from "./restricted-imports.js";
import { translateRestrictedPaths } from "./restricted-paths.js";
import { rulesNamed, type RuleUse, usesOf } from "./rule-uses.js";

const READERS = { ESLint: readEslint, Oxlint: readOxlint, Biome: readBiome };

/** These rules are also read from configurations in the folders below, as their options hold no paths of the project. */
const NESTED_RULES = /no-restricted-imports|noRestrictedImports|no-cycle/;

/** Other rules about what may import what, and the contract type for each. */
const UNTRANSLATED = new Map([
  ["no-internal-modules", "interface"],
  ["no-relative-packages", "forbidden"],
  ["no-restricted-modules", "forbidden"],
  ["noImportCycles", "acyclic"],
  ["noUndeclaredDependencies", "packages"],
]);

export async function translateLinter(linter: Linter, origin: Origin, loader: Loader): Promise<Translation> {
  const own = await READERS[linter](origin.file, baseFolderOf(origin), loader);
  const { config: whole, notes } = await withNestedFiles(own, linter, origin, loader);
  const translate = (rule: RegExp, translator: (use: RuleUse) => Translation): Translation[] =>
    usesOf(own, rule).map((use) => {
      const result = translator(use);
      return result.contracts.length + result.notes.length > 0
        ? result
        : notTranslated(use.rule, "it restricts nothing");
    });
  const sheriffUses = usesOf(own, /(?:^|\/)sheriff\/(?:dependency-rule|encapsulation|deep-import)$/);
  const sheriff = findRuleFiles(origin.session, origin.folder).find(({ tool }) => tool === "Sheriff")?.file;
  const contracts = [
    ...usesOf(whole, /\/no-cycle$/).map((use) => translateNoCycle(use, linter)),
    ...usesOf(own, /\/no-extraneous-dependencies$/).map((use) => translateNoExtraneous(use, origin)),
  ];
  return mergeTranslations([
    ...translate(/\/(?:nx-)?enforce-module-boundaries$/, (use) => translateNx(use, origin)),
    ...translate(/\/no-restricted-paths$/, (use) => translateRestrictedPaths(use, origin)),
    ...translate(/(?:^|^@)boundaries\/|\/element-types$/, (use) => translateBoundaries(use, origin)),
    ...(sheriffUses.length > 0
      ? [await translateSheriff({ ...origin, file: sheriff ?? "" }, loader, sheriffUses)]
      : []),
    translateRestrictedImports(whole, linter, origin),
    ...[...UNTRANSLATED].flatMap(([name, type]) =>
      translate(new RegExp(`(?:^|/)${name}$`), ({ rule }) =>
        notTranslated(rule, `it stays with ${linter}, or can be a contract of the type '${type}'`),
      ),
    ),
    { contracts, notes: [...notesOnPatterns(own.blocks), ...notes] },
  ]);
}

/** A file with its usual name applies to its own folder. Any other is given to the linter in the current one. */
function baseFolderOf({ file, folder }: Origin): string {
  const { dir, base } = path.posix.parse(file);
  return folder === "." && !/^\.eslintrc|^eslint\.|^\.?(?:oxlint|biome)/.test(base) ? "." : dir || ".";
}

/** Lays the linter's files in the folders below over the configuration. A script among them is named, never run. */
async function withNestedFiles(
  top: LinterConfig,
  linter: Linter,
  { session, files, folder, file: topFile }: Origin,
  loader: Loader,
): Promise<{ config: LinterConfig; notes: string[] }> {
  const folders = [...new Set(files.flatMap(ancestorsOf))]
    .filter((each) => each !== folder && isWithin(each, folder) && !isSuperset(top.ignored, `${each}/**`))
    .sort();
  const unread = folders
    .flatMap((each) => findRuleFiles(session, each))
    .filter(({ file }) => !loader.hasRead(file));
  // A flat configuration of ESLint takes no notice of legacy ones.
  const isFlat = linter === "ESLint" && !/^\.eslintrc|^package\.json$/.test(path.posix.basename(topFile));
  const nested = (isFlat ? [] : folders)
    .flatMap((each) =>
      (session.files.list(path.join(session.root, each)) ?? []).map(({ name }) => `${each}/${name}`),
    )
    .filter((file) => /\/\.eslintrc$|\.(?:jsonc?|ya?ml)$/.test(file) && !file.endsWith("/package.json"))
    .filter((file) => linterOf(path.posix.basename(file)) === linter && !file.includes(".base."));

  loader.stopRunningScripts();
  let { blocks, ignored } = top;
  const applied = new Set<string>();
  for (const file of nested) {
    const inner = path.posix.dirname(file);
    const all = globIn(inner, "**");
    // A file that cannot be read is named below, if it has rules.
    const config = await READERS[linter](file, inner, loader, topFile).catch((error: unknown) => {
      if (!(error instanceof UserError)) throw error;
    });
    if (!config) continue;
    const reset = rulesNamed(config.isRoot ? blocks : [], NESTED_RULES).map(
      (rule) => [rule, ["off", {}]] as const,
    );
    blocks = [...blocks, { files: all, rules: Object.fromEntries(reset) }, ...config.blocks];
    ignored = flatten(union(linter === "ESLint" ? ignored : without(ignored, all), config.ignored));
    applied.add(file);
  }
  const names = unread
    .filter(({ file, tool }) => !applied.has(file) || !NESTED_RULES.test(tool))
    .map(({ file }) => file);
  const notes =
    names.length === 0
      ? []
      : [
          `Not translated, though they set boundary rules for their folders: ${names.join(", ")}. Add each with --from and --add.`,
        ];
  return { config: { ...top, blocks, ignored }, notes };
}

function notesOnPatterns(blocks: readonly Block[]): string[] {
  const concerned = /boundaries|no-restricted-(?:paths|imports)|sheriff|no-cycle|no-extraneous-dep/;
  return rulesNamed(
    blocks.filter((block) => block.hasUnknownPatterns),
    concerned,
  ).map(
    (rule) =>
      `A pattern under 'files' or 'ignores' is a function, or comes from a package that is not installed. ${rule} is set as if it limited nothing.`,
  );
}
