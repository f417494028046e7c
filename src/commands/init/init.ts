// `init` writes a first configuration. `src/infer` proposes the contracts, and `src/draft` checks and writes them.
// `init-from.ts` does the same with the contracts that `src/translate` makes of the rules of another tool.
import path from "node:path";
import { readTextOrEmpty } from "../../fs/file-system.js";
import { type Snapshot, Workspace } from "../../engine/workspace.js";
import type { ProjectOptions } from "../../engine/setup.js";
import type { Choices } from "../../infer/choices.js";
import { type DraftOptions, inOneLineIfShort, renderDraft, renderSection } from "../../draft/draft.js";
import { addPlan, type Existing, openExisting } from "../../draft/add.js";
import { checkExisting } from "../../draft/existing-files.js";
import { pointToOtherRules } from "../../translate/rule-files.js";
import { checkDraft, parseDraft, type Plan, writePlan, type Written } from "../../draft/plan.js";
import { propose } from "../../infer/proposal.js";
import { findRoots, noteOnUnscanned, type Roots } from "../../infer/roots.js";
import { topModules } from "../../infer/structure/stacks.js";
import { Codebase } from "../../infer/codebase.js";

export interface InitOptions extends Pick<ProjectOptions, "onProgress"> {
  readonly cwd: string;
  readonly force: boolean;
  readonly add?: boolean | undefined;
}

/** Scans a project once, and then plans as often as the user changes their mind. Only `write` writes. */
export class Init {
  private constructor(
    private readonly session: Snapshot,
    private readonly roots: Roots,
    private readonly settings: DraftOptions,
    private readonly codebase: Codebase,
    private readonly existing: Existing | undefined,
  ) {}

  static async open({ cwd, force, add, onProgress }: InitOptions): Promise<Init> {
    const existing = add ? await openExisting({ cwd, onProgress }) : undefined;
    if (!existing) checkExisting(cwd, force);
    const roots = findRoots(cwd);
    const { rootPackages, exclude } = roots;
    const settings = {
      [rootPackages.length > 1 ? "root_packages" : "root_package"]: inOneLineIfShort(rootPackages),
      exclude: [...new Set([...exclude, ...(existing?.session.settings.exclude ?? [])])],
    };
    const config = parseDraft(renderSection("importlinter", [], settings), cwd);
    const session = await new Workspace({ cwd, config, onProgress }).session();
    const textOf = (file: string): string => readTextOrEmpty(session.files, path.join(cwd, file));
    return new Init(
      session,
      roots,
      settings,
      new Codebase(session.scan, session.project, roots, textOf),
      existing,
    );
  }

  /** The modules that the user may leave out or mark as utilities. */
  get modules(): { name: string; files: number }[] {
    return topModules(this.codebase).map((name) => ({ name, files: this.codebase.sizeOf(name) }));
  }

  /** `dropped` has the ids of the contracts to leave out. */
  async plan(choices: Choices, dropped: readonly string[] = []): Promise<Plan> {
    const { session, settings, codebase } = this;
    const proposal = propose(codebase, choices);
    const contracts = proposal.contracts.filter(({ id }) => !dropped.includes(id));
    const text = renderDraft({ settings, tests: codebase.tests.groups, contracts });
    const notes = [...proposal.notes, ...noteOnUnscanned(this.roots, session.scan.files)];
    return { contracts, notes, ...(await checkDraft(session, text)) };
  }

  write(plan: Plan): Promise<Written> {
    const { existing, roots } = this;
    const noted = {
      ...plan,
      notes: [...plan.notes, ...pointToOtherRules(plan.session, existing?.text ?? "")],
    };
    return existing ? addPlan(existing, noted, roots.rootPackages) : writePlan(noted, roots.rootPackages);
  }
}
