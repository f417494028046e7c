import path from "node:path";
import { isFolder } from "../../fs/file-system.js";
import { type FileSet, setOf } from "../kit/file-sets.js";
import { normalizeGlob } from "../kit/globs.js";
import type { Origin } from "../kit/translation.js";
import { extendsLoop, type Loader, readJson } from "../kit/loader.js";
import { type ConfigObject, asObject, asList, asStrings } from "../kit/values.js";

/** dependency-cruiser's configuration, with all that it extends merged in. */
interface Configuration {
  readonly forbidden: readonly ConfigObject[];
  readonly required: readonly ConfigObject[];
  readonly allowed: readonly ConfigObject[];
  readonly allowedSeverity: unknown;
  readonly options: ConfigObject;
}

const PRESET = /(?:^|\/)dependency-cruiser\/configs\/recommended(?:-(strict|warn-only))?(?:\.c?js)?$/;

export async function readConfiguration(file: string, loader: Loader): Promise<Configuration> {
  return withBases(asObject(await loader.load(file)), [file], loader);
}

/** The folders that a script in `package.json` gives to dependency-cruiser. Its configuration does not name them. */
export function foldersInScripts({ session, folder }: Origin, packageFolder: string): FileSet | undefined {
  const scripts = asStrings(
    Object.values(asObject(readJson(session, `${packageFolder}/package.json`).scripts)),
  );
  const calls = scripts.flatMap(
    (script) => script.match(/(?<=\b(?:depcruise|dependency-cruiser?)(?:\.m?js)? )[^|&;>]*/g) ?? [],
  );
  const checks = calls
    .filter((call) => !/(?:-T|--output-type)[ =](?!err)|--no-config/.test(call))
    .map((call) => call.replace(/["']/g, "").split(/\s+/));
  const folders = checks
    .filter((words) => !words.some((word) => word.includes("*")))
    .flatMap((words) =>
      words.filter((word) => word !== "" && isFolder(session.files, path.join(session.root, folder, word))),
    );
  return folders.length > 0
    ? setOf(...new Set(folders.map((each) => normalizeGlob(`${folder}/${each}/**`))))
    : undefined;
}

async function withBases(
  own: ConfigObject,
  files: readonly string[],
  loader: Loader,
): Promise<Configuration> {
  const file = files.at(-1) ?? "";
  const rulesOf = (key: string): ConfigObject[] => asList(own[key]).map(asObject);
  let merged: Configuration = {
    forbidden: rulesOf("forbidden"),
    required: rulesOf("required"),
    allowed: rulesOf("allowed"),
    allowedSeverity: own.allowedSeverity,
    options: asObject(own.options),
  };
  for (const specifier of asStrings(own.extends)) {
    const preset = PRESET.exec(specifier);
    const loaded = preset
      ? { file: specifier, value: recommended(preset[1]) }
      : await loader.loadExtended(specifier, file);
    if (typeof loaded.value === "function") continue;
    if (files.includes(loaded.file)) throw extendsLoop(file, specifier);
    const base = await withBases(asObject(loaded.value), [...files, loaded.file], loader);
    merged = {
      forbidden: mergeRules(merged.forbidden, base.forbidden),
      required: mergeRules(merged.required, base.required),
      allowed: [...merged.allowed, ...base.allowed],
      allowedSeverity: merged.allowedSeverity ?? base.allowedSeverity,
      options: { ...base.options, ...merged.options },
    };
  }
  return merged;
}

/** A rule takes the keys that it lacks from the base's rule of the same name. */
function mergeRules(own: readonly ConfigObject[], base: readonly ConfigObject[]): ConfigObject[] {
  const namesake = (rule: ConfigObject, among: readonly ConfigObject[]): ConfigObject | undefined =>
    rule.name === undefined ? undefined : among.find(({ name }) => name === rule.name);
  return [
    ...own.map((rule) => ({ ...namesake(rule, base), ...rule })),
    ...base.filter((rule) => !namesake(rule, own)),
  ];
}

/** The rules of dependency-cruiser's own presets, listed here so that it need not be installed. */
function recommended(variant: string | undefined): ConfigObject {
  const rule = (name: string, severity: string, to: ConfigObject, from: ConfigObject = {}): ConfigObject => ({
    name,
    severity: variant === undefined ? severity : variant === "strict" ? "error" : "warn",
    from,
    to,
  });
  const deprecated = ["punycode", "domain", "constants", "sys", "_linklist", "_stream_wrap"];
  return {
    forbidden: [
      rule("no-orphans", "warn", {}, { orphan: true }),
      rule("no-circular", "error", { circular: true }),
      rule("no-deprecated-core", "error", {
        dependencyTypes: ["core"],
        path: deprecated.map((name) => `^${name}$`),
      }),
      rule("no-duplicate-dep-types", "warn", { moreThanOneDependencyType: true }),
      rule("no-non-package-json", "error", { dependencyTypes: ["npm-no-pkg", "npm-unknown"] }),
      rule("not-to-deprecated", "warn", { dependencyTypes: ["deprecated"] }),
      rule("not-to-unresolvable", "error", { couldNotResolve: true }),
    ],
  };
}
