/** What the usual names of folders say about them. */

export const BUILD_OUTPUT =
  /^(?:dist|build|out|coverage|storybook-static|target|te?mp)(?:[-_.](?:es\w*|cjs|umd|types|ssr))?$/;
export const VENDORED =
  /^_?(?:vendors?|vendored|third[-_]?party|bower_components|jspm_packages|web_modules)$/i;
export const SAMPLES =
  /^(?:examples?|samples?|demos?|playgrounds?|sandbox(?:es)?|(?:__)?fixtures(?:__)?|benchmarks?)$/i;
/** At the top of a package: code, but not the product's. */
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

/** Their children are meant to stay apart. */
export const SLICED =
  /^(?:features|modules|plugins|apps|domains|contexts|integrations|extensions|adapters|connectors|slices)$/;
/** Their children are meant to build on each other, even if they do not yet. */
export const TOOLBOX =
  /^(?:components?|ui|utils?|utilities|helpers?|hooks|libs?|types|typings|styles|assets|icons|fonts|locales|i18n|shared|common|core|config|models|constants)$/i;

export function isTestFolder(name: string): boolean {
  return SURELY_TESTS.includes(name) || LIKELY_TESTS.includes(name);
}
