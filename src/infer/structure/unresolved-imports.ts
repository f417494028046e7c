import { countOf } from "../../base/wording.js";
import type { Claim, Codebase, Member } from "../codebase.js";
import type { Kinds } from "./kind-patterns.js";
import { modulesIn, type Stack } from "./stacks.js";

/** Says where unresolved imports may hide the truth, and keeps those places for the summary. */
export class UnresolvedImports {
  /** The number of such imports, by the place that gets no rule. */
  readonly #counts = new Map<string, number>();

  constructor(private readonly codebase: Codebase) {}

  hideKinds({ subject, kinds, folders }: Kinds): boolean {
    return this.hide(
      `the kinds of ${subject}`,
      kinds.map(({ modules }) => modules),
      folders,
    );
  }

  hideStack(stack: Stack, claim: Claim = "order"): boolean {
    const place =
      stack.containers.join() === "."
        ? "the top folders"
        : this.codebase.spellTogether(stack.containers).join(", ");
    const modules = modulesIn(this.codebase, stack);
    return this.hide(place, modules, [...modules, ...this.codebase.projects], claim);
  }

  hide(
    place: string,
    members: readonly Member[],
    places: readonly string[],
    claim: Claim = "order",
  ): boolean {
    const count = this.codebase.hiddenImportsAmong(members, places, claim);
    if (count > 0) this.#counts.set(place, count);
    return count > 0;
  }

  notes(): string[] {
    if (this.#counts.size === 0) return [];
    const count = countOf(Math.max(...this.#counts.values()), "import");
    return [
      `No rule is proposed for ${[...this.#counts.keys()].join(", ")}: ${count} there cannot be resolved, and may hide what depends on what. Install or generate what is missing, or put the aliases in tsconfig.json, and run init again with --force.`,
    ];
  }
}
