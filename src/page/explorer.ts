import type { ExplorerData } from "./data/explorer-data.js";
import { createThemeButton, drawBreadcrumb, drawLegend, drawToolbar, type View } from "./controls.js";
import { highlightOf } from "./data/highlight.js";
import { chooseLayering } from "./data/layers.js";
import { type Level, openLevel } from "./data/level.js";
import { Project, ROOT } from "./data/project.js";
import { element } from "./dom.js";
import { GraphView } from "./graph/graph-view.js";
import { MatrixView } from "./matrix/matrix-view.js";
import { ContractList } from "./panel/contracts.js";
import { drawDetails } from "./panel/details.js";
import { type Place, readPlace } from "./place.js";
import { go, type Picture, Scene } from "./scene.js";
import { createSearch } from "./search.js";

/** A folder with more than this starts with the matrix. */
const MOST_FOR_GRAPH = { items: 40, links: 160 };

const project = new Project(JSON.parse(document.getElementById("data")?.textContent ?? "") as ExplorerData);
const breadcrumb = element("nav", { class: "breadcrumb", "aria-label": "Breadcrumb" });
const toolbar = element("div", { class: "toolbar" });
const stage = element("div", { class: "stage" });
const legend = element("footer", { class: "legend" });
const details = element("section", { class: "details", tabindex: -1, "aria-label": "Details" });
const contracts = new ContractList(project);
const search = createSearch(project, (module) => {
  go(scene.moduleAddress(module));
});
let scene = openScene(readPlace(project, location.hash));
let shown: { scene: Scene; view: View; picture: Picture } | undefined;

function openScene(place: Place): Scene {
  const level = openLevel(project, place.folder, place.filters);
  return new Scene(project, level, chooseLayering(project, level), place);
}

function defaultView({ items, links }: Level): View {
  const own = items.filter(({ kind }) => kind !== "package");
  const ownLinks = links.filter(({ to }) => !project.isPackage(to));
  return own.length > MOST_FOR_GRAPH.items || ownLinks.length > MOST_FOR_GRAPH.links ? "matrix" : "graph";
}

function render(): void {
  const focused = document.activeElement;
  const wasInDetails = details.contains(focused);
  const place = readPlace(project, location.hash);
  const sceneKey = ({ folder, filters }: Place): string => JSON.stringify([folder, filters]);
  if (sceneKey(place) === sceneKey(scene.place)) scene.place = place;
  else scene = openScene(place);

  const view = place.view ?? defaultView(scene.level);
  document.title = [
    ...(place.folder === ROOT ? [] : [project.nameOf(place.folder)]),
    project.data.project,
  ].join(" · ");
  breadcrumb.replaceChildren(...drawBreadcrumb(scene));
  toolbar.replaceChildren(...drawToolbar(scene, view));
  legend.replaceChildren(...drawLegend(scene, view));
  details.replaceChildren(drawDetails(scene));
  details.scrollTop = 0;
  contracts.update(place);
  if (shown?.scene !== scene || shown.view !== view) {
    shown = { scene, view, picture: view === "graph" ? new GraphView(scene) : new MatrixView(scene) };
    stage.replaceChildren(
      scene.level.items.length > 0
        ? shown.picture.element
        : element("p", { class: "empty muted" }, "The boxes above hide all that is here."),
    );
  }
  shown.picture.show(highlightOf(project, scene.level, place));

  if (focused && !focused.isConnected)
    (document.getElementById(focused.id) ?? (wasInDetails ? details : shown.picture)).focus();
}

function press(event: KeyboardEvent): void {
  if (event.target === search.input || event.ctrlKey || event.metaKey || event.altKey) return;
  const { folder } = scene.level;
  const actions: Partial<Record<string, () => void>> = {
    "/": () => {
      search.input.focus();
    },
    d: () => {
      details.focus();
    },
    p: () => shown?.picture.focus(),
    g: () => {
      go(scene.addressOf({ ...scene.place, view: "graph" }));
    },
    m: () => {
      go(scene.addressOf({ ...scene.place, view: "matrix" }));
    },
    Escape: () => {
      go(scene.pickAddress());
    },
    Backspace: () => {
      if (folder !== ROOT) go(scene.moduleAddress(project.parentOf(folder)));
    },
  };
  const action = actions[event.key] ?? actions[event.key.toLowerCase()];
  if (!action || (event.key === "Escape" && help.matches(":popover-open"))) return;
  event.preventDefault();
  action();
}

const KEYS = [
  ["/", "Find a module"],
  ["G, M", "Show the graph, or the matrix"],
  ["P, D", "Move to the picture, or to the details"],
  ["Tab, arrows", "Move between boxes, arrows or cells"],
  ["Shift + ← →", "Move to the row's next filled cell"],
  ["Enter", "Go into a folder, or list imports"],
  ["Space", "Pick a folder without going in"],
  ["Backspace", "Go up a folder"],
  ["Esc", "Drop what is picked"],
] as const;
const help = element(
  "dl",
  { id: "keys", popover: "" },
  ...KEYS.flatMap(([key, effect]) => [element("dt", {}, key), element("dd", {}, effect)]),
);

document.body.append(
  element(
    "header",
    {},
    breadcrumb,
    search.element,
    element("button", { type: "button", popovertarget: "keys" }, "Keys"),
    help,
    createThemeButton(),
  ),
  element("main", {}, toolbar, stage, legend),
  element("aside", {}, contracts.element, details),
);
addEventListener("hashchange", render);
addEventListener("keydown", press);
render();
