import { addPlan, openExisting } from "../../draft/add.js";
import { checkExisting } from "../../draft/existing-files.js";
import { writePlan, type Written } from "../../draft/plan.js";
import { translateFile } from "../../translate/translate.js";
import type { InitOptions } from "./init.js";

/** Writes a configuration with the boundary rules of another tool. It runs that tool's file, if it is a script. */
export async function initFrom(file: string, { cwd, force, add, onProgress }: InitOptions): Promise<Written> {
  const existing = add ? await openExisting({ cwd, onProgress }) : undefined;
  if (!existing) checkExisting(cwd, force);
  const { plan, roots } = await translateFile(file, { cwd, onProgress }, existing);
  return existing ? addPlan(existing, plan, roots) : writePlan(plan, roots);
}
