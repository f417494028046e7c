import { at, once, trimmed } from "../../base/collections.js";
import type { Place, ReportedImport, ReportedViolation } from "../../base/report.js";
import { indexChainsThrough } from "../../graph/indirect-chains.js";
import type { CompletedSearch } from "../../graph/import-graph.js";
import type { ImportDetails } from "../../graph/types.js";

/** A violation as it applies to one place in a file. All reasons for one place and contract become one `Mark`. */
export interface Reason {
  readonly place: Place;
  readonly message: string;
  /** Usually a chain. The place is one of them, unless the violation is about no import. */
  readonly imports: () => readonly ReportedImport[];
  /** How many more violations have the same cause, and are marked only in open files. */
  readonly unlisted?: number;
}

/** Cached by a contract's searches, which are the same objects for as long as its result is reused. */
const indexes = new WeakMap<readonly CompletedSearch[], ViolationIndex>();

/** Finds a contract's violations by the files that they touch. */
export class ViolationIndex {
  readonly #byFile = once(() => byEachFile(this.violations));
  readonly #chains = once(() =>
    this.searches.map((made) => indexChainsThrough(made, (chain) => this.#violationOf(chain) !== undefined)),
  );

  private constructor(
    private readonly violations: readonly ReportedViolation[],
    private readonly searches: readonly CompletedSearch[],
  ) {}

  /** Reuses the last index if it can, since a new one for each keystroke would stall a project with thousands of violations. */
  static of(violations: readonly ReportedViolation[], searches: readonly CompletedSearch[]): ViolationIndex {
    const known = indexes.get(searches);
    const isSameVerdict =
      known?.violations.length === violations.length &&
      known.violations.every((each, place) => each === violations[place]);
    const index = isSameVerdict ? known : new ViolationIndex(violations, searches);
    indexes.set(searches, index);
    return index;
  }

  /** The violations that are located in a file, or whose chain includes one of its imports. */
  inFile(file: string): readonly ReportedViolation[] {
    return this.#byFile().get(file) ?? [];
  }

  /** A module's imports on the chains that could have been shown in place of the reported ones. */
  chainsThrough(module: string): Reason[] {
    return this.#chains()
      .flatMap((through) => through(module))
      .flatMap((chain) => {
        const message = this.#violationOf(chain.found)?.message ?? "";
        return chain.own.map((place) => ({ place, message, imports: () => asWritten(chain.imports()) }));
      });
  }

  /** `undefined` means that the chain is in the baseline, or that the contract has allowed it. */
  #violationOf({ imports }: CompletedSearch["chains"][number]): ReportedViolation | undefined {
    const links = asWritten(imports);
    const [first, last] = [at(links, 0), at(links, links.length - 1)];
    return this.inFile(first.file).find(
      (each) => isSame(each.imports[0], first) && isSame(each.imports.at(-1), last),
    );
  }
}

/** Groups violations by file. Each is listed under its own file, and under the file of each of its imports. */
export function byEachFile(violations: readonly ReportedViolation[]): Map<string, ReportedViolation[]> {
  const byFile = new Map<string, ReportedViolation[]>();
  const add = (file: string, violation: ReportedViolation): void => {
    const list = byFile.get(file);
    if (!list) byFile.set(file, [violation]);
    else if (list.at(-1) !== violation) list.push(violation);
  };
  for (const violation of violations) {
    add(violation.file, violation);
    for (const { file } of violation.imports) add(file, violation);
  }
  for (const [file, list] of byFile) byFile.set(file, trimmed(list));
  return byFile;
}

/** An import that was followed through barrels is shown as the statements that lead there. */
function asWritten(imports: readonly ImportDetails[]): ImportDetails[] {
  return imports.flatMap((link) => link.via ?? link);
}

function isSame(a: ReportedImport | undefined, b: ReportedImport): boolean {
  return a?.line === b.line && a.column === b.column && a.imported === b.imported && a.file === b.file;
}
