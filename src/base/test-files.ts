import { once } from "./collections.js";
import { globList } from "./glob-list.js";

/** Globs for the files whose own name says that they are tests. */
export const NAMED_TEST_FILES = ["**/*.{test,spec,e2e,e2e-spec,cy}.*"];

/** Globs for the files that test runners run. */
export const TEST_FILES = [...NAMED_TEST_FILES, "**/__tests__/**", "**/{test,tests}/**"];

/** Globs for what else never ships: mocks, fixtures, stories and benchmarks. */
export const TEST_SUPPORT_FILES = [
  "**/*.{stories,story,bench,test-d}.*",
  "**/{__mocks__,__fixtures__,__snapshots__,e2e,cypress,.storybook}/**",
];

export const TESTS_AND_SUPPORT = [...TEST_FILES, ...TEST_SUPPORT_FILES];

/** The above, and the helpers that a package may also ship for the tests of others. */
const TEST_CODE = [
  ...TESTS_AND_SUPPORT,
  "**/{setupTests,setup-tests,test-setup,test-utils}.*",
  "**/{testing,test-utils}/**",
];

const testCode = once(() => globList(TEST_CODE));

export function isTestCode(file: string): boolean {
  return testCode()(file);
}
