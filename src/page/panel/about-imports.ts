import { at } from "../../base/collections.js";
import { DYNAMIC, TYPE_ONLY } from "../../graph/store.js";
import { pickedViolation } from "../data/highlight.js";
import { brokenIn } from "../data/level.js";
import { ALARM, counted, element, formatted, pagedList, placeCode, wrappable } from "../dom.js";
import { placeOfChain } from "../place.js";
import type { Scene } from "../scene.js";
import { baselinedTag, type Part } from "./rows.js";

/** With one end alone, the other is the whole folder. */
export function aboutImports(scene: Scene): Part[] | undefined {
  const { project, level } = scene;
  const { from, to } = scene.place;
  if (from === undefined && to === undefined) return undefined;
  const links = [...level.links, ...level.outerLinks].filter(
    (link) => link.from === (from ?? link.from) && link.to === (to ?? link.to),
  );
  if (links.length === 0) return undefined;
  const rows = links
    .flatMap((link) => link.rows)
    .sort((a, b) => Number(project.breaches.has(b)) - Number(project.breaches.has(a)) || a - b);
  const broken = brokenIn(links);
  const label = (module: number | undefined): string =>
    module === undefined ? "this folder" : scene.labelOf(module);
  return [
    element("h2", {}, `${label(from)} → ${label(to)}`),
    element(
      "p",
      { class: "muted" },
      counted(rows.length, "import"),
      broken > 0 && element("span", { class: "bad" }, ` ${ALARM} ${formatted(broken)} breaking a contract`),
    ),
    links.some(({ isCut }) => isCut) &&
      element("p", { class: "cut-note" }, "Suggested cut: this dependency closes a cycle."),
    pagedList(rows, (row) => importRow(scene, row)),
  ];
}

export function aboutViolation(scene: Scene): Part[] | undefined {
  const { project, place } = scene;
  const picked = pickedViolation(project, place);
  if (!picked) return undefined;
  const { contract, violation } = picked;
  const steps = violation.chain.map((row) => {
    const there = placeOfChain(project, place, { contract: place.contract, violation: place.violation }, [
      row,
    ]);
    const title = "Show the folder in which this step lies";
    return element(
      "li",
      {},
      element(
        "div",
        { class: "import" },
        element("a", { href: scene.addressOf(there), title }, placeCode(project.placeOf(row))),
        targetOf(scene, row),
      ),
    );
  });
  return [
    element("h2", {}, `${contract.name} `, baselinedTag(contract, place.violation ?? 0)),
    element("p", { class: "prose" }, at(project.data.messages, violation.message)),
    violation.place === undefined ? element("ol", { class: "steps" }, ...steps) : placeCode(violation.place),
    contract.guidance !== undefined && element("p", { class: "guidance" }, contract.guidance),
  ];
}

function importRow(scene: Scene, row: number): HTMLElement {
  const { project } = scene;
  const breaches = Array.from(project.breaches.get(row) ?? [], ([contract, violation]) => {
    const { chain } = at(contract.violations, violation);
    const there = placeOfChain(project, scene.place, { contract: contract.id, violation }, chain);
    return element(
      "a",
      { class: "bad", href: scene.addressOf(there) },
      `${ALARM} ${contract.name}`,
      baselinedTag(contract, violation),
    );
  });
  return element(
    "div",
    { class: "import" },
    placeCode(project.placeOf(row)),
    targetOf(scene, row),
    ...breaches,
  );
}

function targetOf(scene: Scene, row: number): HTMLElement {
  const { project } = scene;
  const [, imported] = project.endsOf(row);
  const flags = at(project.data.imports.flags, row);
  return element(
    "span",
    { class: "target" },
    "→ ",
    element("a", { href: scene.moduleAddress(imported) }, ...wrappable(project.nameOf(imported))),
    (flags & TYPE_ONLY) !== 0 && element("span", { class: "count" }, "type"),
    (flags & DYNAMIC) !== 0 && element("span", { class: "count" }, "dynamic"),
  );
}
