import { compareText } from "../../base/collections.js";
import type { IllegalChain } from "../../graph/types.js";
import type { Violation } from "./contract.js";
import type { Unit } from "../../select/project.js";

type Chain = IllegalChain<Unit, Unit>;

/** The violations of the contracts that follow chains, in the order of their pairs. */
export function chainViolations(chains: readonly Chain[]): Violation[] {
  return chains
    .toSorted(
      (a, b) => compareText(a.source.name, b.source.name) || compareText(a.target.name, b.target.name),
    )
    .map(({ source, target, imports }) => {
      const message = `${source.name} is not allowed to import ${target.name}`;
      return { message, heading: `${message}:`, target: target.name, imports };
    });
}
