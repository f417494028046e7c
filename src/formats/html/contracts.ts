import { entry, groupBy } from "../../base/collections.js";
import {
  type ContractReport,
  isChain,
  type Place,
  placeKey,
  type ReportedImport,
  type ReportedViolation,
} from "../../base/report.js";
import { countByStatus, STATUS_SIGNS, type StatusCounts } from "../../base/violation-status.js";
import { countOf } from "../../base/wording.js";
import { type Content, type Markup, markup } from "./document.js";

/** More than this starts folded, so that the browser lays out only what is asked for. */
const MAX_UNFOLDED = 20;
const BATCH = 100;

export function countViolations(contracts: readonly ContractReport[]): StatusCounts {
  const counts = countByStatus();
  for (const { severity, violations, baselined } of contracts) {
    counts[severity === "warn" ? "warning" : "new"] += violations.length;
    counts.baselined += baselined;
  }
  return counts;
}

export function renderVerdicts(contracts: readonly ContractReport[]): Markup {
  const rows = contracts.map((contract) => {
    const { name, type, violations, baselined, ignored } = contract;
    return markup`<tr><td>${renderVerdict(contract)}</td><th scope="row"><a href="#${anchorOf(contract)}">${name}</a></th><td>${type}</td>
      ${[violations.length, baselined, ignored].map((count) => markup`<td class="number">${count}</td>`)}</tr>`;
  });
  return markup`<table class="card"><thead><tr><th>Verdict</th><th>Contract</th><th>Type</th>
    ${["Violations", "Baselined", "Ignored"].map((title) => markup`<th class="number">${title}</th>`)}
    </tr></thead><tbody>${rows}</tbody></table>`;
}

export function renderContract(contract: ContractReport): Markup {
  const { id, name, type, place, kept, severity, guidance, warnings, violations, baselined, rendered } =
    contract;
  const findings = rendered
    ? markup`<pre>${rendered.map(({ text, style }) => markup`<span class="printed-${style}">${text}</span>\n`)}</pre>`
    : renderViolations(violations);
  return markup`<section class="card contract severity-${severity}" id="${anchorOf(contract)}">
    <h3>${renderVerdict(contract)} ${name}</h3>
    <p class="muted">${type} contract <code>${id}</code> at ${renderPlace(place)}${baselined > 0 && `, ${baselined} baselined`}</p>
    ${!kept && guidance !== undefined && markup`<p class="guidance">${guidance}</p>`}
    ${warnings.map((warning) => markup`<p class="warning prose">Warning: ${warning}</p>`)}
    ${!kept && findings}
    </section>`;
}

export function renderImport(statement: ReportedImport, tags: readonly Markup[] = []): Markup {
  const { importer, imported, repeats = [] } = statement;
  const notes = [...[statement, ...repeats].map(renderPlace), ...tags];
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
  const isOpen = violations.length <= MAX_UNFOLDED;
  const items = Array.from(groups, ([heading, group]) => {
    const footnotes = new Set(group.flatMap(({ footnote }) => footnote ?? []));
    const labelled = groupBy(group, ({ label = "", imports }) => (imports.length > 0 ? label : ""));
    const lists = Array.from(
      labelled,
      ([label, some]) =>
        markup`${label !== "" && markup`<h4>${label}</h4>`}${renderList("violations", some.map(renderViolation))}`,
    );
    return markup`<li><details${isOpen && markup` open`}><summary>${heading} <span class="tag">${countOf(group.length, "violation")}</span></summary>
      ${lists}${Array.from(footnotes, (footnote) => markup`<p class="muted prose">${footnote}</p>`)}</details></li>`;
  });
  return renderList("groups", items);
}

function renderViolation(violation: ReportedViolation): Markup {
  const { imports, heading, label, message, hasOwnPlace } = violation;
  if (imports.length > 0)
    return markup`<li><ol class="${isChain(imports) ? "chain" : "imports"}">${imports.map(renderStep)}</ol></li>`;
  const text = label ?? (heading === undefined ? undefined : message);
  // A label that is only the file's module says nothing that its place does not.
  const isRepeated = hasOwnPlace && violation.file.replace(/(\/index)?\.\w+$/, "") === label;
  return markup`<li>${!isRepeated && text} ${hasOwnPlace && renderPlace(violation)}</li>`;
}

function renderVerdict({ kept, severity }: ContractReport): Markup {
  if (kept) return markup`<span class="tag kept">✓ KEPT</span>`;
  return severity === "warn"
    ? markup`<span class="tag warning">${STATUS_SIGNS.warning} BROKEN (warn)</span>`
    : markup`<span class="tag new">${STATUS_SIGNS.new} BROKEN</span>`;
}

/** By id, so that an address leads to the same contract in a later report. */
function anchorOf({ id }: ContractReport): string {
  return `contract:${id.replace(/[^\w./:-]/g, (character) => `~${character.charCodeAt(0)}~`)}`;
}

const steps = new WeakMap<ReportedImport, Markup>();

/** The chains of a tangle share their imports. */
function renderStep(step: ReportedImport): Markup {
  return entry(steps, step, () => renderImport(step));
}

function renderPlace(place: Place): Markup {
  return markup`<span class="place">${placeKey(place)}</span>`;
}
