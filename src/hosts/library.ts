import type { ImportGraph } from "../graph/types.js";
import { type JsonReport, toJsonReport } from "../formats/json-report.js";
import { UserError } from "../base/diagnostic.js";
import { fields } from "../config/fields/fields.js";
import { readConfiguration } from "../config/read-configuration.js";
import { Contract } from "../contracts/kit/contract.js";
import { checkProject, openSession } from "../engine/workspace.js";

export { Contract, fields, readConfiguration };

export interface LintOptions {
  /** Where to look for the configuration. By default the current folder. */
  readonly cwd?: string;
  readonly config?: string;
  /** Ids. By default every contract is checked. */
  readonly contracts?: readonly string[];
}

export interface BuildGraphOptions {
  readonly cwd?: string;
  /** In place of those of the configuration, if there is one. */
  readonly rootPackages?: readonly string[];
}

/** Checks the contracts and prints nothing. It rejects wherever the command would exit with 2. */
export async function lintImports({ cwd, config, contracts }: LintOptions = {}): Promise<JsonReport> {
  const library = (): Promise<object> =>
    Promise.resolve({ buildGraph, Contract, fields, lintImports, readConfiguration });
  const { report } = await checkProject({ cwd, config, contracts, library, listsLastImports: true });
  if (report.errors.length > 0) throw new UserError(report.errors);
  return toJsonReport(report);
}

export async function buildGraph({ cwd, rootPackages }: BuildGraphOptions = {}): Promise<ImportGraph> {
  const { scan, project, configuration } = await openSession({ cwd, rootPackages });
  if (configuration) scan.saveCache();
  const { withAnySpelling } = await import("../engine/plugins/any-spelling.js");
  return withAnySpelling(project.unfilteredGraph, project);
}
