import path from "node:path";
import { once } from "../../base/collections.js";
import { type Diagnostic, messageOf, UserError } from "../../base/diagnostic.js";
import { relativeName } from "../../base/native-paths.js";
import type { Place, RenderedLine } from "../../base/report.js";
import { aboutOption } from "../../config/raw-configuration.js";
import { placeOfOption, sourceAt } from "../../config/sections.js";
import type { CheckResult, ContractContext, ViolationsResult } from "../../contracts/kit/contract.js";
import type { CompletedSearch } from "../../graph/import-graph.js";
import type { ImportGraph } from "../../graph/types.js";
import { hasUnmatchedLine, splitBySeverity } from "../faults.js";
import type { Session } from "../session.js";
import { Finding } from "./findings.js";
import type { PreparedContract } from "./prepare.js";
import { recordOutput } from "./recorded-output.js";

/** What one contract found, before the baseline and any paths are applied. */
export interface Outcome {
  readonly contract: PreparedContract;
  readonly place: Place;
  /** These two are worked out when they are first read, since a run seldom needs both. */
  readonly violations: readonly Finding[];
  readonly baselineItems: readonly Finding[] | undefined;
  /** The contract returned only `{ kept }`, so nothing is known about where it is broken. */
  readonly isOpaque: boolean;
  /** Its searches for chains, if they were recorded. */
  readonly searches?: readonly CompletedSearch[];
  /** A line of its options selects nothing, so it may have checked less than it is meant to. */
  readonly hasUnmatchedLine: boolean;
  readonly rendered: readonly RenderedLine[] | undefined;
  readonly warnings: readonly (string | Diagnostic)[];
  readonly problems: readonly Diagnostic[];
}

export interface RunOptions {
  readonly verbose?: boolean | undefined;
  /** Receives what a contract prints while it checks. */
  readonly onOutput?: ((lines: readonly RenderedLine[]) => void) | undefined;
}

type RunContext = Pick<Session, "project" | "settings" | "configuration" | "root" | "cwd">;

/** What came of a class's `check()`. */
interface Returned {
  readonly result: CheckResult;
  readonly problems?: readonly Diagnostic[];
  readonly rendered?: readonly RenderedLine[];
}

/** If a custom class fails, this throws a `UserError` that names the contract. */
export async function runContract(
  context: RunContext,
  contract: PreparedContract,
  graph: ImportGraph,
  { verbose = false, onOutput }: RunOptions = {},
): Promise<Outcome> {
  if (contract.file === undefined) return runBuiltIn(context, contract, graph);
  const printed: RenderedLine[] = [];
  const wrapError = (error: unknown): unknown => wrapPluginError(error, contract, context.cwd);
  const run = async (): Promise<Outcome> => {
    const { checkCustom } = await import("../plugins/check-custom.js");
    const checked = await checkCustom(context, contract, graph, recordOutput(printed, verbose));
    const result = asCheckResult(checked.result);
    const rendered: RenderedLine[] = [];
    if (!("violations" in result) && !result.kept)
      await checked.instance.renderBrokenContract?.(
        { metadata: {}, ...result },
        recordOutput(rendered, verbose),
      );
    const outcome = toOutcome(context, contract, graph, { ...checked, result, rendered }, wrapError);
    // Spreading reads the findings, which may run the class's code, while its failures are still caught.
    return { ...outcome };
  };
  try {
    const { runUserCode } = await import("../plugins/user-code.js");
    return await runUserCode(run, wrapError, undefined, `The type '${contract.common.type}'`);
  } catch (error) {
    throw wrapError(error);
  } finally {
    if (printed.length > 0) onOutput?.(printed);
  }
}

/** A built-in contract is synchronous, and prints nothing. */
export function runBuiltIn(context: RunContext, contract: PreparedContract, graph: ImportGraph): Outcome {
  const { id, common, options, contractClass } = contract;
  const given: ContractContext<unknown> = { id, name: common.name, options, project: context.project };
  const result = new contractClass(given as never).check(graph, recordOutput([], false));
  return toOutcome(context, contract, graph, { result: asCheckResult(result) });
}

function toOutcome(
  { project, settings, root, configuration }: RunContext,
  contract: PreparedContract,
  graph: ImportGraph,
  { result, problems = [], rendered = [] }: Returned,
  wrapError?: (error: unknown) => unknown,
): Outcome {
  const { common, section } = contract;
  const fileOf = (source: { path: string } | undefined): string =>
    relativeName(root, (source ?? configuration)?.path ?? root);
  const place = { file: fileOf(section.source), line: section.line, column: 1 };
  const fileAt = (line: number): string => fileOf(sourceAt(section, line));
  const context = { graph, project, contractPlace: place, fileAt, wrapError };

  const isOpaque = !("violations" in result);
  const printed = rendered.map(({ text }) => text).join("\n");
  const found: ViolationsResult = isOpaque
    ? { violations: result.kept ? [] : [{ message: printed.trim() || `${common.name} is broken` }] }
    : result;
  const violations = once(() => Array.from(found.violations, (each) => new Finding(each, context)));
  const baselineItems = once(
    () =>
      found.baselineItems &&
      Array.from(found.baselineItems, (each) => new Finding(each, context, "baseline item")),
  );

  const faults = [...problems, ...(found.problems ?? [])].map((problem) => ({
    code: "invalid-value",
    ...problem,
    message: aboutOption(section, problem.option, problem.message),
    ...placeOfOption(section, problem.option, problem.item),
  }));
  const alerting = common.unmatched_modules_alerting ?? settings.unmatched_modules_alerting;
  const sorted = splitBySeverity(faults, configuration?.file, alerting);
  const ownWarnings = typeof result.warnings === "string" ? [result.warnings] : (result.warnings ?? []);
  return {
    contract,
    place,
    warnings: [...contract.warnings, ...sorted.warnings, ...Array.from(ownWarnings, String)],
    problems: sorted.problems,
    hasUnmatchedLine: contract.hasUnmatchedLine || hasUnmatchedLine(faults),
    get violations() {
      return violations();
    },
    get baselineItems() {
      return baselineItems();
    },
    isOpaque,
    rendered: rendered.length > 0 ? rendered : undefined,
  };
}

/** A result that has neither violations nor `kept` is an error, so that it never counts as kept. */
function asCheckResult(result: unknown): CheckResult {
  const { violations, kept } = Object(result) as { violations?: unknown; kept?: unknown };
  const isList = typeof violations === "object" && violations !== null && Symbol.iterator in violations;
  if (kept === false && Array.isArray(violations) && violations.length === 0) {
    throw new Error("check() returned kept: false with no violations. Return one or the other.");
  }
  if (isList || (typeof kept === "boolean" && !("violations" in (result as object))))
    return result as CheckResult;
  throw new Error("check() must return { violations: [...] } or { kept: true or false }.");
}

/** What a custom class throws is a fault in the user's input, so it is shown as one, with its line if the stack has it. */
function wrapPluginError(
  error: unknown,
  { file = "", common, section }: PreparedContract,
  cwd: string,
): unknown {
  if (error instanceof UserError) return error;
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  const line = /^:(\d+)/.exec(stack.slice(stack.indexOf(file) + file.length))?.[1];
  const where = stack.includes(file) && line !== undefined ? ` at ${path.relative(cwd, file)}:${line}` : "";
  const message = `The contract '${common.name}' failed${where}: ${messageOf(error)}`;
  return new UserError(
    { code: "contract-failed", message, file: section.source?.file, line: section.line },
    { cause: error },
  );
}
