import path from "node:path";
import { parseConfiguration } from "../../config/load.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import type { Report } from "../../base/report.js";
import type { Scan } from "../../scan/scan.js";
import { baselineLocation } from "../../engine/baseline/settle.js";
import { checkSession } from "../../engine/check/check.js";
import { checkIgnoreComments } from "../../engine/views/ignore-comments.js";
import { scanSetup, type Session } from "../../engine/session.js";
import { openSession } from "../../engine/workspace.js";
import { type ProjectOptions, readSetup } from "../../engine/setup.js";
import type { Choices } from "./choices.js";
import { type DraftOptions, inOneLineIfShort, type Proposal, renderDraft } from "./draft.js";
import { checkExisting, CONFIGURATION_FILE, writeConfiguration } from "./existing-files.js";
import { propose } from "./proposal.js";
import { findRoots } from "./roots.js";
import { topModules } from "./stacks.js";
import { Survey } from "./survey.js";

export interface InitOptions extends Pick<ProjectOptions, "onProgress"> {
  readonly cwd: string;
  readonly force: boolean;
}

/** A proposal as a file, and what a check of it would say with no baseline. */
export interface Plan extends Proposal {
  readonly text: string;
  readonly report: Report;
  readonly session: Session;
}

export interface Written {
  readonly file: string;
  readonly roots: readonly string[];
  readonly report: Report;
  /** Undefined if no import goes against the contracts. */
  readonly baselineFile: string | undefined;
  readonly notes: readonly string[];
}

/** Scans a project once, and then plans as often as the user changes their mind. Only `write` writes. */
export class Init {
  private constructor(
    private readonly root: string,
    private readonly roots: readonly string[],
    private readonly settings: DraftOptions,
    private readonly survey: Survey,
  ) {}

  static async open({ cwd, force, onProgress }: InitOptions): Promise<Init> {
    checkExisting(cwd, force);
    const { rootPackages, exclude, parts } = findRoots(cwd);
    const settings = {
      [rootPackages.length > 1 ? "root_packages" : "root_package"]: inOneLineIfShort(rootPackages),
      exclude,
    };
    const config = parseConfiguration(
      renderDraft({ settings, tests: [], contracts: [] }),
      path.join(cwd, CONFIGURATION_FILE),
      cwd,
    );
    const { scan, project } = await openSession({ cwd, config, onProgress });
    return new Init(cwd, rootPackages, settings, new Survey(scan, project, parts));
  }

  /** The modules that the user may leave out or mark as utilities. */
  get modules(): { name: string; files: number }[] {
    return topModules(this.survey).map((name) => ({ name, files: this.survey.sizeOf(name) }));
  }

  /** `dropped` has ids of contracts. */
  async plan(choices: Choices, dropped: readonly string[] = []): Promise<Plan> {
    const { root: cwd, settings, survey } = this;
    const proposal = propose(survey, choices);
    const contracts = proposal.contracts.filter(({ id }) => !dropped.includes(id));
    const text = renderDraft({ settings, tests: survey.tests.pattern, contracts });
    const config = parseConfiguration(text, path.join(cwd, CONFIGURATION_FILE), cwd);
    const whole = await scanSetup(readSetup({ cwd, config }), survey.scan);
    // Comments that name the contracts of an earlier configuration are the user's to change, and no reason to stop.
    const stale = checkIgnoreComments(whole).problems;
    const session = {
      ...whole,
      scan: withoutComments(whole.scan, stale),
      warnings: [...whole.warnings, ...stale],
    };
    const { report } = await checkSession(session, { baseline: "ignore" });
    return { ...proposal, contracts, text, report, session };
  }

  async write({ text, report, session, notes }: Plan): Promise<Written> {
    const baselineFile = baselineLocation(session).file;
    const fileNotes = writeConfiguration(this.root, text, baselineFile);
    const isKept = report.contracts.every(({ kept }) => kept);
    const settled = isKept ? report : (await checkSession(session, { baseline: "update" })).report;
    session.scan.saveCache();
    return {
      file: CONFIGURATION_FILE,
      roots: this.roots,
      report: settled,
      baselineFile: isKept ? undefined : baselineFile,
      notes: [...notes, ...fileNotes],
    };
  }
}

function withoutComments(scan: Scan, places: readonly Diagnostic[]): Scan {
  const kept = [...scan.ignoreComments].map(
    ([file, comments]) =>
      [
        file,
        comments.filter(({ line }) => !places.some((place) => place.file === file && place.line === line)),
      ] as const,
  );
  return { ...scan, ignoreComments: new Map(kept) };
}
