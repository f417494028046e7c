import { at, once } from "../base/collections.js";
import { formatted } from "./counts.js";
import { createFinder, type Match } from "./data/find-modules.js";
import type { Project } from "./data/project.js";
import { element } from "./dom.js";

const MAX_RESULTS = 30;

/** The box that finds modules, with its list of results. */
export function createSearch(
  project: Project,
  onChoose: (match: Match) => void,
  onLeave: () => void,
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
  const list = element("ul", {
    id: "results",
    role: "listbox",
    "aria-label": "Modules",
    tabindex: -1,
    hidden: "",
  });
  const finder = once(() => createFinder(project));
  let found: Match[] = [];
  let active = 0;

  function close(): void {
    list.hidden = true;
    input.ariaExpanded = "false";
    input.removeAttribute("aria-activedescendant");
  }

  function choose(match: Match | undefined): void {
    if (!match) return;
    input.value = "";
    input.blur();
    onChoose(match);
  }

  function activate(index: number): void {
    active = (index + found.length) % found.length;
    found.forEach((_, each) => (at(list.children, each).ariaSelected = String(each === active)));
    list.children[active]?.scrollIntoView({ block: "nearest" });
    input.setAttribute("aria-activedescendant", `result-${active}`);
  }

  function search(): void {
    const all = finder()(input.value);
    found = all.slice(0, MAX_RESULTS);
    const rest =
      all.length === 0 ? "No module has that name." : `and ${formatted(all.length - found.length)} more`;
    list.replaceChildren(
      ...found.map((match, index) => {
        const { kind, module } = match;
        const own = kind === "file" ? project.fileOrNameOf(module) : project.nameOf(module);
        const name = kind === "import" ? `${own} → ${project.nameOf(match.imported)}` : own;
        const option = element(
          "li",
          { id: `result-${index}`, role: "option", class: "row" },
          element("span", { class: "label" }, name),
          element("span", { class: "muted" }, kind),
        );
        option.addEventListener("click", () => {
          choose(match);
        });
        return option;
      }),
    );
    if (all.length === 0 || all.length > found.length)
      list.append(element("li", { class: "row muted", role: "option", "aria-disabled": "true" }, rest));
    list.hidden = input.value.trim() === "";
    input.ariaExpanded = String(!list.hidden);
    if (found.length > 0) activate(0);
    else input.removeAttribute("aria-activedescendant");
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
    else if (event.key === "Escape") {
      // The browser empties the box. If it is empty already, the focus goes back to the picture.
      if (input.value === "") onLeave();
    } else if ((event.key === "ArrowDown" || event.key === "ArrowUp") && found.length > 0) {
      event.preventDefault();
      activate(active + (event.key === "ArrowDown" ? 1 : -1));
    }
  });
  return { element: element("div", { class: "search" }, input, list), input };
}
