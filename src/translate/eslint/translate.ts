import { ancestorsOf, isWithin } from "../../graph/hierarchy.js";
import { translateBoundaries } from "../boundaries/translate.js";
import type { Loader } from "../kit/loader.js";
import { notTranslated, type Origin, mergeTranslations, type Translation } from "../kit/translation.js";
import { translateNx } from "../nx/translate.js";
import { translateRestrictedPaths } from "../restricted-paths.js";
import { findRuleFiles } from "../rule-files.js";
import { translateSheriff } from "../sheriff/translate.js";
import { type Block, readBlocks } from "./blocks.js";
import { type RuleUse, usesOf } from "./rule-uses.js";

/** Other rules about what may import what, and the contract type for each. */
const NEIGHBOURS = new Map([
  ["no-cycle", "acyclic"],
  ["no-restricted-imports", "forbidden"],
  ["no-internal-modules", "interface"],
  ["no-extraneous-dependencies", "packages"],
  ["no-relative-packages", "forbidden"],
]);

export async function translateEslint(origin: Origin, loader: Loader): Promise<Translation> {
  const configuration = await readBlocks(origin, loader);
  const uses = (rule: RegExp): RuleUse[] => usesOf(configuration, rule);
  const sheriffUses = uses(/(?:^|\/)sheriff\/(?:dependency-rule|encapsulation|deep-import)$/);
  const sheriff = findRuleFiles(origin.session, origin.folder).find(({ tool }) => tool === "Sheriff")?.file;
  const neighbours = [...NEIGHBOURS].flatMap(([name, type]) =>
    uses(new RegExp(`(?:^|/)${name}$`)).map(({ rule }) =>
      notTranslated(rule, `it stays with ESLint, or can be a contract of the type '${type}'`),
    ),
  );
  return mergeTranslations([
    ...uses(/\/(?:nx-)?enforce-module-boundaries$/).map((use) => translateNx(use, origin)),
    ...uses(/\/no-restricted-paths$/).map((use) => translateRestrictedPaths(use, origin)),
    ...uses(/(?:^|^@)boundaries\/|\/element-types$/).map((use) => translateBoundaries(use, origin)),
    ...(sheriffUses.length > 0
      ? [await translateSheriff({ ...origin, file: sheriff ?? "" }, loader, sheriffUses)]
      : []),
    ...neighbours,
    {
      contracts: [],
      notes: [...notesOnPatterns(configuration.blocks), ...notesOnFilesBelow(origin, loader)],
    },
  ]);
}

function notesOnPatterns(blocks: readonly Block[]): string[] {
  const rules = blocks.flatMap((block) => (block.hasUnknownPatterns ? Object.keys(block.rules) : []));
  const concerned = new Set(rules.filter((rule) => /boundaries|no-restricted-paths|sheriff/.test(rule)));
  return Array.from(
    concerned,
    (rule) =>
      `A pattern under 'files' or 'ignores' is a function, or comes from a package that is not installed. ${rule} is set as if it limited nothing.`,
  );
}

/** A configuration in a folder below may change the rules there. */
function notesOnFilesBelow({ session, files, folder }: Origin, loader: Loader): string[] {
  const folders = new Set(
    files.flatMap(ancestorsOf).filter((each) => each !== folder && isWithin(each, folder)),
  );
  const found = [...folders]
    .flatMap((each) => findRuleFiles(session, each))
    .filter(({ file }) => !loader.hasRead(file));
  const names = found.map(({ file }) => file).sort();
  return names.length === 0
    ? []
    : [`Not translated, though they set boundary rules for their folders: ${names.join(", ")}.`];
}
