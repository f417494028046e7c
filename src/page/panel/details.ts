import { element } from "../dom.js";
import type { Scene } from "../scene.js";
import { aboutImports, aboutViolation } from "./about-imports.js";
import { aboutFolder, aboutItem } from "./about-modules.js";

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
