import { at } from "../../base/collections.js";
import type { ExplorerContract } from "../data/explorer-data.js";
import type { Project } from "../data/project.js";
import { counted, element, formatted, pagedList, placeCode, wrappable } from "../dom.js";
import { addressOf, type Place, placeOfChain, readPlace } from "../place.js";
import { baselinedTag } from "./rows.js";

/** The contracts and the warnings. It is drawn once, so that it stays as the reader left it. */
export class ContractList {
  readonly element = element("section", { class: "contracts", "aria-label": "Contracts" });
  readonly #rows = new Map<HTMLAnchorElement, { contract: ExplorerContract; violation: number }>();

  constructor(private readonly project: Project) {
    const { contracts, warnings } = project.data;
    const broken = contracts.filter(({ failing }) => failing > 0);
    const kept = contracts.filter(({ failing }) => failing === 0);
    this.element.append(
      element(
        "h2",
        {},
        "Contracts ",
        contracts.length > 0 &&
          element("span", { class: "muted" }, `${broken.length} broken, ${kept.length} kept`),
      ),
      ...[...broken, ...kept].map((contract) => this.#drawContract(contract)),
    );
    if (contracts.length === 0)
      this.element.append(
        element(
          "p",
          { class: "muted" },
          "None. ",
          element("code", {}, "import-linter init"),
          " writes the first.",
        ),
      );
    if (warnings.length > 0) {
      const summary = element("span", { class: "label warning" }, counted(warnings.length, "warning"));
      this.element.append(
        foldedList([summary], () => pagedList(warnings, (text) => element("p", { class: "prose" }, text))),
      );
    }
  }

  update(place: Place): void {
    for (const row of this.#rows.keys()) this.#updateRow(row, place);
  }

  #drawContract(contract: ExplorerContract): HTMLElement {
    const { name, violations, failing, baselined, severity } = contract;
    const note =
      baselined > 0 && element("span", { class: "muted baselined" }, ` (${formatted(baselined)} baselined)`);
    const summary = [
      element("span", { class: "label" }, name, note),
      ...(failing > 0
        ? [
            element("span", { class: "muted", title: counted(failing, "violation") }, formatted(failing)),
            severity === "warn"
              ? element("span", { class: "verdict warn" }, "! BROKEN (warn)")
              : element("span", { class: "verdict broken" }, "✕ BROKEN"),
          ]
        : [element("span", { class: "verdict kept" }, "✓ KEPT")]),
    ];
    if (violations.length === 0) return element("p", { class: "entry" }, ...summary);
    return foldedList(summary, () =>
      pagedList([...violations.keys()], (index) => this.#drawViolation(contract, index)),
    );
  }

  #drawViolation(contract: ExplorerContract, violation: number): HTMLElement {
    const { project } = this;
    const { message, chain, place, sideBySide } = at(contract.violations, violation);
    const [first, last] = [chain[0], chain.at(sideBySide ? 0 : -1)];
    const text = at(project.data.messages, message);
    const way = first !== last ? `→ ${counted(chain.length - 1, "step")} →` : "→";
    const row = element(
      "a",
      { class: "violation import", title: text },
      placeCode(first === undefined ? (place ?? "") : project.placeOf(first)),
      element(
        "span",
        { class: "target" },
        ...(last === undefined ? [text] : wrappable(`${way} ${project.nameOf(project.endsOf(last)[1])}`)),
        baselinedTag(contract, violation),
      ),
    );
    this.#rows.set(row, { contract, violation });
    this.#updateRow(row, readPlace(project, location.hash));
    return row;
  }

  #updateRow(row: HTMLAnchorElement, here: Place): void {
    const known = this.#rows.get(row);
    if (!known) return;
    const { contract, violation } = known;
    const { chain } = at(contract.violations, violation);
    row.href = addressOf(
      this.project,
      placeOfChain(this.project, here, { contract: contract.id, violation }, chain),
    );
    row.ariaCurrent = String(here.contract === contract.id && here.violation === violation);
  }
}

function foldedList(summary: readonly HTMLElement[], drawList: () => HTMLElement): HTMLElement {
  const details = element("details", {}, element("summary", { class: "entry" }, ...summary));
  details.addEventListener(
    "toggle",
    () => {
      details.append(drawList());
    },
    { once: true },
  );
  return details;
}
