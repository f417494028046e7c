import { isWithin } from "../../graph/hierarchy.js";
import { childOf, nameIn } from "../../scan/disk/paths.js";
import type { Choices } from "./choices.js";
import { independenceContract } from "./contracts.js";
import { type DraftContract, lengthOf, type Proposal } from "./draft.js";
import { SLICED, TOOLBOX } from "./folder-names.js";
import { resolveOrder } from "./order.js";
import { findSlicedFolders, proposeIndependence } from "./propose-independence.js";
import { findLayering, type Layering, proposeLayers, strengthOf } from "./propose-layers.js";
import { spell } from "../../select/spelling.js";
import {
  coreOf,
  isReadable,
  modulesIn,
  sizeOfStack,
  type Stack,
  stacksInside,
  topModules,
  topStack,
} from "./stacks.js";
import type { Survey } from "./survey.js";

/** A proposal is to be read, so it takes the rules that say most until about a page is full. */
const MOST_LINES = 63;
const MOST_INNER_STACKS = 3;
const MOST_SLICED_FOLDERS = 2;
const MOST_NAMED_GAPS = 5;
const LEAST_INNER_STRENGTH = 0.5;

/** The contracts that the imports already follow, but for a few. */
export function proposeFromGraph(survey: Survey, choices: Choices): Proposal {
  const top = topStack(survey);
  const pieces = modulesIn(survey, top).filter(
    (module) => !choices.leftOut.includes(module) && survey.isFolder(module),
  );
  const cores = pieces.map((piece) => coreOf(survey, piece));
  const nearTop = [...top.containers, ...cores, ...cores.flatMap((core) => survey.foldersIn(core))];
  const sliced = findSlicedFolders(survey, nearTop, choices);
  const isSliced = ({ containers }: Stack): boolean =>
    containers.every((each) => SLICED.test(nameIn(each)) && sliced.flat().includes(each));
  const inner = innerStacks(survey, pieces, nearTop);

  const order = choices.order.length > 0 ? resolveOrder(survey, choices.order, [top, ...inner]) : undefined;
  const layeringOf = (stack: Stack): Layering =>
    findLayering(survey, stack, stack === order?.stack ? order.names : [], choices);
  const main = [
    ...new Set([...(isReadable(top) && !isSliced(top) ? [top] : []), ...(order ? [order.stack] : [])]),
  ]
    .map(layeringOf)
    .filter((layering) => strengthOf(layering) > 0);
  const further = inner
    .filter((stack) => stack !== order?.stack && !isSliced(stack) && isWorthLayering(survey, stack))
    .map(layeringOf)
    .filter((layering) => layering.lines.length > 2 && strengthOf(layering) >= LEAST_INNER_STRENGTH)
    .slice(0, MOST_INNER_STACKS);

  const layered = [...main, ...further].filter(({ lines }) => lines.length > 1);
  const apart = sliced
    .filter(
      (folders) => !layered.some(({ stack }) => stack.containers.some((each) => folders.includes(each))),
    )
    .slice(0, MOST_SLICED_FOLDERS);
  const flat = main.filter(
    ({ stack, lines }) => lines.length === 1 && !apart.flat().some((each) => stack.containers.includes(each)),
  );
  const layers = layered.map((layering, index) => proposeLayers(survey, layering, index === 0));
  const independence = [
    ...flat.map(({ stack }) => proposeFlatTop(survey, stack)),
    ...apart.flatMap((folders) => proposeIndependence(survey, folders, choices)),
  ];
  const leastLayers = Math.max(1, layered.length - further.length);
  const length = (): number =>
    [...layers, ...independence].reduce((sum, contract) => sum + lengthOf(contract), 0);
  while (layers.length > leastLayers && length() > MOST_LINES) layers.pop();
  const notes = main.some(({ stack }) => stack.containers === top.containers) ? noteOnGaps(survey, top) : [];
  return { contracts: [...layers, ...independence], notes };
}

/** Says which of the top modules a stack had no room for. */
function noteOnGaps(survey: Survey, top: Stack): string[] {
  const layers = modulesIn(survey, top);
  const gaps = topModules(survey).filter((module) => !layers.some((layer) => isWithin(module, layer)));
  if (gaps.length === 0) return [];
  const named = gaps.slice(0, MOST_NAMED_GAPS).join(", ");
  const more = gaps.length > MOST_NAMED_GAPS ? ` and ${gaps.length - MOST_NAMED_GAPS} more` : "";
  return [`To keep the layers readable, these have none: ${named}${more}.`];
}

/** Inside each top module, and inside the features or modules that have one shape. */
function innerStacks(survey: Survey, pieces: readonly string[], nearTop: readonly string[]): Stack[] {
  const slices = nearTop
    .filter((folder) => SLICED.test(nameIn(folder)))
    .flatMap((folder) => survey.foldersIn(folder))
    .filter((slice) => !pieces.includes(slice));
  return [
    ...stacksInside(survey, pieces),
    ...stacksInside(survey, slices).filter(({ containers }) => containers.length > 1),
  ];
}

/** A large share of the project, in folders that play different parts. */
function isWorthLayering(survey: Survey, stack: Stack): boolean {
  const { containers, names } = stack;
  const isToolbox = containers.every((each) => TOOLBOX.test(nameIn(each)) && !survey.parts.includes(each));
  const isMostlyLoose = containers.some((each) => survey.childrenOf(each).length > names.length * 2);
  const folders = names.filter((name) => containers.some((each) => survey.isFolder(childOf(each, name))));
  const isLarge = sizeOfStack(survey, stack) >= survey.sizeOf(".") / 5;
  return (
    isReadable(stack) &&
    isLarge &&
    !isToolbox &&
    !isMostlyLoose &&
    (folders.length >= 3 || containers.length > 1)
  );
}

/** The top modules do not touch at all, so they have no order. */
function proposeFlatTop(survey: Survey, stack: Stack): DraftContract {
  const heading = {
    id: "independent",
    name: "Independent parts",
    comment: ["None of these imports another today."],
  };
  return independenceContract(survey, heading, modulesIn(survey, stack).map(spell));
}
