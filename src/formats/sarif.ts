import type { Diagnostic } from "../base/diagnostic.js";
import type { ContractReport, Report, ReportedImport } from "../base/report.js";
import { VERSION } from "../base/version.js";
import { explain, isChain, noticesOf } from "./annotations.js";
import { fingerprinted } from "./fingerprints.js";
import { printableJson } from "./terminal.js";

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/** SARIF 2.1.0: a rule for each contract, a result for each violation, a notification for the rest. */
export function renderSarif(report: Report): string {
  const notifications = noticesOf(report).map(toNotification);
  const run = {
    tool: { driver: { name: "import-linter", version: VERSION, rules: report.contracts.map(toRule) } },
    invocations: [
      { executionSuccessful: report.errors.length === 0, toolExecutionNotifications: notifications },
    ],
    columnKind: "utf16CodeUnits",
    results: report.contracts.flatMap(toResults),
  };
  return printableJson({ $schema: SCHEMA, version: "2.1.0", runs: [run] });
}

function toRule({ id, name, type, guidance, place, severity }: ContractReport): object {
  const description = `The ${type} contract '${name}', stated in ${place.file}.`;
  return {
    id,
    shortDescription: toMessage(name),
    fullDescription: toMessage(description),
    help: toMessage(guidance ?? description),
    defaultConfiguration: { level: levelOf(severity) },
  };
}

function toResults(contract: ContractReport, ruleIndex: number): object[] {
  return fingerprinted(contract).map(({ violation, fingerprint }) => ({
    ruleId: contract.id,
    ruleIndex,
    level: levelOf(contract.severity),
    message: toMessage(explain(violation, contract.guidance)),
    locations: [toLocation(violation.file, violation.line, violation.column)],
    partialFingerprints: { "importLinter/v1": fingerprint },
    ...toEvidence(violation.imports),
  }));
}

function levelOf(severity: ContractReport["severity"]): string {
  return severity === "warn" ? "warning" : "error";
}

function toEvidence(imports: readonly ReportedImport[]): object {
  if (imports.length === 0) return {};
  const steps = imports.map(({ importer, imported, file, line, column }) => ({
    ...toLocation(file, line, column),
    message: toMessage(`${importer} imports ${imported}`),
  }));
  return isChain(imports)
    ? { codeFlows: [{ threadFlows: [{ locations: steps.map((location) => ({ location })) }] }] }
    : { relatedLocations: steps.map((location, id) => ({ id, ...location })) };
}

function toNotification({ severity: level, message, file, line, contract }: Diagnostic): object {
  return {
    level,
    message: toMessage(message),
    locations: file === undefined ? undefined : [toLocation(file, line)],
    associatedRule: contract && { id: contract.id },
  };
}

function toLocation(file: string, startLine?: number, startColumn?: number): object {
  // The detour through bytes mends a lone surrogate, which cannot be encoded.
  const uri = Buffer.from(file).toString().split("/").map(encodeURIComponent).join("/");
  const region = startLine === undefined ? undefined : { startLine, startColumn };
  return { physicalLocation: { artifactLocation: { uri, uriBaseId: "%SRCROOT%" }, region } };
}

/** In SARIF, `{0}` is a placeholder and `[text](target)` a link. Other brackets, as in `app/[id]`, are text. */
function toMessage(text: string): { text: string } {
  const unlinked = text.includes("](") ? text.replace(/[\\[\]]/g, "\\$&") : text;
  return { text: unlinked.replace(/[{}]/g, "$&$&") };
}
