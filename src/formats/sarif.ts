import type { Diagnostic } from "../base/diagnostic.js";
import { type ContractReport, isChain, type Report, type ReportedImport } from "../base/report.js";
import { VERSION } from "../base/version.js";
import { countOf } from "../base/wording.js";
import { explain, fingerprinted, noticesOf } from "./annotations.js";
import { printableJson } from "./terminal.js";
import type { Format, FormatContext } from "./format.js";

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/** GitHub's code scanning stores no more than this, and refuses a file that has five or ten times as many. */
const LIMITS = { results: 5000, steps: 1000, relatedLocations: 100 };

export const format: Format = { paths: "repository", render: renderSarif };

/** SARIF 2.1.0: a rule for each contract, a result for each violation, a notification for the rest. */
function renderSarif(report: Report, { warn }: FormatContext): string {
  const { contracts } = report;
  const shares = sharesOf(contracts);
  const omissions = contracts.flatMap((contract): Diagnostic[] => {
    const omitted = contract.violations.length - (shares.get(contract) ?? 0);
    const message = `The SARIF leaves out ${countOf(omitted, "violation")} of '${contract.name}', as code scanning shows only ${LIMITS.results}. Accept the old ones with --update-baseline, or see them all with --format json.`;
    return omitted > 0 ? [{ code: "format-limit", message, severity: "warning", contract }] : [];
  });
  for (const { message } of omissions) warn(message);
  const notifications = [...omissions, ...noticesOf(report)].map(toNotification);
  const run = {
    tool: { driver: { name: "import-linter", version: VERSION, rules: contracts.map(toRule) } },
    // Wherever there is a report, its verdicts stand. Code scanning would drop them all if this were false.
    invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
    columnKind: "utf16CodeUnits",
    results: contracts.flatMap((contract, index) => toResults(contract, index, shares.get(contract))),
  };
  return printableJson({ $schema: SCHEMA, version: "2.1.0", runs: [run] });
}

/** How many results each contract gets: errors before warnings, and no contract crowds out another. */
function sharesOf(contracts: readonly ContractReport[]): Map<ContractReport, number> {
  const shares = new Map<ContractReport, number>();
  let room = LIMITS.results;
  for (const level of ["error", "warning"]) {
    const fewestFirst = contracts
      .filter(({ severity }) => levelOf(severity) === level)
      .sort((a, b) => a.violations.length - b.violations.length);
    fewestFirst.forEach((contract, index) => {
      const share = Math.min(contract.violations.length, Math.floor(room / (fewestFirst.length - index)));
      shares.set(contract, share);
      room -= share;
    });
  }
  return shares;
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

function toResults(contract: ContractReport, ruleIndex: number, most?: number): object[] {
  return fingerprinted(contract, most).map(({ violation, fingerprint }) => ({
    ruleId: contract.id,
    ruleIndex,
    level: levelOf(contract.severity),
    message: toMessage(explain(violation, contract.guidance)),
    locations: [toLocation(violation.file, violation.line, violation.column)],
    // Code scanning reads only the second.
    partialFingerprints: { "importLinter/v1": fingerprint, primaryLocationLineHash: `${fingerprint}:1` },
    ...toEvidence(violation.imports),
  }));
}

function levelOf(severity: ContractReport["severity"]): string {
  return severity === "warn" ? "warning" : "error";
}

function toEvidence(imports: readonly ReportedImport[]): object {
  if (imports.length === 0) return {};
  const stepsOf = (most: number): object[] =>
    imports.slice(0, most).map(({ importer, imported, file, line, column }, index) => {
      const rest = index === most - 1 && imports.length > most ? ` (and ${imports.length - most} more)` : "";
      return {
        ...toLocation(file, line, column),
        message: toMessage(`${importer} imports ${imported}${rest}`),
      };
    });
  return isChain(imports)
    ? {
        codeFlows: [
          { threadFlows: [{ locations: stepsOf(LIMITS.steps).map((location) => ({ location })) }] },
        ],
      }
    : { relatedLocations: stepsOf(LIMITS.relatedLocations).map((location, id) => ({ id, ...location })) };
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
