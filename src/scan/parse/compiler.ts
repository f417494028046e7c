import { createRequire } from "node:module";
import type ts from "typescript";

let loaded: typeof ts | undefined;

/** The TypeScript compiler. It loads on first use, because a run from the cache never needs it. */
export function compiler(): typeof ts {
  return (loaded ??= createRequire(import.meta.url)("typescript") as typeof ts);
}
