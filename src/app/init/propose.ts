import { childOf, nameIn } from "../../scan/disk/paths.js";
import type { Choices } from "./choices.js";
import { independenceContract } from "./contracts.js";
import type { DraftContract } from "./draft.js";
import { SLICED, TOOLBOX } from "./folder-names.js";
import { resolveOrder } from "./order.js";
import { findSlicedFolders, proposeIndependence } from "./propose-independence.js";
import { findLayering, type Layering, proposeLayers, strengthOf } from "./propose-layers.js";
import { spell } from "./spelling.js";
import { coreOf, isReadable, modulesIn, sizeOfStack, type Stack, stacksInside, topStack } from "./stacks.js";
import type { Survey } from "./survey.js";

/** A proposal is to be read, so it takes the few rules that say most. */
const MOST_INNER_STACKS = 3;
const MOST_SLICED_FOLDERS = 2;
const LEAST_INNER_STRENGTH = 0.5;

/** The contracts that the imports already follow, but for a few. */
export function proposeFromGraph(survey: Survey, choices: Choices): DraftContract[] {
  const top = topStack(survey);
  const pieces = modulesIn(survey, top).filter(
    (module) => !choices.leftOut.includes(module) && survey.isFolder(module),
  );
  const cores = pieces.map((piece) => coreOf(survey, piece));
  const nearTop = [...top.containers, ...cores, ...cores.flatMap((core) => survey.foldersIn(core))];
  const sliced = findSlicedFolders(survey, nearTop, choices);
  const isSliced = ({ containers }: Stack): boolean =>
    containers.every((each) => sliced.flat().includes(each));

  const slices = nearTop
    .filter((folder) => SLICED.test(nameIn(folder)))
    .flatMap((folder) => survey.foldersIn(folder));
  const inner = [
    ...stacksInside(survey, pieces),
    ...stacksInside(
      survey,
      slices.filter((slice) => !pieces.includes(slice)),
    ).filter(({ containers }) => containers.length > 1),
  ];
  const order = choices.order.length > 0 ? resolveOrder(survey, choices.order, [top, ...inner]) : undefined;
  const layeringOf = (stack: Stack): Layering =>
    findLayering(survey, stack, stack === order?.stack ? order.names : [], choices);

  const layerings = new Map<Stack, Layering>();
  if (
    isReadable(top) &&
    top !== order?.stack &&
    !(isSliced(top) && SLICED.test(nameIn(top.containers[0] ?? "")))
  )
    layerings.set(top, layeringOf(top));
  if (order) layerings.set(order.stack, layeringOf(order.stack));
  const most = layerings.size + MOST_INNER_STACKS;
  for (const stack of inner) {
    if (layerings.size >= most || layerings.has(stack) || isSliced(stack) || !isWorthLayering(survey, stack))
      continue;
    const layering = layeringOf(stack);
    if (layering.lines.length > 2 && strengthOf(layering) >= LEAST_INNER_STRENGTH)
      layerings.set(stack, layering);
  }

  const layered = [...layerings.values()].filter(({ lines }) => lines.length > 1);
  const apart = sliced.filter(
    (folders) => !layered.some(({ stack }) => stack.containers.some((each) => folders.includes(each))),
  );
  const topLayering = layerings.get(top);
  const isFlat =
    topLayering?.lines.length === 1 &&
    topLayering.lines[0]?.tangled === false &&
    topLayering.stack.names.length > 1 &&
    !isSliced(top);
  return [
    ...layered.map((layering, index) => proposeLayers(survey, layering, index === 0)),
    ...(isFlat ? [proposeFlatTop(survey, topLayering.stack)] : []),
    ...apart
      .slice(0, MOST_SLICED_FOLDERS)
      .flatMap((folders) => proposeIndependence(survey, folders, choices)),
  ];
}

/** A large share of the project, in folders that play different parts. */
function isWorthLayering(survey: Survey, stack: Stack): boolean {
  const size = sizeOfStack(survey, stack);
  const isToolbox = stack.containers.every(
    (each) => TOOLBOX.test(nameIn(each)) && !survey.parts.includes(each),
  );
  const folders = stack.names.filter((name) =>
    stack.containers.some((each) => survey.isFolder(childOf(each, name))),
  );
  return (
    isReadable(stack) &&
    !isToolbox &&
    size >= survey.sizeOf(".") / 5 &&
    (folders.length >= 3 || stack.containers.length > 1)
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
