import path from "node:path";
import { escapeRegex } from "../../base/text-search.js";
import { isWithin } from "../../graph/hierarchy.js";
import { forbid } from "../kit/checks.js";
import { outline, setOf, without } from "../kit/file-sets.js";
import { matches, widest, withAlternatives, withStars } from "../kit/globs.js";
import type { Kinds } from "../kit/verdicts/kinds.js";
import { globsOf, readingsOf } from "../kit/regex-globs.js";
import {
  differing,
  type Heading,
  notTranslated,
  type Origin,
  together,
  type Translated,
  type Translation,
} from "../kit/translation.js";
import { type Fields, textOf } from "../kit/values.js";
import type { Modules } from "./modules.js";

interface Context {
  readonly config: Fields;
  readonly origin: Origin;
  readonly modules: Modules;
  readonly kinds: Kinds;
  readonly heading: (id: string, name: string) => Heading;
}

/** A module with a barrel shows only that. One without hides `internal`, if such modules are switched on, and else all. */
export function translateEncapsulation(context: Context): Translation {
  const { config, modules } = context;
  const pattern = config.encapsulationPattern ?? config.encapsulatedFolderNameForBarrelLess ?? "internal";
  const hidden =
    pattern instanceof RegExp ? pattern : new RegExp(`^${escapeRegex(textOf(pattern) ?? "internal")}`);
  const isBarrelLess = config.enableBarrelLess === true;
  const isRootHidden = config.excludeRoot !== true && (!isBarrelLess || hidden.test("src/app/a.ts"));
  return together([
    { contracts: [...barrels(context), ...(isRootHidden ? root(context) : [])], notes: [] },
    ...(isBarrelLess && modules.patterns.length > 0
      ? [internals(context, hidden, pattern instanceof RegExp ? String(pattern) : textOf(pattern))]
      : []),
  ]);
}

function barrels({ origin, modules, heading }: Context): Translated[] {
  const { barrelName } = modules;
  // A plain name would take `index.tsx` too, which is no barrel to Sheriff.
  const extensions = new Set(origin.files.map((file) => path.posix.extname(file)));
  const lookalikes = [".ts", ".tsx", ".js", ".jsx"].filter(
    (each) => extensions.has(each) && !barrelName.endsWith(each),
  );
  const tops = outline(modules.sources).flatMap((glob) => [
    `folder:${glob === "**" ? "./**" : glob}`,
    ...(modules.barrels.has(glob.slice(0, -3)) ? [glob.slice(0, -3)] : []),
  ]);
  const nested = modules.bareInBarrels();
  const open = [...nested.values()].flat().map((folder) => {
    const glob = withStars(modules.patternOf(folder)?.glob ?? folder);
    return `${[...modules.barrels].some((barrel) => matches(glob, barrel)) ? folder : glob}/**`;
  });
  const name = `A folder that has ${barrelName} is imported through it`;
  const doors: Translated = {
    ...differing(
      heading("barrels", name),
      ...(open.length > 0
        ? ["It lists the modules that lie in such a folder today, and have no barrel."]
        : []),
    ),
    type: "interface",
    importers: modules.sources,
    isDerived: true,
    options: (speller) => ({
      modules: [...tops, ...speller.exceptions(widest(open))],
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
      ...heading(
        `inside-${path.posix.basename(barrel)}`,
        `The modules in ${barrel} import it through ${barrelName}`,
      ),
      ...forbid(setOf(...inner.map((folder) => `${folder}/**`)), own),
    };
  });
  return [doors, ...fromInside];
}

function root({ kinds, modules, heading }: Context): Translated[] {
  return kinds.all
    .filter(({ glob }) => glob === "**")
    .map((kind) => ({
      ...heading("root", "Modules do not import the files outside all modules"),
      type: "protected",
      importers: modules.sources,
      options(speller) {
        const files = speller.items(kinds.filesOf(kind), "targets");
        return { protected_modules: files, allowed_importers: files };
      },
    }));
}

function internals({ modules, heading }: Context, hidden: RegExp, shown = "internal"): Translation {
  const { all, isExact } = readingsOf(hidden.source);
  if (!isExact || all.some(({ unless }) => unless.length > 0))
    return notTranslated("encapsulationPattern", `no wildcard says ${shown}`);
  const contract: Translated = {
    ...heading("internals", `Only its own module imports ${shown}`),
    type: "interface",
    importers: modules.sources,
    isDerived: true,
    options: (speller) => ({
      modules: speller.list(
        setOf(...new Set(modules.patterns.map(({ glob }) => `${withStars(glob)}/**`))),
        "sources",
      ),
      entry_points: ["**", "index", ...all.flatMap(({ text }) => globsOf(text)).map((glob) => `!${glob}`)],
      nearest_entry_point: "true",
    }),
  };
  return { contracts: [contract], notes: [] };
}
