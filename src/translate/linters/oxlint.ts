import { type FileSet, NOTHING, without } from "../kit/file-sets.js";
import type { Loader } from "../kit/loader.js";
import { asList, asObject, asStrings, type ConfigObject } from "../kit/values.js";
import { globIn, inOrder, type LinterConfig, withIgnoreLines } from "./blocks.js";

/** Every override comes after every top-level rule, even one of a base. Ignore patterns are not inherited. */
export async function readOxlint(file: string, folder: string, loader: Loader): Promise<LinterConfig> {
  const configs = await loader.loadWithBases(file);
  const filesOf = (patterns: unknown): FileSet =>
    inOrder(asStrings(patterns), (each) => globIn(folder, each.includes("/") ? each : `**/${each}`));
  const blocks = [
    ...configs.map((each) => ({
      files: globIn(folder, "**"),
      rules: rulesOf(each),
      settings: asObject(each.settings),
    })),
    ...configs
      .flatMap(({ overrides }) => asList(overrides).map(asObject))
      .map((each) => ({
        files: without(filesOf(each.files), filesOf(each.excludeFiles)),
        rules: rulesOf(each),
      })),
  ];
  const lines = [...asStrings(configs.at(-1)?.ignorePatterns), ...loader.linesBeside(file, ".eslintignore")];
  return { blocks, ignored: withIgnoreLines(NOTHING, folder, lines), isRoot: true };
}

function rulesOf({ rules }: ConfigObject): ConfigObject {
  return Object.fromEntries(
    Object.entries(asObject(rules)).map(([name, value]) => {
      // Unlike in ESLint, a severity alone drops the options that the files had.
      const [level, first = {}, ...rest] = asList(value);
      const rule = name.replace(/^.*\/(?=no-restricted-imports$)/, "");
      return [rule, [level === "deny" ? "error" : level, first, ...rest]];
    }),
  );
}
