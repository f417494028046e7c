import { at } from "../../base/collections.js";
import { compareStatuses, type ViolationStatus } from "../../base/violation-status.js";
import { countedOfAll, describeStatuses, formatted, partOf } from "../counts.js";
import { filesIn, hiddenIn, type Link, weightOf } from "../data/folder-graph.js";
import { ROOT, type Violation } from "../data/project.js";
import { type Child, element, placeCode, tag, wrappable } from "../dom.js";
import { linksBetween, type Scene } from "../scene.js";
import { lengthenLists, listLengths, pagedList } from "./paged-list.js";
import {
  hiddenImportsNote,
  hiddenNote,
  importRow,
  importTarget,
  linkRow,
  neighbourSection,
  offenderSection,
  section,
  shortList,
  statusTag,
} from "./rows.js";

/** The panel about what is picked, or else about the folder. Each comes back as the reader left it. */
export class Details {
  readonly element = element("section", { class: "details", tabindex: 0, "aria-label": "Details" });
  readonly #left = new Map<string, { lengths: number[]; scrollTop: number; focused: number }>();
  #subject = "";

  /** If the focus was in the panel, it stays there. */
  show(scene: Scene): void {
    const panel = this.element;
    const hadFocus = panel.contains(document.activeElement);
    const focused = [...panel.querySelectorAll("a")].findIndex((link) => link === document.activeElement);
    this.#left.set(this.#subject, { lengths: listLengths(panel), scrollTop: panel.scrollTop, focused });

    this.#subject = scene.addressWith({ view: undefined }) + (scene.state.notice ?? "");
    const before = this.#left.get(this.#subject);
    panel.replaceChildren(drawDetails(scene));
    lengthenLists(panel, before?.lengths ?? []);
    panel.scrollTop = before?.scrollTop ?? 0;
    if (hadFocus)
      (panel.querySelectorAll("a")[before?.focused ?? -1] ?? panel).focus({ preventScroll: true });
  }
}

function drawDetails(scene: Scene): HTMLElement {
  const { module, from, to, importer, imported, violation, notice } = scene.state;
  const close = element(
    "a",
    { class: "close", href: scene.pickAddress(), "aria-label": "Close", title: "Close (Esc)" },
    "×",
  );
  if (module !== undefined) return element("div", {}, close, ...aboutModule(scene, module));
  if (from !== undefined || to !== undefined)
    return element("div", {}, close, ...aboutImports(scene, from, to));
  if (importer !== undefined && imported !== undefined)
    return element("div", {}, close, ...aboutStatements(scene, importer, imported));
  if (violation) return element("div", {}, close, ...aboutViolation(scene, violation));
  const gone = notice !== undefined && element("p", { class: "gone", role: "alert" }, notice);
  return element("div", {}, gone, ...aboutFolder(scene));
}

function aboutFolder(scene: Scene): Child[] {
  const { project, graph } = scene;
  const leaving = graph.allLinks.filter(({ to }) => !graph.isInside(to));
  const arriving = graph.allLinks.filter(({ from }) => !graph.isInside(from));
  const cuts = graph.links.filter(({ isCut }) => isCut).sort((a, b) => a.weight - b.weight);
  const cutRow = (link: Link): HTMLElement => {
    const { from, to } = link;
    return linkRow(`${scene.labelOf(from)} → ${scene.labelOf(to)}`, scene.pickAddress({ from, to }), [link]);
  };
  const betweenParts = graph.allLinks.filter(
    ({ from, to }) => graph.isInside(from) && graph.isInside(to) && !project.isPackage(to),
  );
  const imports = countedOfAll(weightOf(betweenParts), hiddenIn(betweenParts), "import");
  const among = hiddenIn(betweenParts) > 0 ? " among the imports shown" : "";
  return [
    element(
      "h2",
      {},
      ...wrappable(graph.folder === ROOT ? project.data.project : project.nameOf(graph.folder)),
    ),
    tagsOf(scene, graph.folder),
    element(
      "p",
      { class: "muted" },
      `${sizeOf(scene)}. ${imports} between its parts${cuts.length === 0 ? `, and no cycle${among}` : ""}.`,
    ),
    offenderSection(scene, graph.offenders),
    cuts.length > 0 &&
      section(
        "Suggested cuts",
        formatted(cuts.length),
        element("p", { class: "muted" }, `Without these, no cycle is left${among}. The cheapest come first.`),
        shortList(cuts, cutRow),
      ),
    neighbourSection(
      scene,
      "Depends on",
      leaving.filter(({ to }) => !project.isPackage(to)),
      "to",
    ),
    neighbourSection(scene, "Used by", arriving, "from"),
    neighbourSection(
      scene,
      "Packages",
      leaving.filter(({ to }) => project.isPackage(to)),
      "to",
    ),
  ];
}

function aboutModule(scene: Scene, module: number): Child[] {
  const { project, graph } = scene;
  const item = scene.itemOf(module);
  const isPackage = project.isPackage(module);
  const leaving = linksBetween(graph.allLinks, module);
  const arriving = linksBetween(graph.allLinks, undefined, module);
  const offenders = graph.offenders.filter((offender) => graph.shownAs[offender.module] === module);
  const unused = isPackage ? "Nothing in this folder imports it." : "No import leads to it or from it.";
  return [
    element("h2", {}, ...wrappable(scene.fullNameOf(module))),
    item?.kind === "folder" && tagsOf(scene, module),
    item?.kind === "folder" &&
      element(
        "p",
        {},
        element(
          "a",
          { href: scene.moduleAddress(module) },
          `Go into it (${countedOfAll(item.files, item.hiddenFiles, "file")})`,
        ),
      ),
    !item && !isPackage && hiddenNote(scene, "it"),
    offenderSection(scene, offenders),
    neighbourSection(scene, "Depends on", leaving, "to", { from: module }),
    neighbourSection(scene, isPackage ? "Used in this folder by" : "Used by", arriving, "from", {
      to: module,
    }),
    leaving.length + arriving.length === 0 && element("p", { class: "muted" }, unused),
  ];
}

/** With one end alone, the other is anything for a part of the folder, and the folder for a neighbour. */
function aboutImports(scene: Scene, from: number | undefined, to: number | undefined): Child[] {
  const { project, graph } = scene;
  const links = linksBetween(graph.allLinks, from, to);
  const statusOf = (row: number): ViolationStatus | undefined => project.offendersByRow.get(row)?.status;
  const rows = links
    .flatMap((link) => link.rows)
    .sort((a, b) => compareStatuses(statusOf(a), statusOf(b)) || a - b);
  const offenders = links.flatMap((link) => link.offenders);
  const given = from ?? to ?? ROOT;
  const other = graph.isInside(given) && !project.isPackage(given) ? "anything" : "this folder";
  const label = (module: number | undefined): string =>
    module === undefined ? other : scene.labelOf(module);
  const bad = offenders.length > 0 ? `. Breaking a contract: ${describeStatuses(offenders)}` : "";
  const summary = `${countedOfAll(rows.length, hiddenIn(links), "import")}${bad}.`;
  return [
    element("h2", {}, `${label(from)} → ${label(to)}`),
    element(
      "p",
      { class: "muted" },
      links.length > 0 ? summary : "This folder's picture has no such import.",
    ),
    hiddenImportsNote(scene, links),
    from !== undefined &&
      to !== undefined &&
      links.some(({ isCut }) => isCut) &&
      element("p", { class: "cut-note" }, "Suggested cut: this dependency closes a cycle."),
    pagedList(rows, (row) => importRow(scene, row)),
  ];
}

function aboutStatements(scene: Scene, importer: number, imported: number): Child[] {
  const { project } = scene;
  const rows = project.rowsBetween(importer, imported);
  return [
    element("h2", {}, ...wrappable(`${project.fileOrNameOf(importer)} → ${project.fileOrNameOf(imported)}`)),
    rows.length === 0 && element("p", { class: "muted" }, "This page has no such import."),
    pagedList(rows, (row) => importRow(scene, row)),
  ];
}

function aboutViolation(scene: Scene, violation: Violation): Child[] {
  const { project } = scene;
  const { contract, message, footnote, chain, place } = violation;
  const { texts } = project.data;
  const stepRow = (row: number): HTMLElement => {
    const attributes = {
      href: scene.violationAddress(violation, [row]),
      title: "Show the folder in which this step lies",
    };
    const link = element("a", attributes, placeCode(project.placeOf(row)));
    return element("li", {}, element("div", { class: "import" }, link, importTarget(scene, row)));
  };
  return [
    element("h2", {}, `${contract.name} `, statusTag(violation)),
    element("p", { class: "prose" }, at(texts, message)),
    place === undefined
      ? element("ol", { class: "steps" }, ...chain.map(stepRow))
      : element("p", {}, placeCode(place)),
    footnote !== undefined && element("p", { class: "prose muted" }, at(texts, footnote)),
    contract.guidance !== undefined && element("p", { class: "guidance" }, contract.guidance),
    element("p", { class: "muted" }, "The contract is at ", placeCode(contract.place), "."),
  ];
}

function tagsOf({ project }: Scene, module: number): Child {
  const tags = project.tagsOf(module).flatMap((each) => [tag(each), " "]);
  return tags.length > 0 && element("p", {}, ...tags);
}

/** The check counts only scanned files, so the others are told apart. */
function sizeOf({ project, graph, state }: Scene): string {
  const unscanned = project.data.modules.unscanned.filter((id) => graph.isInside(at(graph.shownAs, id)));
  const shown = unscanned.filter(
    (id) => graph.positions.has(at(graph.shownAs, id)) && (state.filters.tests || !project.tests.has(id)),
  ).length;
  const hidden = unscanned.length - shown;
  const others = partOf(shown, unscanned.length);
  return (
    countedOfAll(filesIn(graph.items) - shown, graph.hidden.files - hidden, "file") +
    (unscanned.length > 0 ? `, and ${others} more imported but not scanned` : "")
  );
}
