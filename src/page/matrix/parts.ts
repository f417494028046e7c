import { layerClass } from "../data/layers.js";
import type { Item, Link } from "../data/level.js";
import { ALARM, classes, element } from "../dom.js";
import type { Scene } from "../scene.js";

const SHADES = 4;

export function drawHead(
  scene: Scene,
  item: Item,
  { isRow, picked }: { isRow: boolean; picked: boolean },
): HTMLElement {
  const kind = `${item.kind} ${layerClass(scene.depthOf(item))} ${classes({ picked })}`;
  return element(
    "a",
    { class: `head ${kind}`, href: scene.itemAddress(item), title: scene.describeItem(item), tabindex: -1 },
    element("span", { class: "label" }, item.label),
    isRow && item.unseenBreaches > 0 && element("span", { class: "bad" }, `${ALARM}${item.unseenBreaches}`),
    isRow && element("span", { class: "muted" }, scene.noteOn(item)),
  );
}

export function drawCell(
  scene: Scene,
  link: Link,
  { heaviest, picked }: { heaviest: number; picked: boolean },
): HTMLElement {
  const { weight, broken, isCut } = link;
  const shade = Math.min(SHADES - 1, Math.floor((SHADES * Math.log(weight)) / Math.log(heaviest)));
  const text = weight < 1000 ? String(weight) : `${Math.round(weight / 1000)}k`;
  const kind = classes({ cut: isCut, broken: broken > 0, picked, long: text.length > 2 });
  return element("div", { class: `cell shade-${shade} ${kind}`, title: scene.describeLink(link) }, text);
}
