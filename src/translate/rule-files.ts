import path from "node:path";
import type { Setup } from "../engine/setup.js";
import { kindFollowingLinks, readTextOrEmpty } from "../fs/file-system.js";
import type { Linter } from "./linters/blocks.js";

export const DEPENDENCY_CRUISER_FILE = /^\.?dependency-cruiser(?:\.config)?\.(?:[cm]?[jt]s|json[c5]?)$/;
export const SHERIFF_FILE = /^sheriff\.config\.[cm]?[jt]s$/;
const ESLINT_FILE =
  /^(?:\.eslintrc(?:\.base)?(?:\.(?:c?js|json|ya?ml))?|eslint(?:\.base)?\.config\.[cm]?[jt]s|package\.json)$/;

/** The text that shows that a linter's configuration has a rule, and the name to give that rule. */
const LINTER_RULES: readonly (readonly [RegExp, string])[] = [
  [/\/enforce-module-boundaries\b/, "Nx"],
  [/\/no-restricted-paths\b/, "import/no-restricted-paths"],
  [/\bboundaries\/(?:elements|element-types|dependencies)\b/, "eslint-plugin-boundaries"],
  [/\/no-extraneous-dependencies\b(?!["']?:\s*\[?\s*["']?(?:off|0))/, "import/no-extraneous-dependencies"],
  [/\bno-restricted-imports\b(?!["']?:\s*\[?\s*["']?(?:off|0))/, "no-restricted-imports"],
  [/\bnoRestrictedImports\b(?!":\s*"off)/, "noRestrictedImports"],
  [/\/no-cycle\b(?!["']?:\s*\[?\s*["']?(?:off|0))/, "import/no-cycle"],
];

/** The linter that looks for a file of this name. */
export function linterOf(name: string): Linter | undefined {
  if (/^(?:\.oxlintrc\.jsonc?|oxlint\.config\.[cm]?[jt]s)$/.test(name)) return "Oxlint";
  if (/^\.?biome\.jsonc?$/.test(name)) return "Biome";
  return ESLINT_FILE.test(name) ? "ESLint" : undefined;
}

/** The files in a folder that have another tool's boundary rules. It reads their text, and runs nothing. */
export function findRuleFiles(
  { root, files }: Pick<Setup, "root" | "files">,
  folder = ".",
): { file: string; tool: string }[] {
  const toolOf = (name: string): string | undefined => {
    if (DEPENDENCY_CRUISER_FILE.test(name)) return "dependency-cruiser";
    if (SHERIFF_FILE.test(name)) return "Sheriff";
    const file = path.join(root, folder, name);
    if (!linterOf(name) || kindFollowingLinks(files, file) !== "file") return undefined;
    const text = readTextOrEmpty(files, file);
    if (name === "package.json" && !text.includes('"eslintConfig"')) return undefined;
    return LINTER_RULES.find(([sign]) => sign.test(text))?.[1];
  };
  const names = (files.list(path.join(root, folder)) ?? []).map(({ name }) => name).sort();
  return names.flatMap((name) => {
    const tool = toolOf(name);
    return tool === undefined ? [] : [{ file: path.posix.join(folder, name), tool }];
  });
}

/** The comment that starts a translation. A later `init --add` looks for it. */
export function translationMark(file: string): string {
  return `Translated from ${file}.`;
}

/** A note for each file whose rules could be added. `text` is the existing configuration. */
export function pointToOtherRules(setup: Setup, text: string): string[] {
  return findRuleFiles(setup)
    .filter(({ file }) => !text.includes(translationMark(file)))
    .map(
      ({ file, tool }) =>
        `${file} has rules for ${tool}. To add them, run 'import-linter init --from ${file} --add'.`,
    );
}
