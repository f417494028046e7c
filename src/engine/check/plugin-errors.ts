import path from "node:path";
import { messageOf, UserError } from "../../base/diagnostic.js";
import type { Session } from "../session.js";
import type { Finding } from "./findings.js";
import type { PreparedContract } from "./prepare.js";

/** A baseline item is spelt out after its contract has run, and may fail only then. */
export function withPluginErrorsWrapped(
  finding: Finding,
  contract: PreparedContract,
  session: Session,
): Finding {
  if (contract.file === undefined) return finding;
  const report: Finding["report"] = () => {
    try {
      return finding.report();
    } catch (error) {
      throw wrapPluginError(error, contract, session);
    }
  };
  return { ...finding, report };
}

/** What a custom class throws is a fault in the input. From a built-in one, it is a bug. */
export function wrapPluginError(error: unknown, contract: PreparedContract, session: Session): unknown {
  if (error instanceof UserError || contract.file === undefined) return error;
  const message = `The contract '${contract.common.name}' failed${placeInStack(error, contract.file, session.cwd)}: ${messageOf(error)}`;
  return new UserError(
    { code: "contract-failed", message, file: contract.section.source?.file, line: contract.section.line },
    { cause: error },
  );
}

function placeInStack(error: unknown, file: string, cwd: string): string {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  const line = /^:(\d+)/.exec(stack.slice(stack.indexOf(file) + file.length))?.[1];
  return stack.includes(file) && line !== undefined ? ` at ${path.relative(cwd, file)}:${line}` : "";
}
