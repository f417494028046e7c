// The explorer's page. Its whole state is in the address (`address.ts`). Each change of address builds a `Scene` from
// the project's data (`data/`), which the picture (`graph/` or `matrix/`) and the side panel (`panel/`) then draw.
import { type PageState, readAddress, type View } from "./address.js";
import { createThemeButton, drawBreadcrumb, drawLegend, drawToolbar } from "./controls.js";
import type { ExplorerData } from "./data/explorer-data.js";
import type { FolderGraph } from "./data/folder-graph.js";
import { Project, ROOT } from "./data/project.js";
import { button, element, isArrowKey } from "./dom.js";
import { GraphView } from "./graph/graph-view.js";
import { MatrixView } from "./matrix/matrix-view.js";
import { ContractList } from "./panel/contracts.js";
import { Details } from "./panel/details.js";
import { go, type Picture, Scene, type Viewport } from "./scene.js";
import { createSearch } from "./search.js";

/** A folder with more than this starts with the matrix. */
const MAX_FOR_GRAPH = { items: 40, links: 160 };
const KEYS = [
  ["/", "Find a module"],
  ["G, M", "Show the graph, or the matrix"],
  ["P, C, D", "Move to the picture, the contracts or the details"],
  ["Arrows, Tab", "Move between boxes, cells or rows"],
  ["Shift + ← →", "Move to the row's next filled cell"],
  ["Enter", "Go into a folder, or list imports"],
  ["Space", "Pick a folder without going in"],
  ["Backspace", "Go up a folder"],
  ["Esc", "Drop what is picked"],
] as const;

const project = new Project(JSON.parse(document.getElementById("data")?.textContent ?? "") as ExplorerData);
const breadcrumb = element("nav", { class: "breadcrumb", "aria-label": "Breadcrumb" });
const toolbar = element("div", { class: "toolbar" });
const stage = element("div", { class: "stage" });
const legend = element("section", { class: "legend", tabindex: 0, "aria-label": "Legend" });
const details = new Details();
const contracts = new ContractList(project);
const help = element(
  "dl",
  { id: "keys", popover: "" },
  ...KEYS.flatMap(([key, effect]) => [element("dt", {}, key), element("dd", {}, effect)]),
);
const search = createSearch(
  project,
  (match) => {
    if (match.kind === "import") go(scene.importAddress(match.module, match.imported));
    else go(match.kind === "file" ? scene.fileAddress(match.module) : scene.moduleAddress(match.module));
    render();
    shown?.picture.focus();
  },
  () => shown?.picture.focus(),
);
/** Where the reader left each picture. */
const viewports = new Map<string, Viewport>();
let scene = new Scene(project, readAddress(project, location.hash));
let shown: { hash: string; key: string; picture: Picture } | undefined;

function sceneKey({ folder, filters }: PageState): string {
  return JSON.stringify([folder, filters]);
}

function defaultView({ items, links }: FolderGraph): View {
  const own = items.filter(({ kind }) => kind !== "package");
  const ownLinks = links.filter(({ to }) => !project.isPackage(to));
  return own.length > MAX_FOR_GRAPH.items || ownLinks.length > MAX_FOR_GRAPH.links ? "matrix" : "graph";
}

function render(): void {
  const { hash } = location;
  if (shown?.hash === hash) return;
  const focused = document.activeElement;
  if (shown) viewports.set(shown.key, shown.picture.viewport());
  const state = readAddress(project, hash);
  if (sceneKey(state) === sceneKey(scene.state)) scene.state = state;
  else scene = new Scene(project, state);

  const view = state.view ?? defaultView(scene.graph);
  const folder = state.folder === ROOT ? [] : [project.nameOf(state.folder)];
  document.title = [...folder, project.data.project].join(" · ");
  breadcrumb.replaceChildren(...drawBreadcrumb(scene));
  toolbar.replaceChildren(...drawToolbar(scene, view));
  legend.replaceChildren(...drawLegend(scene, view));
  contracts.show(scene);
  details.show(scene);

  const key = sceneKey(state) + view;
  const kept = shown?.key === key ? shown.picture : undefined;
  const picture = kept ?? (view === "graph" ? new GraphView(scene) : new MatrixView(scene));
  shown = { hash, key, picture };
  if (!kept) {
    const empty = element("p", { class: "empty muted" }, "The filters hide all that is here.");
    stage.replaceChildren(scene.graph.items.length > 0 ? picture.element : empty);
  }
  picture.show(scene.highlight(), kept ? undefined : viewports.get(key));

  if (focused && !focused.isConnected && document.activeElement === document.body)
    (document.getElementById(focused.id) ?? picture).focus();
}

/** In a panel, up and down move from row to row. From anywhere else, an arrow key leads into the picture. */
function pressArrow(event: KeyboardEvent): void {
  const focused = document.activeElement;
  if (stage.contains(focused) || focused === legend) return;
  const panel = [contracts.element, details.element].find((each) => each.contains(focused));
  if (!panel) {
    event.preventDefault();
    shown?.picture.focusInside();
    return;
  }
  const rows = [...panel.querySelectorAll<HTMLElement>("summary, a, button")].filter((row) =>
    row.checkVisibility(),
  );
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  const next = step && rows[rows.findIndex((row) => row === focused) + step];
  if (!next) return;
  event.preventDefault();
  next.focus();
}

function press(event: KeyboardEvent): void {
  if (event.target === search.input || event.ctrlKey || event.metaKey || event.altKey) return;
  if (isArrowKey(event) && !event.defaultPrevented) pressArrow(event);
  const { folder } = scene.graph;
  const targets: Partial<Record<string, { focus(): void }>> = {
    "/": search.input,
    c: contracts,
    d: details.element,
    p: shown?.picture,
  };
  const addresses: Partial<Record<string, string>> = {
    g: scene.addressWith({ view: "graph" }),
    m: scene.addressWith({ view: "matrix" }),
    backspace: folder === ROOT ? undefined : scene.moduleAddress(project.parentOf(folder)),
  };
  const key = event.key.toLowerCase();
  const [target, address] = [targets[key], addresses[key]];
  if (target || address) event.preventDefault();
  target?.focus();
  if (address) go(address);
  if (key === "escape" && !help.matches(":popover-open")) location.replace(scene.pickAddress());
}

/** The first click of a double click may open a folder. The second must not open what then lies under the pointer. */
function ignoreSecondClicks(area: HTMLElement): void {
  let folderAtFirstClick = scene.state.folder;
  const onClick = (event: MouseEvent): void => {
    if (event.detail <= 1) folderAtFirstClick = scene.state.folder;
    else if (scene.state.folder !== folderAtFirstClick) {
      event.stopPropagation();
      event.preventDefault();
    }
  };
  area.addEventListener("click", onClick, { capture: true });
}

const skip = button(
  "Go to the contracts (C)",
  () => {
    contracts.focus();
  },
  { class: "skip" },
);
document.body.append(
  element(
    "header",
    {},
    element("h1", { class: "unseen" }, `The imports of ${project.data.project}`),
    skip,
    breadcrumb,
    search.element,
    element("button", { type: "button", popovertarget: "keys" }, "Keys"),
    help,
    createThemeButton(),
  ),
  element("main", {}, toolbar, stage, legend),
  element("aside", {}, contracts.element, details.element),
);
ignoreSecondClicks(document.body);
addEventListener("hashchange", render);
addEventListener("keydown", press);
render();
