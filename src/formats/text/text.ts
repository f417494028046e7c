import { printable, printableLines } from "../../base/printable.js";
import { type ContractReport, failsRun, type RenderedLine, type Report } from "../../base/report.js";
import { countOf } from "../../base/wording.js";
import { type Colours, joinBlocks } from "../terminal.js";
import type { Format, TextOptions } from "../format.js";
import { renderWithinLimit, SHORTENED_NOTE } from "./long-report.js";
import { renderOtherLastImports } from "./violations.js";

export const format: Format = {
  paths: "configuration",
  render: (report, { text }) => renderText(report, text),
};

export function renderText(report: Report, options: TextOptions): string {
  const { colours, quiet = false } = options;
  const broken = report.contracts.filter(({ kept }) => !kept);
  const warned = report.contracts.filter(({ warnings }) => warnings.length > 0);
  const lenient = broken.filter((contract) => !failsRun(contract)).length;
  const aside = lenient > 0 ? ` (${lenient} with severity warn)` : "";
  const heading = (text: string, above = "", below = above || "-"): string[] => {
    const shown = printable(text);
    const width = shown.normalize().length;
    return [...(above ? [above.repeat(width)] : []), shown, below.repeat(width)].map(colours.bold);
  };

  const listed = report.contracts
    .filter(({ kept }) => !quiet || !kept)
    .map((each) => verdictLine(each, options));
  const summary = quiet
    ? [listed]
    : [
        options.title ? heading("Import Linter", "=") : [],
        options.timings ? [`Building graph took ${duration(report.graphMilliseconds)}.`] : [],
        heading("Contracts", "-"),
        heading(`Analyzed ${report.files} files, ${report.dependencies} dependencies.`),
        listed,
        [`Contracts: ${report.contracts.length - broken.length} kept, ${broken.length} broken${aside}.`],
      ];
  const warnings = warned.flatMap(({ name, warnings }) => [
    heading(name),
    warnings.map((warning) => colours.yellow(`- ${printableLines(warning).join("\n  ")}`)),
  ]);
  const { blocks, isShortened } = renderWithinLimit(
    broken.filter(({ rendered }) => !rendered),
    options,
  );
  const details = broken.flatMap((contract) => {
    const { name, severity, rendered = [], guidance } = contract;
    return [
      heading(severity === "warn" ? `${name} (warn)` : name),
      ...(blocks.get(contract) ?? [renderPrinted(rendered, colours)]),
      ...(options.verbose ? renderOtherLastImports(contract, options) : []),
      guidance === undefined ? [] : printableLines(guidance),
    ];
  });

  const parts = [
    summary,
    warned.length > 0 ? [heading("Warnings", "-"), ...warnings] : [],
    broken.length > 0 ? [heading("Broken contracts", "-"), ...details] : [],
    isShortened ? [SHORTENED_NOTE] : [],
  ];
  return parts
    .filter((blocks) => blocks.some(({ length }) => length > 0))
    .map(joinBlocks)
    .join("\n\n");
}

/** What a custom contract printed. */
export function renderPrinted(lines: readonly RenderedLine[], colours: Colours): string[] {
  const paint = { plain: String, error: colours.red, warning: colours.yellow, heading: colours.bold };
  return lines.map(({ text, style }) => paint[style](printable(text)));
}

function verdictLine(
  { name, kept, severity, baselined, warnings, milliseconds }: ContractReport,
  { colours, timings, since }: TextOptions,
): string {
  const broken = severity === "warn" ? colours.yellow("BROKEN (warn)") : colours.red("BROKEN");
  return [
    printable(name),
    kept ? colours.green("KEPT") : broken,
    ...(baselined > 0 ? [`(${baselined} ${since === undefined ? "baselined" : "known"})`] : []),
    ...(warnings.length > 0 ? [colours.yellow(`(${countOf(warnings.length, "warning")})`)] : []),
    ...(timings ? [`[${duration(milliseconds)}]`] : []),
  ].join(" ");
}

function duration(milliseconds: number): string {
  const seconds = milliseconds / 1000;
  return `${seconds.toFixed(seconds < 1 ? 3 : seconds < 10 ? 1 : 0)}s`;
}
