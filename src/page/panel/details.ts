import { at, groupBy } from "../../graph/collections.js";
import { DYNAMIC, TYPE_ONLY } from "../../graph/store.js";
import { pickedViolation } from "../data/highlight.js";
import type { Link } from "../data/level.js";
import { ROOT } from "../data/project.js";
import { ALARM, counted, element, formatted, pagedList, placeCode } from "../dom.js";
import { placeOfChain } from "../place.js";
import type { Scene } from "../scene.js";

type Part = HTMLElement | false | undefined;

const FIRST_LINKS = 6;

/** About what is picked, or else about the folder. */
export function drawDetails(scene: Scene): HTMLElement {
  const parts = aboutItem(scene) ?? aboutImports(scene) ?? aboutViolation(scene);
  const close = element(
    "a",
    { class: "close", href: scene.pickAddress(), "aria-label": "Close", title: "Close (Esc)" },
    "×",
  );
  return element("div", {}, ...(parts ? [close, ...parts] : aboutFolder(scene)));
}

function aboutFolder(scene: Scene): Part[] {
  const { project, level } = scene;
  const files = level.items.reduce((sum, item) => sum + item.files, 0);
  const leaving = level.outerLinks.filter(({ from }) => level.positions.has(from));
  const arriving = level.outerLinks.filter(({ to }) => level.positions.has(to));
  const cuts = level.links.filter(({ isCut }) => isCut).sort((a, b) => a.weight - b.weight);
  const broken = level.links.filter((link) => link.broken > 0).sort((a, b) => b.broken - a.broken);
  const pairRow = (link: Link): HTMLElement =>
    linkRow(
      `${scene.labelOf(link.from)} → ${scene.labelOf(link.to)}`,
      scene.pickAddress({ from: link.from, to: link.to }),
      [link],
    );
  const neighbours = (title: string, links: readonly Link[], end: "from" | "to"): Part =>
    section(
      title,
      [...groupBy(links, (link) => link[end])].sort(([, a], [, b]) => weightOf(b) - weightOf(a)),
      ([module, group]) => linkRow(scene.labelOf(module), scene.pickAddress({ [end]: module }), group),
    );
  return [
    element("h2", {}, level.folder === ROOT ? project.data.project : project.nameOf(level.folder)),
    element(
      "p",
      { class: "muted" },
      `${counted(files, "file")}. ${counted(weightOf(level.links), "import")} between the parts shown${cuts.length === 0 ? ", and no cycle" : ""}.`,
    ),
    section("Breaking a contract", broken, pairRow),
    section(
      "Suggested cuts",
      cuts,
      pairRow,
      "Without these, no cycle is left here. The cheapest come first.",
    ),
    neighbours(
      "Depends on",
      leaving.filter(({ to }) => !project.isPackage(to)),
      "to",
    ),
    neighbours("Used by", arriving, "from"),
    neighbours(
      "Packages",
      leaving.filter(({ to }) => project.isPackage(to)),
      "to",
    ),
  ];
}

function aboutItem(scene: Scene): Part[] | undefined {
  const { project, level, place } = scene;
  const item = level.items[level.positions.get(place.module ?? -1) ?? -1];
  if (!item) return undefined;
  const { module, kind } = item;
  const links = [...level.links, ...level.outerLinks];
  const neighbours = (title: string, own: "from" | "to", other: "from" | "to"): Part =>
    section(
      title,
      links.filter((link) => link[own] === module).sort((a, b) => b.weight - a.weight),
      (link) =>
        linkRow(scene.labelOf(link[other]), scene.pickAddress({ from: link.from, to: link.to }), [link]),
    );
  const sections = [neighbours("Depends on", "from", "to"), neighbours("Used by", "to", "from")];
  return [
    element("h2", {}, (kind === "file" ? project.fileOf(module) : undefined) ?? project.nameOf(module)),
    kind === "folder" &&
      element(
        "p",
        {},
        element("a", { href: scene.moduleAddress(module) }, `Go into ${scene.describeItem(item)}`),
      ),
    ...sections,
    !sections.some(Boolean) && element("p", { class: "muted" }, "No import leads to it or from it."),
  ];
}

/** With one end alone, the other is the whole folder. */
function aboutImports(scene: Scene): Part[] | undefined {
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
  const broken = links.reduce((sum, link) => sum + link.broken, 0);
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
    pagedList(rows, (row) =>
      element(
        "div",
        { class: "import" },
        placeCode(project.placeOf(row)),
        targetOf(scene, row),
        ...Array.from(project.breaches.get(row) ?? [], ([{ id, name, violations }, violation]) => {
          const place = placeOfChain(
            project,
            scene.place,
            { contract: id, violation },
            at(violations, violation).chain,
          );
          return element("a", { class: "bad", href: scene.addressOf(place) }, `${ALARM} ${name}`);
        }),
      ),
    ),
  ];
}

function aboutViolation(scene: Scene): Part[] | undefined {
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
    element("h2", {}, contract.name),
    element("p", { class: "prose" }, at(project.data.messages, violation.message)),
    violation.place === undefined ? element("ol", { class: "steps" }, ...steps) : placeCode(violation.place),
    contract.guidance !== undefined && element("p", { class: "guidance" }, contract.guidance),
  ];
}

function targetOf(scene: Scene, row: number): HTMLElement {
  const { project } = scene;
  const [, imported] = project.endsOf(row);
  const flags = at(project.data.imports.flags, row);
  return element(
    "span",
    { class: "target" },
    "→ ",
    element("a", { href: scene.moduleAddress(imported) }, project.nameOf(imported)),
    (flags & TYPE_ONLY) !== 0 && element("span", { class: "count" }, "type"),
    (flags & DYNAMIC) !== 0 && element("span", { class: "count" }, "dynamic"),
  );
}

function section<T>(
  title: string,
  items: readonly T[],
  render: (item: T) => HTMLElement,
  note?: string,
): Part {
  return (
    items.length > 0 &&
    element(
      "section",
      {},
      element("h3", {}, `${title} `, element("span", { class: "count" }, formatted(items.length))),
      note !== undefined && element("p", { class: "muted" }, note),
      pagedList(items, render, items.length > FIRST_LINKS + 1 ? FIRST_LINKS : items.length),
    )
  );
}

function linkRow(label: string, href: string, links: readonly Link[]): HTMLElement {
  const broken = links.reduce((sum, link) => sum + link.broken, 0);
  return element(
    "a",
    { class: "row", href },
    element("span", { class: "label" }, label),
    broken > 0 && element("span", { class: "bad" }, `${ALARM}${formatted(broken)}`),
    element("span", { class: "muted" }, counted(weightOf(links), "import")),
  );
}

function weightOf(links: readonly Link[]): number {
  return links.reduce((sum, { weight }) => sum + weight, 0);
}
