import type { BaselineMode } from "../../../engine/baseline/settle.js";
import type { FormatName } from "../../../formats/formats.js";
import type { ProjectFlags } from "../project-flags.js";
import { isStandardOutput } from "../streams.js";

export interface LintFlags extends ProjectFlags {
  readonly contract?: readonly string[];
  readonly format: FormatName;
  readonly output?: string;
  readonly baseline: boolean;
  readonly fix?: boolean;
  readonly updateBaseline?: boolean;
  readonly pruneBaseline?: boolean;
  readonly staged?: boolean;
  readonly since?: string;
  readonly watch?: boolean;
  readonly quiet?: boolean;
  readonly logo: boolean;
  readonly showTimings?: boolean;
}

/** Whether standard output gets the text report. If not, it gets another format and must hold nothing else. */
export function printsText({ format, output }: LintFlags): boolean {
  return format === "text" || !isStandardOutput(output);
}

export function baselineMode({ updateBaseline, pruneBaseline, baseline }: LintFlags): BaselineMode {
  if (updateBaseline) return "update";
  if (pruneBaseline) return "prune";
  return baseline ? "use" : "ignore";
}
