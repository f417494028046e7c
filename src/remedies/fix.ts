// The `remedies` folder goes from violations to edits that are proven to mend them. This file is `--fix`, which runs
// `round.ts` until nothing changes, and `quick-fixes.ts` serves the editor and ESLint. Both find the imports to rewrite
// with `suspects.ts`, get the edits from `rewrites.ts`, and try them in memory with `trial.ts`.
import { compareText } from "../base/collections.js";
import type { Diagnostic } from "../base/diagnostic.js";
import type { EditedProject } from "../edits/edited-project.js";
import type { Check, CheckOptions } from "../engine/check/check.js";
import type { Rewrite } from "./rewrites.js";
import { Round } from "./round.js";

/** Every round mends something, so this only guards against a custom contract that changes its mind. */
const MAX_ROUNDS = 50;

export interface FixOptions extends Pick<CheckOptions, "contracts" | "paths" | "onlyKnownMoves"> {
  readonly baseline?: "use" | "ignore" | undefined;
  /** Takes more violations out of each check, as `--since` does. */
  readonly narrow?: ((check: Check) => Promise<Check>) | undefined;
}

export interface FixResult {
  /** The project with the fixes applied in memory. It is the same object if nothing could be mended. */
  readonly project: EditedProject;
  readonly rewrites: readonly Rewrite[];
  /** Why imports that have a remedy were left alone. Their places are those in the fixed project. */
  readonly refusals: readonly Diagnostic[];
}

/** Rewrites the imports behind what a check reports. It writes nothing, and a call on its result changes nothing. */
export async function fixImports(
  start: EditedProject,
  { narrow, ...options }: FixOptions = {},
): Promise<FixResult> {
  let project = start;
  let rewrites: readonly Rewrite[] = [];
  for (let count = 1; ; count++) {
    const check = await project.workspace.check({ ...options, onOutput: () => undefined });
    const round = new Round(project, (await narrow?.(check)) ?? check);
    const result = await round.run();
    if (!result || count === MAX_ROUNDS) {
      const refusals = [...round.refusals.values()].sort(
        (a, b) => compareText(a.file ?? "", b.file ?? "") || (a.line ?? 0) - (b.line ?? 0),
      );
      return { project, rewrites, refusals };
    }
    project = result.project;
    rewrites = [...rewrites, ...result.rewrites];
  }
}
