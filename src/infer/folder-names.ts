/** What the usual names of folders say about them. */

export const BUILD_OUTPUT =
  /^(?:dist|build|out|coverage|storybook-static|target|te?mp)(?:[-_.](?:es\w*|cjs|umd|types|ssr))?$/;
export const VENDORED =
  /^_?(?:vendors?|vendored|third[-_]?party|bower_components|jspm_packages|web_modules)$/i;
export const SAMPLES =
  /^(?:examples?|samples?|demos?|playgrounds?|sandbox(?:es)?|(?:__)?fixtures(?:__)?|benchmarks?)$/i;
/** At the top of a package, these hold code that is not part of the product. */
export const AUXILIARY = /^(?:\..*|(?:dev-)?docs?|website|public|static|assets|scripts|patches|flow-typed)$/;

export const SURELY_TESTS = ["__tests__", "__mocks__"];
/** These hold tests, unless the product is about tests. */
export const LIKELY_TESTS = [
  "test",
  "tests",
  "__test__",
  "spec",
  "specs",
  "testing",
  "test-utils",
  "test-helpers",
  "e2e",
  "cypress",
  "mocks",
  "__fixtures__",
  "fixtures",
  "stories",
  "__stories__",
];

/** The children of these folders should not import each other. */
export const HOLDS_DOMAINS =
  /^(?:features|modules|plugins|apps|domains|(?:bounded-?)?contexts|integrations|extensions|adapters|connectors|slices)$/i;
/** The children of these folders may import each other, even if they do not yet. */
export const HOLDS_HELPERS =
  /^(?:components?|ui|utils?|utilities|helpers?|hooks|libs?|types|typings|styles|assets|icons|fonts|locales|i18n|shared|common|core|config|models|constants)$/i;
/** The name of the domain that all other domains may import. */
export const SHARED = /^[_@]?(?:shared?|common|core|kernel|shared-?kernel)$/i;
/** Any package may have such a folder, and a barrel mostly exports them all, so they order nothing across packages. */
export const SORTS_FILES =
  /^(?:components?|hooks|composables|utils?|helpers?|libs?|types|typings|styles|assets|icons|locales|i18n|config|constants|src)$/i;

/** Kinds that may also be the prefix of a name, as in `feature-cart`. Like all kinds, they are in the singular. */
export const KIND_PREFIXES = ["feature", "feat", "ui", "data", "util", "domain"];

/** The order that the usual kinds are meant to have, from high to low. */
const KINDS_BY_RANK = [
  "app e2e",
  "shell page",
  "feature feat infrastructure infra adapter presentation controller",
  "ui data data-access state application use-case usecase command query",
  "domain core",
  "shared common util",
  "type",
].map((line) => line.split(" "));
/** Any kind may import the kinds of this rank and below. */
const FOUNDATION = 4;

/** Words for where code runs. Code for the browser and code for the server should not import each other. */
const SIDES = [
  ["browser", "client", "frontend", "web", "react", "renderer", "dom"],
  ["node", "server", "backend", "main"],
];

/** The kind that a folder's name, a word of it or a tag stands for. */
export function kindNamed(name: string): string {
  return name
    .toLowerCase()
    .replace(/(?<=..)ies$/, "y")
    .replace(/(?<=..[^su])s$/, "");
}

export function isUsualKind(kind: string): boolean {
  return hasRank(kind) || ["api", "model", "service"].includes(kind) || isSide(kind);
}

export function isSide(kind: string): boolean {
  return sideOf(kind) >= 0;
}

export function hasRank(kind: string): boolean {
  return rankOf(kind) >= 0;
}

export function isUsuallyAbove(upper: string, lower: string): boolean {
  const [above, below] = [rankOf(upper), rankOf(lower)];
  // An adapter is above what it serves, and beside the UI.
  if (/^(?:infra|adapter)/.test(upper) && /^(?:ui|data|state)/.test(lower)) return false;
  if (above < 0) return below >= FOUNDATION;
  return below < 0 ? above === 0 : above < below;
}

export function areOppositeSides(a: string, b: string): boolean {
  return sideOf(a) >= 0 && sideOf(b) >= 0 && sideOf(a) !== sideOf(b);
}

function rankOf(kind: string): number {
  return KINDS_BY_RANK.findIndex((kinds) => kinds.includes(kind));
}

function sideOf(kind: string): number {
  const words = kind.split("-");
  return SIDES.findIndex((side) => side.some((word) => words.includes(word)));
}

export function isTestFolder(name: string): boolean {
  return SURELY_TESTS.includes(name) || LIKELY_TESTS.includes(name);
}
