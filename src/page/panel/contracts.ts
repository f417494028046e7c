import { at, once } from "../../base/collections.js";
import { compareCounts, STATUS_SIGNS, type StatusCounts } from "../../base/violation-status.js";
import { counted, describeCounts } from "../counts.js";
import type { ExplorerContract } from "../data/explorer-data.js";
import type { Project, Violation } from "../data/project.js";
import { type Child, element, placeCode, wrappable } from "../dom.js";
import type { Scene } from "../scene.js";
import { lengthenLists, pagedList } from "./paged-list.js";
import { statusTag } from "./rows.js";

/** A list is not drawn further than this just to show the violation that is picked. */
const MAX_ROWS_UNASKED = 2000;

interface FoldedList {
  readonly element: HTMLElement;
  /** Opens it, with at least so many rows. */
  unfold(length: number): void;
}

/** The contracts and the warnings. It is drawn once, so that it stays as the reader left it. */
export class ContractList {
  readonly element = element("section", { class: "contracts", tabindex: 0, "aria-label": "Contracts" });
  readonly #lists = new Map<ExplorerContract, FoldedList>();
  readonly #rows = new Map<Violation, HTMLAnchorElement>();
  #scene: Scene | undefined;
  #revealed: Violation | ExplorerContract | undefined;

  constructor(private readonly project: Project) {
    const { contracts, warnings } = project.data;
    const broken = contracts.filter(({ failing }) => failing > 0).length;
    const tally = element("span", { class: "muted" }, `${broken} broken, ${contracts.length - broken} kept`);
    this.element.append(
      element("h2", {}, "Contracts ", contracts.length > 0 && tally),
      ...contracts
        .toSorted((a, b) => compareCounts(countViolations(a), countViolations(b)))
        .map((contract) => this.#drawContract(contract)),
    );
    if (contracts.length === 0) {
      const command = element("code", {}, "import-linter init");
      this.element.append(element("p", { class: "muted" }, "None. ", command, " writes the first."));
    }
    if (warnings.length > 0) {
      const title = `${counted(warnings.length, "warning")} about the check itself`;
      const drawList = (): HTMLElement =>
        pagedList(warnings, (text) => element("p", { class: "prose" }, text));
      this.element.append(foldedList([element("span", { class: "label warning" }, title)], drawList).element);
    }
  }

  /** Unfolds the contract that the address names, down to its violation. */
  show(scene: Scene): void {
    this.#scene = scene;
    for (const [violation, row] of this.#rows) this.#updateRow(row, violation);
    const { contract, violation } = scene.state;
    if ((violation ?? contract) === this.#revealed) return;
    this.#revealed = violation ?? contract;
    const list = contract && this.#lists.get(contract);
    if (!list) return;
    const index = violation ? (this.project.violations.get(contract)?.indexOf(violation) ?? 0) : 0;
    list.unfold(index < MAX_ROWS_UNASKED ? index + 1 : 0);
    ((violation && this.#rows.get(violation)) ?? list.element.firstElementChild)?.scrollIntoView({
      block: "nearest",
    });
  }

  /** Gives the focus to the violation that is picked, or else to the worst contract. */
  focus(): void {
    const find = (selector: string): HTMLElement | null => this.element.querySelector(selector);
    (find('[open] [aria-current="true"]') ?? find("summary") ?? this.element).focus();
  }

  #drawContract(contract: ExplorerContract): HTMLElement {
    const counts = describeCounts(countViolations(contract));
    const note = counts === "" ? [] : [" ", element("span", { class: "muted note" }, `(${counts})`)];
    const summary = [element("span", { class: "label" }, contract.name, ...note), verdictTag(contract)];
    const violations = this.project.violations.get(contract) ?? [];
    if (violations.length === 0) return element("p", { class: "entry" }, ...summary);
    const list = foldedList(summary, () =>
      pagedList(violations, (violation) => this.#drawViolation(violation)),
    );
    this.#lists.set(contract, list);
    return list.element;
  }

  #drawViolation(violation: Violation): HTMLElement {
    const { project } = this;
    const { message, chain, place, sideBySide, status } = violation;
    const [first, last] = [chain[0], chain.at(sideBySide ? 0 : -1)];
    const text = at(project.data.texts, message);
    const way = first !== last ? `→ ${counted(chain.length - 1, "step")} →` : "→";
    const row = element(
      "a",
      { class: "violation import", title: text },
      placeCode(first === undefined ? (place ?? "") : project.placeOf(first)),
      element(
        "span",
        { class: "target" },
        ...(last === undefined ? [text] : wrappable(`${way} ${project.nameOf(project.endsOf(last)[1])}`)),
        (status === "baselined" || violation.contract.baselined > 0) && statusTag(violation),
      ),
    );
    this.#rows.set(violation, row);
    this.#updateRow(row, violation);
    return row;
  }

  #updateRow(row: HTMLAnchorElement, violation: Violation): void {
    row.href = this.#scene?.violationAddress(violation) ?? "";
    row.ariaCurrent = String(this.#scene?.state.violation === violation);
  }
}

function countViolations({ severity, failing, baselined }: ExplorerContract): StatusCounts {
  return severity === "warn"
    ? { new: 0, warning: failing, baselined }
    : { new: failing, warning: 0, baselined };
}

function verdictTag({ failing, severity }: ExplorerContract): HTMLElement {
  if (failing === 0) return element("span", { class: "tag kept" }, "✓ KEPT");
  return severity === "warn"
    ? element("span", { class: "tag warning" }, `${STATUS_SIGNS.warning} BROKEN (warn)`)
    : element("span", { class: "tag new" }, `${STATUS_SIGNS.new} BROKEN`);
}

function foldedList(summary: readonly Child[], drawList: () => HTMLElement): FoldedList {
  const details = element("details", {}, element("summary", { class: "entry" }, ...summary));
  const fill = once(() => details.appendChild(drawList()));
  details.addEventListener("toggle", fill);
  function unfold(length: number): void {
    lengthenLists(fill(), [length]);
    details.open = true;
  }
  return { element: details, unfold };
}
