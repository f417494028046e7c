import { describeProblem, type Diagnostic } from "../../base/diagnostic.js";
import type { ContractReport, Report } from "../../base/report.js";
import { compareCounts, type ViolationStatus } from "../../base/violation-status.js";
import { countOf } from "../../base/wording.js";
import type { Format, FormatContext } from "../format.js";
import { countViolations, renderContract, renderList, renderVerdicts } from "./contracts.js";
import { type Content, type Markup, markup, renderDocument } from "./document.js";
import { countBad, type FolderTally, renderFolders, shareOf, tallyFolders } from "./folders.js";

export const format: Format = { paths: "configuration", showsAllImports: true, render: renderHtml };

/** The report has no script, since many CI servers run none in an artefact. */
function renderHtml(report: Report, { readPageAsset }: FormatContext): string {
  const { files, dependencies, imports = { project: "", files: [], statements: [] } } = report;
  const { project } = imports;
  const contracts = report.contracts.toSorted((a, b) =>
    compareCounts(countViolations([a]), countViolations([b])),
  );
  const broken = contracts.filter(({ kept }) => !kept);
  const kept = contracts.filter(({ kept }) => kept);
  const folders = tallyFolders(imports);
  const body = markup`<main>
    <h1>Import contracts of ${project}</h1>
    <p class="muted">${countOf(files, "file")}, ${countOf(dependencies, "dependency", "dependencies")}</p>
    ${renderFigures(contracts, folders)}
    ${renderProblems(report.errors, "error")}${renderProblems(report.warnings, "warning")}
    <h2>Contracts</h2>
    ${contracts.length > 0 ? renderVerdicts(contracts) : markup`<p>The configuration has no contracts.</p>`}
    ${broken.length > 0 && markup`<h2>Broken contracts</h2>`}
    ${broken.map(renderContract)}
    <h2>Imports by folder</h2>
    <p class="muted">An import is bad if a violation starts with it, and only a new one fails the check. A folder counts the imports in all its files, subfolders included.</p>
    ${renderFolders(folders)}
    ${kept.length > 0 && markup`<h2>Kept contracts</h2>`}
    ${kept.map(renderContract)}
    </main>`;
  const title = `${project}: ${broken.length} broken`;
  return renderDocument({ title, body, style: readPageAsset("report.css") });
}

/** A figure is red only if it fails the check. */
function renderFigures(contracts: readonly ContractReport[], folders: FolderTally): Markup {
  const figure = (text: string, caption: string, status?: ViolationStatus): Markup =>
    markup`<p class="card"><strong${status && markup` class="${status}"`}>${text}</strong> ${caption}</p>`;
  const broken = contracts.filter(({ kept }) => !kept);
  const warning = broken.filter(({ severity }) => severity === "warn").length;
  const counts = countViolations(contracts);
  const kept = `${countOf(contracts.length - broken.length, "contract")} kept`;
  const others = [
    ...(counts.warning > 0 ? [countOf(counts.warning, "warning")] : []),
    `${counts.baselined} in the baseline`,
  ];
  return markup`<div class="figures">
    ${figure(
      `${broken.length} broken`,
      warning > 0 ? `${warning} with severity warn, ${kept}` : kept,
      broken.length > warning ? "new" : warning > 0 ? "warning" : undefined,
    )}
    ${figure(countOf(counts.new, "new violation"), others.join(", "), counts.new > 0 ? "new" : undefined)}
    ${figure(shareOf(folders), `of imports break a contract (${countBad(folders)} of ${folders.total})`)}
    </div>`;
}

function renderProblems(problems: readonly Diagnostic[], kind: "error" | "warning"): Content {
  const items = problems.map((problem) => markup`<li class="prose">${describeProblem(problem)}</li>`);
  return (
    problems.length > 0 &&
    markup`<details class="card problems"${kind === "error" && markup` open`}><summary class="${kind}">${countOf(problems.length, kind)} about the check itself</summary>${renderList("imports", items)}</details>`
  );
}
