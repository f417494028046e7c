import { at, groupBy } from "../../base/collections.js";
import { type Link, weightOf } from "../data/level.js";
import { ROOT } from "../data/project.js";
import { counted, element, formatted } from "../dom.js";
import type { Scene } from "../scene.js";
import { linkRow, type Part, section } from "./rows.js";

export function aboutFolder(scene: Scene): Part[] {
  const { project, level } = scene;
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
      `${sizeOf(scene)}. ${counted(weightOf(level.links), "import")} between the parts shown${cuts.length === 0 ? ", and no cycle" : ""}.`,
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

export function aboutItem(scene: Scene): Part[] | undefined {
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

/** The check counts only scanned files, so the others are told apart. */
function sizeOf({ project, level, place }: Scene): string {
  const files = level.items.reduce((sum, item) => sum + item.files, 0);
  const unscanned = project.data.modules.unscanned.filter(
    (id) => level.positions.has(at(level.standIns, id)) && (place.filters.tests || !project.tests.has(id)),
  ).length;
  const others = unscanned > 0 ? `, and ${formatted(unscanned)} more imported but not scanned` : "";
  return counted(files - unscanned, "file") + others;
}
