import { createRequire } from "node:module";
import type ts from "typescript";

let loaded: typeof ts | undefined;

/** The TypeScript compiler. It takes longer to load than most checks take to run, so it loads on first use. */
export function compiler(): typeof ts {
  return (loaded ??= createRequire(import.meta.url)("typescript") as typeof ts);
}
