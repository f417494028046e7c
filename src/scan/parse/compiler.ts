import { createRequire } from "node:module";
import type ts from "typescript";
import { UserError } from "../../base/diagnostic.js";

/** In older ones, the syntax tree marks `import type` in another way. */
const OLDEST = { major: 5, minor: 9 };

let loaded: typeof ts | undefined;

/** The TypeScript compiler. It takes longer to load than most checks take to run, so it loads on first use. */
export function compiler(): typeof ts {
  return (loaded ??= load());
}

export function isCompilerLoaded(): boolean {
  return loaded !== undefined;
}

/** A project's `overrides` or `resolutions` can give us any version, and version 7 has no parser to call. */
function load(): typeof ts {
  const require = createRequire(import.meta.url);
  const library = require("typescript") as Partial<typeof ts>;
  const { version = "of an unknown version", createSourceFile } = library;
  const [major = 0, minor = 0] = version.split(".").map(Number);
  if (createSourceFile && (major - OLDEST.major || minor - OLDEST.minor) >= 0) return library as typeof ts;
  throw new UserError({
    code: "unusable-compiler",
    message: `import-linter needs typescript 5.9 or 6, and was given typescript ${version} (${require.resolve("typescript")}). If 'overrides' or 'resolutions' force that on every package, make an exception that gives import-linter typescript ^6.`,
  });
}
