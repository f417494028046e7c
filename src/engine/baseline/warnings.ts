// What a plain check says about a baseline that is out of date.

import { groupBy } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { countOf, withRestCounted } from "../../base/wording.js";
import { foldRenames } from "../../graph/renames.js";
import { type BaselineEntry, countDebts, withoutAccompanyingLastImports } from "./baseline-entry.js";
import type { BaselineLocation } from "./baseline-file.js";
import type { Moves } from "./moves.js";

const PRUNE = "'lint-imports --prune-baseline'";
const MAX_RENAMES_NAMED = 3;

export function fixedProblems(
  fixed: Iterable<BaselineEntry>,
  checked: ReadonlySet<string>,
  { file }: BaselineLocation,
): Diagnostic[] {
  return [...groupBy(fixed, ({ contract }) => contract)].flatMap(([id, entries]) => {
    if (checked.has(id)) {
      return withoutAccompanyingLastImports(entries).map(({ key }) => ({
        message: `Fixed in '${id}': ${key}. Run ${PRUNE} to remove the entry.`,
        code: "baseline-fixed",
        file,
      }));
    }
    const message = `It has ${countOf(countDebts(entries), "entry", "entries")} for the contract '${id}', which the configuration lacks. If the id was changed, change it here too. If the contract is gone, run ${PRUNE}.`;
    return { message, code: "baseline-unknown-contract", file };
  });
}

/** One move is told once, however many contracts have entries that follow it. */
export function movedProblems(
  moves: ReadonlyMap<string, Moves>,
  { file }: BaselineLocation,
  isThere: (name: string) => boolean,
): Diagnostic[] {
  const inWords = ({ renamed }: Moves): string => {
    const renames = foldRenames(renamed, isThere).map(([before, after]) => `${before} is now ${after}`);
    return withRestCounted(renames, MAX_RENAMES_NAMED).join(", ");
  };
  return Array.from(
    groupBy(moves, ([, each]) => inWords(each)),
    ([renames, same]) => {
      const count = same.reduce(
        (sum, [, { entries }]) => sum + (countDebts(entries.values()) || entries.size),
        0,
      );
      const ids = new Intl.ListFormat("en-GB").format(same.map(([id]) => `'${id}'`));
      const [have, names] = count === 1 ? ["has", "its new name"] : ["have", "their new names"];
      return {
        message: `${countOf(count, "entry", "entries")} of ${ids} ${have} moved: ${renames}. Run ${PRUNE} to write ${names}.`,
        code: "baseline-moved",
        file,
      };
    },
  );
}
