import { describeProblem, type Diagnostic } from "../../base/diagnostic.js";
import type { Report } from "../../base/report.js";
import { countOf } from "../../base/wording.js";
import { renderContract, renderList, renderVerdicts } from "./contracts.js";
import { type Content, type Markup, markup, renderDocument } from "./document.js";
import { renderFolders, shareOf, tallyFolders } from "./folders.js";
import type { Format, FormatContext } from "../format.js";

export const format: Format = { paths: "configuration", showsAllImports: true, render: renderHtml };

/** Has no script, since many CI servers run none in an artefact. */
function renderHtml(report: Report, { readPageAsset }: FormatContext): string {
  const { contracts, files, dependencies, imports = { project: "", files: [], statements: [] } } = report;
  const { project } = imports;
  const broken = contracts.filter(({ kept }) => !kept).length;
  const violations = contracts.reduce((sum, contract) => sum + contract.violations.length, 0);
  const baselined = contracts.reduce((sum, contract) => sum + contract.baselined, 0);
  const folders = tallyFolders(imports);
  const sections = contracts
    .map((contract, index) => ({ kept: contract.kept, section: renderContract(contract, index) }))
    .sort((a, b) => Number(a.kept) - Number(b.kept))
    .map(({ section }) => section);
  const body = markup`<main>
    <h1>Import contracts of ${project}</h1>
    <p class="muted">${countOf(files, "file")}, ${countOf(dependencies, "dependency", "dependencies")}</p>
    <div class="figures">
    ${renderFigure(`${broken} broken`, `${countOf(contracts.length - broken, "contract")} kept`, broken > 0)}
    ${renderFigure(countOf(violations, "violation"), `${baselined} more in the baseline`, violations > 0)}
    ${renderFigure(shareOf(folders), `of imports break a contract (${folders.bad} of ${folders.total})`, folders.bad > 0)}
    </div>
    ${renderProblems(report.errors, "error")}${renderProblems(report.warnings, "warning")}
    <h2>Contracts</h2>
    ${contracts.length > 0 ? renderVerdicts(contracts) : markup`<p>The configuration has no contracts.</p>`}
    <h2>Imports by folder</h2>
    <p class="muted">An import is bad if a violation starts with it, even a baselined one. A folder counts the imports in all its files, subfolders included.</p>
    ${renderFolders(folders)}
    ${contracts.length > 0 && markup`<h2>Each contract</h2>`}
    ${sections}
    </main>`;
  return renderDocument({ title: `${project}: ${broken} broken`, body, style: readPageAsset("report.css") });
}

function renderFigure(figure: string, caption: string, isBad: boolean): Markup {
  return markup`<p class="card"><strong${isBad && markup` class="bad"`}>${figure}</strong> ${caption}</p>`;
}

function renderProblems(problems: readonly Diagnostic[], kind: "error" | "warning"): Content {
  const items = problems.map((problem) => markup`<li class="prose">${describeProblem(problem)}</li>`);
  return (
    problems.length > 0 &&
    markup`<details class="card problems"${kind === "error" && markup` open`}><summary class="${kind}">${countOf(problems.length, kind)}</summary>${renderList("imports", items)}</details>`
  );
}
