import { isWithin, parentOf } from "../../graph/hierarchy.js";
import { type GraphStore, importAt, nameOf, rowsFrom, rowsTo, withoutRows } from "../../graph/store.js";
import { UserError } from "../../base/diagnostic.js";
import type { Unit } from "../../select/project.js";
import { isImportOf, modulesOf } from "../../select/units.js";
import { folderArgument, unitsOfArgument } from "../kit/arguments.js";
import type { Session } from "../../engine/session.js";
import { type Arrow, arrowsBetween, type Box, boxesIn, boxesNear, packageBoxes } from "./boxes.js";

/** Modules are as the command line spells them. */
export interface SelectionOptions {
  readonly module?: string | undefined;
  readonly depth?: number | undefined;
  readonly fold?: readonly string[] | undefined;
  readonly hide?: readonly string[] | undefined;
  readonly focus?: readonly string[] | undefined;
  readonly distance?: number | undefined;
  readonly externals?: boolean | undefined;
}

/** What is to be in the picture. */
export interface Selection {
  readonly folder: string;
  /** The graph without any import by or of a hidden module. */
  readonly store: GraphStore;
  readonly boxes: readonly Box[];
  readonly arrows: readonly Arrow[];
  readonly focused: ReadonlySet<Box>;
}

export function selectBoxes(session: Session, whole: GraphStore, options: SelectionOptions): Selection {
  const { depth = 1, distance = 1, externals = false } = options;
  const folder = folderArgument(session, options.module);
  if (whole.hierarchy.branchesOf(folder).length === 0) {
    const wayOut = `Name a folder, or see its neighbours with 'drawgraph --focus ${options.module ?? folder}'.`;
    throw new UserError({
      code: "empty-selection",
      message: `'${folder}' has no children to draw. ${wayOut}`,
    });
  }
  if (externals && !session.settings.include_external_packages)
    throw new UserError({
      code: "packages-left-out",
      message: "--externals needs the packages in the graph. Set include_external_packages = true.",
    });
  const unitsOf = (texts: readonly string[] = []): Unit[] =>
    texts.flatMap((text) => unitsOfArgument(session, text));
  const hiddenUnits = unitsOf(options.hide);
  const hidden = modulesOf(hiddenUnits.filter(({ accepts }) => !accepts));
  const folded = modulesOf(unitsOf(options.fold));
  const inFocus = modulesOf(unitsOf(options.focus));
  const leadsToFocus = foldersAround(whole, inFocus);

  const store = withoutUnits(whole, hiddenUnits);
  const candidates = [
    ...boxesIn(store, folder, {
      hidden,
      isOpen: (name, level) => !folded.has(name) && (level < depth || leadsToFocus.has(name)),
    }),
    ...packageBoxes(store, (name) => !hidden.has(name) && (externals || inFocus.has(name))),
  ];
  const focused = new Set(
    candidates.filter((box) => box.modules.some((id) => inFocus.has(nameOf(store, id)))),
  );
  if (inFocus.size > 0 && focused.size === 0) {
    const reason = [...inFocus].some((name) => hidden.has(name) || isWithin(name, folder))
      ? "--hide takes it away"
      : `it lies outside '${folder}'. Draw a folder that holds it`;
    throw new UserError({
      code: "empty-selection",
      message: `The module to focus on is not in the picture: ${reason}.`,
    });
  }

  const all = arrowsBetween(store, candidates);
  const near = focused.size > 0 ? boxesNear(focused, all, distance) : new Set(candidates);
  const arrows = all.filter(({ from, to }) => near.has(from) && near.has(to));
  const imported = new Set(arrows.map(({ to }) => to));
  const boxes = candidates.filter(
    (box) => near.has(box) && (box.kind !== "package" || imported.has(box) || focused.has(box)),
  );
  if (boxes.length === 0)
    throw new UserError({
      code: "empty-selection",
      message: `--hide leaves nothing of '${folder}' to draw. Hide less.`,
    });
  return { folder, store, boxes, arrows, focused };
}

/** The folders that must be open for these modules to be boxes of their own. */
function foldersAround(store: GraphStore, modules: ReadonlySet<string>): Set<string> {
  const folders = new Set<string>();
  for (const name of modules) {
    const isIndexAlone = store.hierarchy.childrenOf(name).some((child) => !modules.has(child));
    if (isIndexAlone) folders.add(name);
    for (let folder = parentOf(name); folder !== undefined && !modules.has(folder); folder = parentOf(folder))
      folders.add(folder);
  }
  return folders;
}

function withoutUnits(store: GraphStore, units: readonly Unit[]): GraphStore {
  const rows = units.flatMap((unit) =>
    [...unit.modules].flatMap((name) => [
      ...rowsFrom(store, name),
      ...rowsTo(store, name).filter((row) => !unit.accepts || isImportOf(unit, importAt(store, row))),
    ]),
  );
  return withoutRows(store, new Set(rows));
}
