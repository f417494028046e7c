import type { ModuleSet } from "../graph/types.js";

/** One thing that an expression selects. */
export interface Match {
  /** What reports call it. */
  readonly name: string;
  /** One module, or the files of a group. */
  readonly modules: readonly string[];
  /** Whether the modules are meant without their descendants. */
  readonly alone: boolean;
  readonly accepts?: ModuleSet["accepts"];
}

export function wholeModule(name: string): Match {
  return { name, modules: [name], alone: false };
}
