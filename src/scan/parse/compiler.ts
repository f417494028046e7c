import { createRequire } from "node:module";
import type ts from "typescript";
import { UserError } from "../../base/diagnostic.js";

/** An older one cannot parse today's syntax. */
const OLDEST_MAJOR_VERSION = 5;

let loaded: typeof ts | undefined;

/** The TypeScript compiler. It takes longer to load than most checks take to run, so it loads on first use. */
export function compiler(): typeof ts {
  return (loaded ??= load());
}

/** A project's `overrides` or `resolutions` can give us any version, and version 7 has no parser to call. */
function load(): typeof ts {
  const require = createRequire(import.meta.url);
  const library = require("typescript") as Partial<typeof ts>;
  const { version = "of an unknown version", createSourceFile } = library;
  if (createSourceFile && parseInt(version) >= OLDEST_MAJOR_VERSION) return library as typeof ts;
  throw new UserError({
    code: "unusable-compiler",
    message: `import-linter needs typescript 5 or 6, and was given typescript ${version} (${require.resolve("typescript")}). If 'overrides' or 'resolutions' force that on every package, make an exception that gives import-linter typescript ^6.`,
  });
}
