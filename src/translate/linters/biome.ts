import path from "node:path";
import { type FileSet, intersect, union, without } from "../kit/file-sets.js";
import type { Loader } from "../kit/loader.js";
import { asList, asObject, asString, asStrings, type ConfigObject, isObject } from "../kit/values.js";
import { globIn, inOrder, type LinterConfig, withContents } from "./blocks.js";

/** The group of each rule about imports. Version 1 has them in `nursery`. */
const GROUPS = {
  noRestrictedImports: "style",
  noImportCycles: "suspicious",
  noUndeclaredDependencies: "correctness",
};

/** Reads version 1 or 2. `top` is the file that `"extends": "//"` means. */
export async function readBiome(
  file: string,
  folder: string,
  loader: Loader,
  top = file,
): Promise<LinterConfig> {
  const extendsTop = asObject(await loader.load(file)).extends === "//" && top !== file;
  const configs = [
    ...(extendsTop ? await loader.loadWithBases(top) : []),
    ...(await loader.loadWithBases(file)),
  ];
  const all = globIn(folder, "**");

  /** In version 2, a `!` pattern takes a folder's contents out, except in an override. */
  const selectedBy = (sections: readonly ConfigObject[], isOverride = false): FileSet => {
    const listed = (key: string): string[] => sections.flatMap((section) => asStrings(section[key]));
    const anywhere = (key: string): FileSet =>
      union(
        ...listed(key).map((each) =>
          withContents(folder, path.posix.join(each.startsWith("./") ? "." : "**", each)),
        ),
      );
    const includes = listed("includes").map((each) => each.replace(/^!!/, "!"));
    const filesOf = (each: string): FileSet =>
      includes.includes(`!${each}`) && !isOverride ? withContents(folder, each) : globIn(folder, each);
    const included =
      includes.length > 0
        ? inOrder(includes, filesOf)
        : listed("include").length > 0
          ? anywhere("include")
          : all;
    return without(included, anywhere("ignore"));
  };
  const linted = intersect(
    selectedBy(configs.map(({ files }) => asObject(files))),
    selectedBy(configs.map(({ linter }) => asObject(linter))),
  );

  // An extending file replaces `paths` and `patterns` each by itself, while an override replaces both.
  let inherited = {};
  const blocks = configs.map((config) => {
    const rules = rulesOf(config);
    const [level, options] = asList(rules.noRestrictedImports);
    if (options === undefined) return { files: all, rules };
    inherited = { ...inherited, ...asObject(options) };
    return { files: all, rules: { ...rules, noRestrictedImports: [level, inherited] } };
  });
  const overrides = configs
    .flatMap((config) => asList(config.overrides).map(asObject))
    .map((override) => ({ files: selectedBy([override], true), rules: rulesOf(override) }));
  return { blocks: [...blocks, ...overrides], ignored: without(all, linted), isRoot: true };
}

/** A level as a string keeps the options that the files had. An object replaces them, even if it has none. */
function rulesOf(config: ConfigObject): ConfigObject {
  const { enabled, rules } = asObject(config.linter);
  const severityOf = (level: unknown): unknown => (level === "on" || level === "info" ? "warn" : level);
  return Object.fromEntries(
    Object.entries(GROUPS).map(([name, key]) => {
      const { [key]: group, nursery } = asObject(rules);
      const value =
        enabled === false ? "off" : (asString(group) ?? asObject(group)[name] ?? asObject(nursery)[name]);
      return [name, isObject(value) ? [severityOf(value.level), value.options ?? {}] : severityOf(value)];
    }),
  );
}
