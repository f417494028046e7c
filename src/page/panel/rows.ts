// The lists of the panel, and their rows.
import { at, groupBy } from "../../base/collections.js";
import { compareStatuses, STATUS_SIGNS } from "../../base/violation-status.js";
import { DYNAMIC, TYPE_ONLY } from "../../graph/store.js";
import type { Picked } from "../address.js";
import {
  countBadges,
  counted,
  countedKinds,
  countedOfAll,
  describeStatuses,
  formatted,
  partOf,
} from "../counts.js";
import { hiddenIn, isImportShown, type Link, weightOf } from "../data/folder-graph.js";
import type { Offender, Violation } from "../data/project.js";
import { type Child, element, placeCode, tag, wrappable } from "../dom.js";
import type { Scene } from "../scene.js";
import { pagedList } from "./paged-list.js";

/** A longer list starts with only the first. */
const LINKS = { longest: 7, first: 6 };
const OFFENDERS = { longest: 15, first: 5 };

export function section(title: string, count: string, ...children: Child[]): HTMLElement {
  const heading = element("h3", {}, `${title} `, tag(count));
  return element("section", {}, heading, ...children);
}

/** Says what the filters keep out of a count or a list, and offers to lift them. */
export function hiddenNote(scene: Scene, what: string): HTMLElement {
  const link = element("a", { href: scene.unfilteredAddress() }, "Show all");
  return element("p", { class: "hidden-note" }, `The filters hide ${what}. `, link);
}

export function hiddenImportsNote(scene: Scene, links: readonly Link[]): Child {
  const hidden = hiddenIn(links);
  const noun = weightOf(links) > 0 ? "more import" : "import";
  return hidden > 0 && hiddenNote(scene, counted(hidden, noun));
}

/** No filter takes anything out of this list. */
export function offenderSection(scene: Scene, offenders: readonly Offender[]): Child {
  if (offenders.length === 0) return false;
  const reported = offenders.filter(({ status }) => status !== "baselined").length;
  const isShort = offenders.length <= OFFENDERS.longest;
  const first = isShort ? offenders.length : Math.min(OFFENDERS.longest, Math.max(OFFENDERS.first, reported));
  const files = offenders.filter(({ row }) => row === undefined).length;
  const kinds = countedKinds({ import: offenders.length - files, file: files });
  return section(
    "Breaking a contract",
    formatted(offenders.length),
    element("p", { class: "muted" }, `${kinds}: ${describeStatuses(offenders)}`),
    pagedList(offenders, (offender) => offenderRow(scene, offender), first),
  );
}

/** The links by the module at one end, the bad first and then the heaviest. `own` is their other end, if they share it. */
export function neighbourSection(
  scene: Scene,
  title: string,
  links: readonly Link[],
  end: "from" | "to",
  own?: Picked,
): Child {
  if (links.length === 0) return false;
  const byNeighbour = groupBy(links, (link) => link[end]);
  const neighbours = Array.from(byNeighbour, ([module, group]) => ({
    module,
    group,
    weight: weightOf(group),
    status: group.map(({ status }) => status).sort(compareStatuses)[0],
  }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => compareStatuses(a.status, b.status) || b.weight - a.weight);
  const wholeList = `${counted(weightOf(links), "import")} as one list`;
  return section(
    title,
    partOf(neighbours.length, byNeighbour.size),
    own &&
      neighbours.length > 1 &&
      element("p", {}, element("a", { href: scene.pickAddress(own) }, wholeList)),
    shortList(neighbours, ({ module, group }) =>
      linkRow(scene.labelOf(module), scene.pickAddress({ ...own, [end]: module }), group),
    ),
    hiddenImportsNote(scene, links),
  );
}

export function shortList<T>(items: readonly T[], render: (item: T) => HTMLElement): HTMLElement {
  return pagedList(items, render, items.length > LINKS.longest ? LINKS.first : items.length);
}

export function linkRow(label: string, href: string, links: readonly Link[]): HTMLElement {
  return element(
    "a",
    { class: "row", href },
    element("span", { class: "label" }, label),
    ...countBadges(links.flatMap(({ offenders }) => offenders)),
    element("span", { class: "muted" }, countedOfAll(weightOf(links), hiddenIn(links), "import")),
  );
}

export function importRow(scene: Scene, row: number): HTMLElement {
  const { project } = scene;
  const violations = project.offendersByRow.get(row)?.violations ?? [];
  return element(
    "div",
    { class: "import" },
    element(
      "a",
      { class: "importer", href: scene.fileAddress(at(project.importers, row)) },
      placeCode(project.placeOf(row)),
    ),
    importTarget(scene, row),
    ...violations.map((violation) => violationLink(scene, violation)),
  );
}

export function importTarget(scene: Scene, row: number): HTMLElement {
  const { project } = scene;
  const [, imported] = project.endsOf(row);
  const flags = at(project.data.imports.flags, row);

  return element(
    "span",
    { class: "target" },
    "→ ",
    element("a", { href: scene.fileAddress(imported) }, ...wrappable(project.nameOf(imported))),
    (flags & TYPE_ONLY) !== 0 && tag("type"),
    (flags & DYNAMIC) !== 0 && tag("dynamic"),
    !isImportShown(project, row, scene.state.filters) && tag("hidden by the filters"),
  );
}

export function statusTag({ status }: Violation): HTMLElement {
  return element("span", { class: `tag ${status}` }, `${STATUS_SIGNS[status]} ${status}`);
}

function offenderRow(scene: Scene, { module, row, violations }: Offender): HTMLElement {
  if (row !== undefined) return importRow(scene, row);
  const { project } = scene;
  const file = project.fileOrNameOf(module);
  const withoutName = (message: string): string =>
    message.slice(
      [`${file} `, `${project.nameOf(module)} `].find((name) => message.startsWith(name))?.length,
    );
  return element(
    "div",
    { class: "import" },
    element("a", { class: "importer", href: scene.fileAddress(module) }, placeCode(file)),
    ...violations.flatMap((violation) => [
      element("span", { class: "target" }, withoutName(at(project.data.texts, violation.message))),
      violationLink(scene, violation),
    ]),
  );
}

function violationLink(scene: Scene, violation: Violation): HTMLElement {
  const { status, contract } = violation;
  const text = `${STATUS_SIGNS[status]} ${contract.name}${status === "new" ? "" : ` (${status})`}`;
  return element("a", { class: status, href: scene.violationAddress(violation) }, text);
}
