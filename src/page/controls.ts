import { at } from "../base/collections.js";
import { layerClass } from "./data/layers.js";
import type { Filters } from "./data/level.js";
import { ROOT } from "./data/project.js";
import { ALARM, button, element, shape } from "./dom.js";
import { go, type Scene } from "./scene.js";

export type View = "graph" | "matrix";

const FILTER_LABELS: readonly (readonly [keyof Filters, string])[] = [
  ["files", "Loose files"],
  ["tests", "Tests"],
  ["types", "Type imports"],
  ["packages", "Packages"],
];

export function drawBreadcrumb(scene: Scene): HTMLElement[] {
  const { project, level } = scene;
  return project.pathTo(level.folder).map((folder) =>
    element(
      "a",
      {
        href: scene.moduleAddress(folder),
        "aria-current": folder === level.folder ? "location" : undefined,
      },
      folder === ROOT ? project.data.project : at(project.data.modules.labels, folder),
    ),
  );
}

/** The controls have ids, by which the focus finds them again once they are redrawn. */
export function drawToolbar(scene: Scene, shown: View): HTMLElement[] {
  const { place } = scene;
  const tab = (view: View, label: string): HTMLElement =>
    button(
      label,
      () => {
        go(scene.addressOf({ ...place, view }));
      },
      { id: `view-${view}`, "aria-pressed": String(view === shown) },
    );
  const boxes = FILTER_LABELS.map(([name, label]) => {
    const box = element("input", {
      type: "checkbox",
      id: `show-${name}`,
      checked: place.filters[name] ? "" : undefined,
    });
    box.addEventListener("change", () => {
      go(scene.addressOf({ ...place, filters: { ...place.filters, [name]: box.checked } }));
    });
    return element("label", {}, box, label);
  });
  const hint =
    shown === "graph"
      ? "Arrows lead down, from importer to imported. One that leads up closes a cycle."
      : "Importers come first. A cell under the diagonal closes a cycle.";
  return [
    element("div", { class: "tabs" }, tab("graph", "Graph"), tab("matrix", "Matrix")),
    ...boxes,
    element("span", { class: "hint muted" }, hint),
  ];
}

export function drawLegend({ layering }: Scene, view: View): HTMLElement[] {
  const key = (sample: Element, text: string): HTMLElement => element("span", { class: "key" }, sample, text);
  const line = (kind: string, width = 1.5): Element =>
    shape(
      "svg",
      { width: 26, height: 10 },
      shape(
        "g",
        { class: `arrow ${kind}`, "stroke-width": width },
        shape("path", { class: "line", d: "M0 5H26" }),
      ),
    );
  const cell = (kind: string): Element => element("span", { class: `cell ${kind}` });
  const marks =
    view === "graph"
      ? [
          key(line("", 3), "imports (thicker: more)"),
          key(line("minor"), "lesser (hover a box to see)"),
          key(line("cut"), "suggested cut"),
          key(line("broken"), `${ALARM} breaks a contract`),
          key(element("b", {}, "name/ ", element("span", { class: "muted" }, "12")), "folder of 12 files"),
        ]
      : [
          key(cell("shade-2"), "number of imports"),
          key(cell("cut"), "suggested cut"),
          key(cell("broken"), "breaks a contract"),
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

/** The page follows the system until this is pressed. */
export function createThemeButton(): HTMLElement {
  const { style } = document.documentElement;
  const toggle = (): void => {
    const isDark = style.colorScheme
      ? style.colorScheme === "dark"
      : matchMedia("(prefers-color-scheme: dark)").matches;
    style.colorScheme = isDark ? "light" : "dark";
  };
  return button("◐", toggle, { "aria-label": "Switch between light and dark", title: "Light or dark" });
}
