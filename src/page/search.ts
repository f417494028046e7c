import { at, once } from "../base/collections.js";
import { type Project, ROOT } from "./data/project.js";
import { element, formatted } from "./dom.js";

const MOST_RESULTS = 30;

/** A box that finds modules by any parts of their names. */
export function createSearch(
  project: Project,
  onChoose: (module: number) => void,
): { element: HTMLElement; input: HTMLInputElement } {
  const input = element("input", {
    type: "search",
    placeholder: "Find a module  ( / )",
    role: "combobox",
    autocomplete: "off",
    spellcheck: "false",
    "aria-label": "Find a module",
    "aria-controls": "results",
    "aria-expanded": "false",
  });
  const list = element("ul", { id: "results", role: "listbox", tabindex: -1, hidden: "" });
  const texts = once(() => project.names.map((name, id) => (project.fileOf(id) ?? name).toLowerCase()));
  let found: number[] = [];
  let active = 0;

  function close(): void {
    list.hidden = true;
    input.ariaExpanded = "false";
    input.removeAttribute("aria-activedescendant");
  }

  function choose(module: number | undefined): void {
    if (module === undefined) return;
    input.value = "";
    input.blur();
    onChoose(module);
  }

  function activate(index: number): void {
    active = (index + found.length) % found.length;
    found.forEach((_, each) => (at(list.children, each).ariaSelected = String(each === active)));
    list.children[active]?.scrollIntoView({ block: "nearest" });
    input.setAttribute("aria-activedescendant", `result-${active}`);
  }

  function search(): void {
    const all = findModules(project, texts(), input.value);
    found = all.slice(0, MOST_RESULTS);
    const rest =
      all.length === 0 ? "No module has that name." : `and ${formatted(all.length - found.length)} more`;
    list.replaceChildren(
      ...found.map((module, index) => {
        const kind = project.isPackage(module) ? "package" : project.isFolder(module) ? "folder" : "file";
        const name = (kind === "file" ? project.fileOf(module) : undefined) ?? project.nameOf(module);
        const option = element(
          "li",
          { id: `result-${index}`, role: "option", class: "row" },
          element("span", { class: "label" }, name),
          element("span", { class: "muted" }, kind),
        );
        option.addEventListener("click", () => {
          choose(module);
        });
        return option;
      }),
    );
    if (all.length === 0 || all.length > found.length)
      list.append(element("li", { class: "row muted" }, rest));
    list.hidden = input.value.trim() === "";
    input.ariaExpanded = String(!list.hidden);
    if (found.length > 0) activate(0);
  }

  input.addEventListener("input", search);
  input.addEventListener("focus", search);
  input.addEventListener("blur", close);
  // A click on a result must not take the focus, which would close the list first.
  list.addEventListener("mousedown", (event) => {
    event.preventDefault();
  });
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter") choose(found[active]);
    else if (event.key === "Escape") input.blur();
    else if ((event.key === "ArrowDown" || event.key === "ArrowUp") && found.length > 0) {
      event.preventDefault();
      activate(active + (event.key === "ArrowDown" ? 1 : -1));
    }
  });
  return { element: element("div", { class: "search" }, input, list), input };
}

/** Those that have every word. Best is a name that ends in the last word, then a short one. */
function findModules(project: Project, texts: readonly string[], query: string): number[] {
  const words = query
    .toLowerCase()
    .replaceAll("\\", "/")
    .split(/\s+/)
    .map((word) => word.replace(/^\.\/|\/$/g, ""))
    .filter(Boolean);
  const last = words.at(-1);
  if (last === undefined) return [];
  const scored: { id: number; score: number }[] = [];
  texts.forEach((text, id) => {
    // A name may be spelt with dots, as in a contract.
    if (
      id === ROOT ||
      !words.every((word) => text.includes(word) || text.includes(word.replaceAll(".", "/")))
    )
      return;
    const name = `/${project.nameOf(id).toLowerCase()}`;
    const label = name.slice(name.lastIndexOf("/") + 1);
    const fit = name.endsWith(`/${last}`) ? 0 : label.startsWith(last) ? 1 : label.includes(last) ? 2 : 3;
    scored.push({ id, score: fit * 10_000 + name.length });
  });
  return scored.sort((a, b) => a.score - b.score).map(({ id }) => id);
}
