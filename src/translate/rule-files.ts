import path from "node:path";
import type { Setup } from "../engine/setup.js";
import { kindFollowingLinks, readTextOrEmpty } from "../fs/file-system.js";

export const DEPENDENCY_CRUISER_FILE = /^\.?dependency-cruiser(?:\.config)?\.(?:[cm]?[jt]s|json[c5]?)$/;
export const SHERIFF_FILE = /^sheriff\.config\.[cm]?[jt]s$/;
export const ESLINT_FILE =
  /^(?:\.eslintrc(?:\.base)?(?:\.(?:c?js|json|ya?ml))?|eslint(?:\.base)?\.config\.[cm]?[jt]s|package\.json)$/;

const ESLINT_RULES: readonly (readonly [RegExp, string])[] = [
  [/\/enforce-module-boundaries\b/, "Nx"],
  [/\/no-restricted-paths\b/, "import/no-restricted-paths"],
  [/\bboundaries\/(?:elements|element-types|dependencies)\b/, "eslint-plugin-boundaries"],
];

/** The files in a folder that have another tool's boundary rules. It reads their text, and runs nothing. */
export function findRuleFiles(
  { root, files }: Pick<Setup, "root" | "files">,
  folder = ".",
): { file: string; tool: string }[] {
  const toolOf = (name: string): string | undefined => {
    if (DEPENDENCY_CRUISER_FILE.test(name)) return "dependency-cruiser";
    if (SHERIFF_FILE.test(name)) return "Sheriff";
    const file = path.join(root, folder, name);
    if (!ESLINT_FILE.test(name) || kindFollowingLinks(files, file) !== "file") return undefined;
    const text = readTextOrEmpty(files, file);
    if (name === "package.json" && !text.includes('"eslintConfig"')) return undefined;
    return ESLINT_RULES.find(([sign]) => sign.test(text))?.[1];
  };
  const names = (files.list(path.join(root, folder)) ?? []).map(({ name }) => name).sort();
  return names.flatMap((name) => {
    const tool = toolOf(name);
    return tool === undefined ? [] : [{ file: path.posix.join(folder, name), tool }];
  });
}

export function pointToOtherRules(setup: Setup): string[] {
  return findRuleFiles(setup).map(
    ({ file, tool }) =>
      `${file} has rules for ${tool}. To translate them instead, run 'import-linter init --from ${file} --force'.`,
  );
}
