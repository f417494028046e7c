import { groupBy } from "../../base/collections.js";
import {
  type ContractReport,
  type Place,
  placeKey,
  type ReportedImport,
  type ReportedViolation,
} from "../../base/report.js";
import { countOf } from "../../base/wording.js";
import { isChain } from "../annotations.js";
import { type Content, type Markup, markup } from "./document.js";

/** More than this starts folded, so that the browser lays out only what is asked for. */
const MOST_UNFOLDED = 20;
const BATCH = 100;

export function renderVerdicts(contracts: readonly ContractReport[]): Markup {
  const rows = contracts.map(
    ({ name, type, kept, severity, violations, baselined, ignored }, index) =>
      markup`<tr><td>${renderVerdict({ kept, severity })}</td><th scope="row"><a href="#contract-${index}">${name}</a></th><td>${type}</td>
        ${[violations.length, baselined, ignored].map((count) => markup`<td class="number">${count}</td>`)}</tr>`,
  );
  return markup`<table class="card"><thead><tr><th>Verdict</th><th>Contract</th><th>Type</th>
    ${["Violations", "Baselined", "Ignored"].map((title) => markup`<th class="number">${title}</th>`)}
    </tr></thead><tbody>${rows}</tbody></table>`;
}

export function renderContract(contract: ContractReport, index: number): Markup {
  const { id, name, type, place, kept, guidance, warnings, violations, baselined, rendered } = contract;
  const findings = rendered
    ? markup`<pre>${rendered.map(({ text, style }) => markup`<span class="printed-${style}">${text}</span>\n`)}</pre>`
    : renderViolations(violations);
  return markup`<section class="card contract" id="contract-${index}">
    <h3>${renderVerdict(contract)} ${name}</h3>
    <p class="muted">${type} contract <code>${id}</code> at ${renderPlace(place)}${baselined > 0 && `, ${baselined} baselined`}</p>
    ${!kept && guidance !== undefined && markup`<p class="guidance">${guidance}</p>`}
    ${warnings.map((warning) => markup`<p class="warning">Warning: ${warning}</p>`)}
    ${!kept && findings}
    </section>`;
}

export function renderImport(statement: ReportedImport, tags: readonly string[] = []): Markup {
  const { importer, imported, repeats = [] } = statement;
  const notes = [
    ...[statement, ...repeats].map(renderPlace),
    ...tags.map((tag) => markup`<span class="count">${tag}</span>`),
  ];
  return markup`<li><code>${importer} → ${imported}</code>${notes.map((note) => markup` ${note}`)}</li>`;
}

/** A list, whose items past the first hundred are folded a hundred at a time. */
export function renderList(className: string, items: readonly Markup[]): Content {
  return Array.from({ length: Math.ceil(items.length / BATCH) }, (_, batch) => {
    const start = batch * BATCH;
    const some = items.slice(start, start + BATCH);
    const list = markup`<ul class="${className}">${some}</ul>`;
    return batch === 0
      ? list
      : markup`<details class="batch"><summary>${start + 1} to ${start + some.length}</summary>${list}</details>`;
  });
}

function renderViolations(violations: readonly ReportedViolation[]): Content {
  const groups = groupBy(violations, ({ heading, message }) => heading ?? message);
  const isOpen = violations.length <= MOST_UNFOLDED;
  const items = Array.from(groups, ([heading, group]) => {
    const footnotes = new Set(group.flatMap(({ footnote }) => footnote ?? []));
    const labelled = Array.from(groupBy(group, ({ label }) => label ?? ""));
    const lists = labelled.map(
      ([label, some]) =>
        markup`${label !== "" && markup`<h4>${label}</h4>`}${renderList("violations", some.map(renderViolation))}`,
    );
    return markup`<li><details${isOpen && markup` open`}><summary>${heading} <span class="count">${countOf(group.length, "violation")}</span></summary>
      ${lists}${Array.from(footnotes, (footnote) => markup`<p class="muted prose">${footnote}</p>`)}</details></li>`;
  });
  return renderList("groups", items);
}

function renderViolation(violation: ReportedViolation): Markup {
  const { imports, heading, label, message, hasOwnPlace } = violation;
  if (imports.length > 0)
    return markup`<li><ol class="${isChain(imports) ? "chain" : "imports"}">${imports.map(renderStep)}</ol></li>`;
  const isSaid = heading === undefined || label !== undefined;
  return markup`<li>${!isSaid && message} ${hasOwnPlace && renderPlace(violation)}</li>`;
}

function renderVerdict({ kept, severity }: Pick<ContractReport, "kept" | "severity">): Markup {
  if (kept) return markup`<span class="verdict kept">✓ KEPT</span>`;
  return severity === "warn"
    ? markup`<span class="verdict warn">! BROKEN (warn)</span>`
    : markup`<span class="verdict broken">✕ BROKEN</span>`;
}

const steps = new WeakMap<ReportedImport, Markup>();

/** The chains of a tangle share their imports. */
function renderStep(step: ReportedImport): Markup {
  let rendered = steps.get(step);
  if (!rendered) steps.set(step, (rendered = renderImport(step)));
  return rendered;
}

function renderPlace(place: Place): Markup {
  return markup`<span class="place">${placeKey(place)}</span>`;
}
