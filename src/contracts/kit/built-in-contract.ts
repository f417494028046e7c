import type { Fields } from "../../config/fields/field.js";
import type { ChainSearch, ImportGraph, ModulePair } from "../../graph/types.js";
import type { Unit } from "../../select/project.js";
import { Contract } from "./contract.js";
import type { PathRules, Subject, Summary } from "./description.js";

/** One line of an order of layers, in all of its containers. */
export interface DrawnLayer {
  /** Short: its first members, relative to the containers if there are any. A wildcard or a tag stays as written. */
  readonly name: string;
  /** 0 for the highest. */
  readonly depth: number;
  readonly modules: ReadonlySet<string>;
}

/**
 * What commands and the editor can ask of a built-in contract, so that they need not know its type.
 * These members are not on `Contract`, where they could clash with those of a user's class.
 */
export abstract class BuiltInContract<F extends Fields = Fields> extends Contract<F> {
  /** False for a contract that does not look at imports, so that excluding some makes no difference to it. */
  readonly readsImports: boolean = true;

  /** The whole rule in words. */
  abstract summarise(): Summary;

  /** What it asks of one file or folder. `graph` gives the imports that count for the contract. */
  abstract rulesFor(subject: Subject, graph: () => ImportGraph): PathRules;

  /** Which modules it forbids to import which, whatever is imported. The suggested cuts of cycles follow this. */
  forbiddenDirections?(): ChainSearch<Unit, Unit>[];

  /** The layers that a picture of the graph shows, from high to low. */
  drawnLayers?(): DrawnLayer[];

  /** The modules that the importer may take this name from, in place of the one that it imports. */
  entryPointsFor?(pair: ModulePair, name: string): string[];
}
