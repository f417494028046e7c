// The controls around the picture: the breadcrumb, the toolbar, the legend and the theme button.
import { at } from "../base/collections.js";
import { STATUS_SIGNS, STATUSES } from "../base/violation-status.js";
import type { View } from "./address.js";
import { countedKinds } from "./counts.js";
import type { Filters } from "./data/folder-graph.js";
import { ROOT } from "./data/project.js";
import { button, element, shape } from "./dom.js";
import { hiddenNote } from "./panel/rows.js";
import { go, layerClass, type Scene } from "./scene.js";

const FILTER_LABELS: readonly (readonly [keyof Filters, string])[] = [
  ["files", "Loose files"],
  ["tests", "Tests"],
  ["types", "Type imports"],
  ["packages", "Packages"],
];
const STATUS_LABELS = { new: "new violation", warning: "warning", baselined: "baselined" };
const THEME_KEY = "import-linter-theme";

export function drawBreadcrumb(scene: Scene): HTMLElement[] {
  const { project, graph } = scene;
  return project.pathTo(graph.folder).map((folder) =>
    element(
      "a",
      {
        id: `crumb-${graph.folder}-${folder}`,
        href: scene.moduleAddress(folder),
        "aria-current": folder === graph.folder ? "location" : undefined,
      },
      folder === ROOT ? project.data.project : at(project.data.modules.labels, folder),
    ),
  );
}

/** The controls have ids, by which the focus finds them again once they are redrawn. */
export function drawToolbar(scene: Scene, shown: View): HTMLElement[] {
  const { filters } = scene.state;
  const tab = (view: View, label: string): HTMLElement =>
    button(
      label,
      () => {
        go(scene.addressWith({ view }));
      },
      { id: `view-${view}`, "aria-pressed": String(view === shown) },
    );
  const boxes = FILTER_LABELS.map(([name, label]) => {
    const box = element("input", {
      type: "checkbox",
      id: `show-${name}`,
      checked: filters[name] ? "" : undefined,
    });
    box.addEventListener("change", () => {
      go(scene.addressWith({ filters: { ...filters, [name]: box.checked }, savedFilters: undefined }));
    });
    return element("label", {}, box, label);
  });
  const hidden = countedKinds({ file: scene.graph.hidden.files, import: scene.graph.hidden.imports });
  return [
    element("div", { class: "tabs" }, tab("graph", "Graph"), tab("matrix", "Matrix")),
    ...boxes,
    ...(hidden !== "" ? [hiddenNote(scene, `${hidden} of this picture`)] : []),
  ];
}

export function drawLegend({ graph, layering }: Scene, view: View): HTMLElement[] {
  const key = (sample: Element, text: string): HTMLElement => element("span", { class: "key" }, sample, text);
  const line = (kind: string, width = 1.5): Element =>
    shape(
      "svg",
      { width: 26, height: 10, "aria-hidden": "true" },
      shape(
        "g",
        { class: `arrow ${kind}`, "stroke-width": width },
        shape("path", { class: "line", d: "M0 5H26" }),
      ),
    );
  const cell = (kind: string): Element => element("span", { class: `cell ${kind}` });
  const sample = view === "graph" ? line : cell;
  const marks = [
    ...(view === "graph"
      ? [
          key(element("b", {}, "name/ ", element("span", { class: "muted" }, "12")), "folder of 12 files"),
          key(line("", 3), "imports (thicker: more)"),
          key(line("minor"), "lesser (hover a box to see)"),
        ]
      : [key(cell("shade-2"), "number of imports")]),
    key(sample("cut"), "suggested cut"),
    ...STATUSES.filter((status) => graph.offenders.some((offender) => offender.status === status)).map(
      (status) => key(sample(status), `${STATUS_SIGNS[status]} ${STATUS_LABELS[status]}`),
    ),
  ];
  if (!layering) return marks;
  const { contract, depths, isMixed } = layering;
  const layers = [...new Set(depths.values())]
    .sort((a, b) => a - b)
    .map((depth) =>
      key(
        element("span", { class: `swatch ${layerClass(depth)}` }, `L${depth + 1}`),
        at(contract.layers, depth).name,
      ),
    );
  return [
    ...marks,
    element(
      "span",
      { class: "layers" },
      element("span", {}, `${isMixed ? "Layers" : "All in one layer"} of “${contract.name}”:`),
      ...layers,
    ),
  ];
}

/** The page follows the system until this is pressed, and then the browser remembers. */
export function createThemeButton(): HTMLElement {
  const { style } = document.documentElement;
  style.colorScheme = withStorage((storage) => storage.getItem(THEME_KEY)) ?? "";
  const toggle = (): void => {
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    const theme = (style.colorScheme || system) === "dark" ? "light" : "dark";
    style.colorScheme = theme === system ? "" : theme;
    withStorage((storage) => {
      storage.setItem(THEME_KEY, style.colorScheme);
    });
  };
  return button("◐", toggle, { "aria-label": "Switch between light and dark", title: "Light or dark" });
}

/** A CI server may show the page in a sandbox, where there is no storage. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}
