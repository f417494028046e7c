import { UserError } from "../base/diagnostic.js";
import type { RawSection } from "./raw-configuration.js";
import { findConfiguration, loadConfiguration } from "./load.js";

type PlainOptions = Record<string, string | string[]>;

export interface PlainConfiguration {
  readonly sessionOptions: PlainOptions;
  readonly contractsOptions: PlainOptions[];
}

/**
 * A configuration's options as they are written, unchecked: a value of several lines is a list,
 * and any other is a string. Without a file, it is looked for as `lint-imports` does.
 */
export function readConfiguration(file?: string): PlainConfiguration {
  const cwd = process.cwd();
  const configuration = file === undefined ? findConfiguration(cwd) : loadConfiguration(file, cwd);
  if (!configuration) {
    throw new UserError({
      code: "no-configuration",
      message: "Could not find a configuration. Write a .importlinter with 'import-linter init'.",
    });
  }
  if (configuration.problems.length > 0) throw new UserError(configuration.problems);
  return {
    sessionOptions: sessionOptionsOf(configuration.session),
    contractsOptions: configuration.contracts.map((section) => ({
      ...plainOptions(section),
      id: section.id,
    })),
  };
}

export function sessionOptionsOf(section: RawSection): PlainOptions {
  const options = plainOptions(section);
  // Python's import-linter always gives the roots as a list, under this name.
  const { root_package: root, root_packages: roots } = options;
  if (root !== undefined && roots === undefined) options.root_packages = [root].flat();
  return options;
}

function plainOptions({ options }: RawSection): PlainOptions {
  return Object.fromEntries(
    Array.from(options, ([key, { lines, isList }]) => {
      const texts = lines.map(({ text }) => text);
      return [key, isList ? texts.filter((text) => text !== "") : (texts[0] ?? "")];
    }),
  );
}
