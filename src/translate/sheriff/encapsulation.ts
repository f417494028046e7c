import path from "node:path";
import { escapeRegex } from "../../base/text-search.js";
import { isWithin } from "../../graph/hierarchy.js";
import { forbid } from "../kit/contract-bodies.js";
import { boundingGlobs, setOf, without } from "../kit/file-sets.js";
import { matches, withoutCoveredGlobs, withAlternatives, withStars } from "../kit/globs.js";
import type { Kinds } from "../kit/verdicts/kinds.js";
import { globsOf, expandRegex } from "../kit/regex-globs.js";
import {
  withDifferences,
  type RuleInfo,
  notTranslated,
  type Origin,
  mergeTranslations,
  type TranslatedContract,
  type Translation,
} from "../kit/translation.js";
import { type ConfigObject, asString } from "../kit/values.js";
import type { SheriffModules } from "./modules.js";

interface SheriffContext {
  readonly config: ConfigObject;
  readonly origin: Origin;
  readonly modules: SheriffModules;
  readonly kinds: Kinds;
  readonly info: (id: string, name: string) => RuleInfo;
}

/**
 * A module with a barrel exposes only that file. With `enableBarrelLess`, a module without one exposes all but
 * `internal`.
 */
export function translateEncapsulation(context: SheriffContext): Translation {
  const { config, modules } = context;
  const pattern = config.encapsulationPattern ?? config.encapsulatedFolderNameForBarrelLess ?? "internal";
  const hidden =
    pattern instanceof RegExp ? pattern : new RegExp(`^${escapeRegex(asString(pattern) ?? "internal")}`);
  const isBarrelLess = config.enableBarrelLess === true;
  const isRootHidden = config.excludeRoot !== true && (!isBarrelLess || hidden.test("src/app/a.ts"));
  return mergeTranslations([
    { contracts: [...barrels(context), ...(isRootHidden ? root(context) : [])], notes: [] },
    ...(isBarrelLess && modules.patterns.length > 0
      ? [internals(context, hidden, pattern instanceof RegExp ? String(pattern) : asString(pattern))]
      : []),
  ]);
}

function barrels({ origin, modules, info }: SheriffContext): TranslatedContract[] {
  const { barrelName } = modules;
  // The name without its extension would also match `index.tsx`, which Sheriff does not treat as a barrel.
  const extensions = new Set(origin.files.map((file) => path.posix.extname(file)));
  const lookalikes = [".ts", ".tsx", ".js", ".jsx"].filter(
    (each) => extensions.has(each) && !barrelName.endsWith(each),
  );
  const tops = boundingGlobs(modules.sources).flatMap((glob) => [
    `folder:${glob === "**" ? "./**" : glob}`,
    ...(modules.barrels.has(glob.slice(0, -3)) ? [glob.slice(0, -3)] : []),
  ]);
  const nested = modules.bareInBarrels();
  const open = [...nested.values()].flat().map((folder) => {
    const glob = withStars(modules.patternOf(folder)?.glob ?? folder);
    return `${[...modules.barrels].some((barrel) => matches(glob, barrel)) ? folder : glob}/**`;
  });
  const name = `A folder that has ${barrelName} is imported through it`;
  const doors: TranslatedContract = {
    ...withDifferences(
      info("barrels", name),
      ...(open.length > 0
        ? ["It lists the modules that lie in such a folder today, and have no barrel."]
        : []),
    ),
    type: "interface",
    importers: modules.sources,
    isDerived: true,
    options: (writer) => ({
      modules: [...tops, ...writer.exceptions(withoutCoveredGlobs(open))],
      entry_points: [
        barrelName,
        ...withAlternatives(lookalikes.map((each) => `*${each}`)).map((glob) => `!${glob}`),
      ],
      nearest_entry_point: "true",
    }),
  };
  const fromInside = Array.from(nested, ([barrel, inner]) => {
    const others = modules.today
      .filter((folder) => folder !== barrel && isWithin(folder, barrel))
      .map((folder) => `${folder}/**`);
    const own = without(setOf(`${barrel}/**`), setOf(`${barrel}/${barrelName}`, ...others));
    return {
      ...info(
        `inside-${path.posix.basename(barrel)}`,
        `The modules in ${barrel} import it through ${barrelName}`,
      ),
      ...forbid(setOf(...inner.map((folder) => `${folder}/**`)), own),
    };
  });
  return [doors, ...fromInside];
}

function root({ kinds, modules, info }: SheriffContext): TranslatedContract[] {
  return kinds.all
    .filter(({ glob }) => glob === "**")
    .map((kind) => ({
      ...info("root", "Modules do not import the files outside all modules"),
      type: "protected",
      importers: modules.sources,
      options(writer) {
        const files = writer.items(kinds.filesOf(kind), "targets");
        return { protected_modules: files, allowed_importers: files };
      },
    }));
}

function internals({ modules, info }: SheriffContext, hidden: RegExp, shown = "internal"): Translation {
  const { all, isExact } = expandRegex(hidden.source);
  if (!isExact || all.some(({ unless }) => unless.length > 0))
    return notTranslated("encapsulationPattern", `no wildcard says ${shown}`);
  const contract: TranslatedContract = {
    ...info("internals", `Only its own module imports ${shown}`),
    type: "interface",
    importers: modules.sources,
    isDerived: true,
    options: (writer) => ({
      modules: writer.list(
        setOf(...new Set(modules.patterns.map(({ glob }) => `${withStars(glob)}/**`))),
        "sources",
      ),
      entry_points: ["**", "index", ...all.flatMap(({ text }) => globsOf(text)).map((glob) => `!${glob}`)],
      nearest_entry_point: "true",
    }),
  };
  return { contracts: [contract], notes: [] };
}
