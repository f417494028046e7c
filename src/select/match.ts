import type { ModuleSet } from "../graph/types.js";

/** One thing that an expression selects. */
export interface Match {
  /** What reports call it. */
  readonly name: string;
  /** One module, the scripts that share a name, or the files of a group. */
  readonly modules: readonly string[];
  /** Whether the modules are meant without their descendants. */
  readonly alone: boolean;
  /** All that is in it, where that is not simply its descendants. */
  readonly contents?: ReadonlySet<string>;
  readonly accepts?: ModuleSet["accepts"];
}

export function wholeModule(name: string): Match {
  return { name, modules: [name], alone: false };
}
