import { once } from "../../base/collections.js";
import { aboutOption } from "../../config/raw-configuration.js";
import { placeOf, sourceAt } from "../../config/sections.js";
import type { ImportGraph } from "../../graph/types.js";
import type { CheckResult, ContractContext } from "../../contracts/kit/contract.js";
import { relativeName } from "../../base/native-paths.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import type { Place, RenderedLine } from "../../base/report.js";
import { splitBySeverity } from "../faults.js";
import type { Session } from "../session.js";
import { wrapPluginError, withPluginErrorsWrapped } from "./plugin-errors.js";
import { type Finding, toFinding, toLazyFinding } from "./findings.js";
import type { PreparedContract } from "./prepare.js";
import { recordOutput } from "./recorded-output.js";

/** What one contract found, before the baseline and any paths are applied. */
export interface Outcome {
  readonly contract: PreparedContract;
  readonly place: Place;
  readonly violations: readonly Finding[];
  readonly baselineItems: readonly Finding[] | undefined;
  /** It returned `{ kept }`, so nothing is known about where it is broken. */
  readonly isOpaque: boolean;
  readonly rendered: readonly RenderedLine[] | undefined;
  readonly warnings: readonly (string | Diagnostic)[];
  readonly problems: readonly Diagnostic[];
}

export interface RunOptions {
  readonly verbose?: boolean | undefined;
  /** Gets what a contract prints while it checks. */
  readonly onOutput?: ((lines: readonly RenderedLine[]) => void) | undefined;
}

/** Throws a `UserError` that names the contract if its class fails. */
export async function runContract(
  session: Session,
  contract: PreparedContract,
  graph: ImportGraph,
  options: RunOptions,
): Promise<Outcome> {
  if (contract.file === undefined) return runBuiltIn(session, contract, graph);
  const printed: RenderedLine[] = [];
  try {
    const { runUserCode } = await import("../plugins/user-code.js");
    return await runUserCode(
      () => runCustom(session, contract, graph, printed, options.verbose ?? false),
      (reason) => wrapPluginError(reason, contract, session),
      undefined,
      `The type '${contract.common.type}'`,
    );
  } catch (error) {
    throw wrapPluginError(error, contract, session);
  } finally {
    if (printed.length > 0) options.onOutput?.(printed);
  }
}

/** It answers at once, and prints nothing. */
export function runBuiltIn(session: Session, contract: PreparedContract, graph: ImportGraph): Outcome {
  const { id, common, options, contractClass } = contract;
  const context: ContractContext<unknown> = { id, name: common.name, options, project: session.project };
  const result = new contractClass(context as never).check(graph, recordOutput([], false));
  return toOutcome(session, contract, graph, { result: validated(result), problems: [], rendered: [] });
}

async function runCustom(
  session: Session,
  contract: PreparedContract,
  graph: ImportGraph,
  printed: RenderedLine[],
  verbose: boolean,
): Promise<Outcome> {
  const { checkCustom } = await import("../plugins/check-custom.js");
  const { instance, problems, ...answer } = await checkCustom(
    session,
    contract,
    graph,
    recordOutput(printed, verbose),
  );
  const result = validated(answer.result);
  const rendered: RenderedLine[] = [];
  if (!("violations" in result) && !result.kept)
    await instance.renderBrokenContract?.({ metadata: {}, ...result }, recordOutput(rendered, verbose));
  return toOutcome(session, contract, graph, { result, problems, rendered });
}

/** All that came of a class's `check()`. */
interface Answer {
  readonly result: CheckResult;
  readonly problems: readonly Diagnostic[];
  readonly rendered: readonly RenderedLine[];
}

function toOutcome(
  session: Session,
  contract: PreparedContract,
  graph: ImportGraph,
  { result, problems, rendered }: Answer,
): Outcome {
  const { project, settings, root, configuration } = session;
  const { common, section } = contract;
  const fileAt = (line: number): string =>
    relativeName(root, (sourceAt(section, line) ?? configuration)?.path ?? root);
  const place = {
    file: relativeName(root, (section.source ?? configuration)?.path ?? root),
    line: section.line,
    column: 1,
  };
  const context = { graph, project, contractPlace: place, fileAt };
  const toFault = (problem: Diagnostic): Diagnostic => ({
    code: "invalid-value",
    ...problem,
    message: aboutOption(section, problem.option, problem.message),
    ...placeOf(section, problem.option, problem.item),
  });
  const faults = [...problems, ...("violations" in result ? (result.problems ?? []) : [])].map(toFault);
  const sorted = splitBySeverity(
    faults,
    configuration?.file,
    common.unmatched_modules_alerting ?? settings.unmatched_modules_alerting,
  );
  const warnings = [
    ...contract.warnings,
    ...sorted.warnings,
    ...Array.from(typeof result.warnings === "string" ? [result.warnings] : (result.warnings ?? []), String),
  ];
  const shared = { contract, place, warnings, problems: sorted.problems };
  if ("violations" in result) {
    const violations = once(() =>
      Array.from(result.violations, (violation) => toFinding(violation, context)),
    );
    // What a custom class throws must be thrown here, where it is blamed for it.
    if (contract.file !== undefined) violations();
    const baselineItems =
      result.baselineItems &&
      Array.from(result.baselineItems, (item) =>
        withPluginErrorsWrapped(toLazyFinding(item, context), contract, session),
      );
    return {
      ...shared,
      get violations() {
        return violations();
      },
      baselineItems,
      isOpaque: false,
      rendered: undefined,
    };
  }

  const message =
    rendered
      .map(({ text }) => text)
      .join("\n")
      .trim() || `${common.name} is broken`;
  const violations = result.kept ? [] : [toFinding({ message }, context)];
  return {
    ...shared,
    violations,
    baselineItems: undefined,
    isOpaque: true,
    rendered: rendered.length > 0 ? rendered : undefined,
  };
}

/** A result that says neither must never pass for kept. */
function validated(result: unknown): CheckResult {
  const { violations, kept } = Object(result) as { violations?: unknown; kept?: unknown };
  const isList = typeof violations === "object" && violations !== null && Symbol.iterator in violations;
  if (kept === false && Array.isArray(violations) && violations.length === 0) {
    throw new Error("check() returned kept: false with no violations. Return one or the other.");
  }
  if (isList || (typeof kept === "boolean" && !("violations" in (result as object))))
    return result as CheckResult;
  throw new Error("check() must return { violations: [...] } or { kept: true or false }.");
}
