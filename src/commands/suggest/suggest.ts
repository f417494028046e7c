// `import-linter suggest`. The search is in `src/remedies/plan`. This file turns its steps into commands, and `render`
// prints them.
import path from "node:path";
import { groupBy } from "../../base/collections.js";
import { relativeName } from "../../base/native-paths.js";
import { EditedProject } from "../../edits/edited-project.js";
import type { Session } from "../../engine/session.js";
import type { ProjectOptions } from "../../engine/setup.js";
import { Workspace } from "../../engine/workspace.js";
import { makePlan, type Plan, type PlanOptions } from "../../remedies/plan/plan.js";
import type { Action, Step } from "../../remedies/plan/steps.js";
import { projectPathOf } from "../kit/arguments.js";

export interface Suggestions extends Omit<Plan, "steps"> {
  readonly session: Session;
  /** Each command is a program and its arguments, to be run from the current folder. */
  readonly steps: readonly (Omit<Step, "action"> & { readonly command: readonly string[] })[];
  readonly hasBaseline: boolean;
}

/** `paths` are relative to the current folder. Nothing is written but the cache. */
export async function suggest(
  options: ProjectOptions,
  paths: readonly string[],
  onProgress?: PlanOptions["onProgress"],
): Promise<Suggestions> {
  const workspace = new Workspace(options);
  // A plain check finds the faults of the configuration and of the paths.
  await workspace.check({ paths, baseline: "ignore", onOutput: () => undefined });
  const session = await workspace.session();
  const plan = await makePlan(EditedProject.of(session), {
    paths: paths.map((each) => projectPathOf(session, each)),
    onProgress,
  });
  const flags = [
    ...(typeof options.config === "string" ? ["--config", options.config] : []),
    ...(options.exclude ?? []).flatMap((each) => ["--exclude", each]),
  ];
  const steps = plan.steps.map(({ action, ...step }) => ({
    command: [...commandOf(session, action), ...flags],
    ...step,
  }));
  const hasBaseline =
    session.files.kindOf(path.resolve(session.root, session.settings.baseline)) !== undefined;
  return { ...plan, session, steps, hasBaseline };
}

function commandOf({ cwd, root }: Session, action: Action): string[] {
  const fromHere = (name: string): string =>
    relativeName(cwd, path.join(root, name)).replace(/^-/, "./-") + (name.endsWith("/") ? "/" : "");
  if (action.kind === "fix") return ["lint-imports", "--fix", "--no-baseline", ...action.paths.map(fromHere)];
  const files = [...groupBy(action.from, ({ file }) => file)];
  const from = files.map(([file, all]) =>
    [fromHere(file), all.flatMap(({ name }) => name ?? []).join()].filter(Boolean).join("#"),
  );
  return ["import-linter", "move", ...from, fromHere(action.to)];
}
