import { describeProblem } from "../base/diagnostic.js";
import { type ContractReport, failsRun, type Report } from "../base/report.js";
import { countOf } from "../base/wording.js";
import { explain } from "./annotations.js";
import { escapeMarkup } from "./markup.js";
import { placeText } from "./text/links.js";
import type { Format } from "./format.js";

const SUITE = "import-linter";

type Attributes = Record<string, string | number>;

export const format: Format = { paths: "repository", render: renderJunit };

/** JUnit XML with a test for each contract, so that a test's history follows it from broken to kept. */
function renderJunit({ contracts, errors, warnings, graphMilliseconds }: Report): string {
  const faults = errors.map(describeProblem);
  const errorCount = Math.min(faults.length, 1);
  const totals = {
    name: SUITE,
    tests: contracts.length + errorCount,
    failures: contracts.filter(failsRun).length,
    errors: errorCount,
    time: seconds(contracts.reduce((sum, { milliseconds }) => sum + milliseconds, graphMilliseconds)),
  };
  const error = textElement("error", { message: countOf(faults.length, "error"), type: "error" }, faults);
  const suite = element("testsuite", { ...totals, skipped: 0 }, [
    ...contracts.flatMap(toTestCase),
    ...(errorCount > 0
      ? element("testcase", { name: "The check is complete", classname: SUITE }, error)
      : []),
    ...textElement("system-err", {}, warnings.map(describeProblem)),
  ]);
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...element("testsuites", totals, suite), ""].join("\n");
}

function toTestCase(contract: ContractReport): string[] {
  const { id, name, type, place, violations, guidance, warnings, baselined, milliseconds } = contract;
  const details = violations.map((violation) => `${placeText(violation)}: ${explain(violation)}\n`);
  const [first] = violations;
  const message = first && violations.length === 1 ? first.message : countOf(violations.length, "violation");
  const attributes = { name, classname: `${SUITE}.${id}`, file: place.file, time: seconds(milliseconds) };
  const findings = first && guidance ? [...details, guidance] : details;
  const fails = failsRun(contract);
  return element("testcase", attributes, [
    ...textElement("failure", { message, type }, fails ? findings : []),
    ...textElement("system-out", {}, baselined > 0 ? [`${baselined} baselined`] : []),
    ...textElement("system-err", {}, fails ? warnings : [...findings, ...warnings]),
  ]);
}

function element(name: string, attributes: Attributes, children: readonly string[]): string[] {
  const start = startOf(name, attributes);
  if (children.length === 0) return [`${start}/>`];
  return [`${start}>`, ...children.map((child) => `  ${child}`), `</${name}>`];
}

/** The element is left out if there are no lines. */
function textElement(name: string, attributes: Attributes, lines: readonly string[]): string[] {
  if (lines.length === 0) return [];
  return [`${startOf(name, attributes)}>${escapeMarkup(lines.join("\n").trimEnd())}</${name}>`];
}

function startOf(name: string, attributes: Attributes): string {
  // A parser would turn a raw line break or tab in an attribute into a space.
  const escape = (value: string): string =>
    escapeMarkup(value).replaceAll("\n", "&#10;").replaceAll("\t", "&#9;");
  const list = Object.entries(attributes).map(([key, value]) => ` ${key}="${escape(String(value))}"`);
  return `<${name}${list.join("")}`;
}

function seconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3);
}
