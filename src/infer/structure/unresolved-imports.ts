import { countOf } from "../../base/wording.js";
import type { Claim, Codebase, Member } from "../codebase.js";
import type { Kinds } from "./kind-patterns.js";
import { modulesIn, type Stack } from "./stacks.js";

/** The code that a rule would be about. */
export interface Area {
  /** What the summary calls it. */
  readonly name: string;
  readonly members: readonly Member[];
  /** The folders that an unresolved alias may be named after. */
  readonly folders: readonly string[];
}

export function areaOfFolders(name: string, folders: readonly string[]): Area {
  return { name, members: folders, folders };
}

export function areaOfKinds({ subject, kinds, folders }: Kinds): Area {
  return { name: `the kinds of ${subject}`, members: kinds.map(({ modules }) => modules), folders };
}

export function areaOfStack(codebase: Codebase, stack: Stack): Area {
  const { containers } = stack;
  const name =
    containers.join() === "." ? "the top folders" : codebase.expressionsForPaths(containers).join(", ");
  const members = modulesIn(codebase, stack);
  return { name, members, folders: [...members, ...codebase.projects] };
}

/** Withholds the rules that unresolved imports could disprove, and remembers them for the summary. */
export class UnresolvedImports {
  /** The number of unresolved imports, by the name of each area that gets no rule. */
  readonly #counts = new Map<string, number>();

  constructor(private readonly codebase: Codebase) {}

  /** Returns the candidates whose areas have few enough unresolved imports, and notes the others. */
  dropObscured<T>(candidates: readonly T[], areaOf: (candidate: T) => Area, claim: Claim = "order"): T[] {
    const kept: T[] = [];
    for (const candidate of candidates) {
      const { name, members, folders } = areaOf(candidate);
      const count = this.codebase.hiddenImportsAmong(members, folders, claim);
      if (count > 0) this.#counts.set(name, count);
      else kept.push(candidate);
    }
    return kept;
  }

  notes(): string[] {
    if (this.#counts.size === 0) return [];
    const count = countOf(Math.max(...this.#counts.values()), "import");
    return [
      `No rule is proposed for ${[...this.#counts.keys()].join(", ")}: ${count} there cannot be resolved, and may hide what depends on what. Install or generate what is missing, or put the aliases in tsconfig.json, and run init again with --force.`,
    ];
  }
}
