// Turns cycles into violations, whether they run between files, between units or between a folder's children.
// A report names only the cuts: a few dependencies whose removal leaves no cycle. A baseline records every
// dependency that lies on a cycle instead, because the best cuts can change when an import is deleted.
import { lazily } from "../../base/collections.js";
import { pairKey } from "../../base/report.js";
import type { ImportDetails, ModulePair } from "../../graph/types.js";
import type { Violation, ViolationsResult } from "./contract.js";

/** The cycles that a report shows under one heading, and the words for them. */
export interface CycleGroup<Dependency extends ModulePair> {
  readonly between: "files" | "groups of files";
  /** All that lie on a cycle. */
  readonly dependencies: readonly Dependency[];
  /** Choosing the cuts is slow, so this is called only if they will be shown. */
  findCuts(): readonly Dependency[];
  importsOf(dependency: Dependency): readonly ImportDetails[];
  /** A name that is the same for all dependencies of one strongly connected component. */
  knotOf(dependency: Dependency): string;

  cutsHeading(cuts: readonly Dependency[]): string;
  /** The text that ends "..., which closes". */
  closedBy(cut: Dependency): string;
  /** What a cut's violation has besides the common parts. `index` counts the group's violations. */
  describeCut(cut: Dependency, details: ImportDetails, index: number): CycleDetails;
  /** The folder that holds the cycles, if the messages should name one. */
  readonly folder?: string;
  describeDependency(dependency: Dependency): CycleDetails;
}

type CycleDetails = Pick<Violation, "label" | "imports" | "footnote">;

const WORDS = {
  files: { verb: "imports", plural: "imports" },
  "groups of files": { verb: "depends on", plural: "dependencies" },
};

export function cycleViolations<Dependency extends ModulePair>(
  groups: readonly CycleGroup<Dependency>[],
): ViolationsResult {
  return {
    violations: lazily(() => groups.flatMap(cutViolations)),
    baselineItems: lazily(() =>
      groups.flatMap((group) => group.dependencies.map((each) => new DependencyOnCycle(group, each))),
    ),
  };
}

function cutViolations<Dependency extends ModulePair>(group: CycleGroup<Dependency>): Violation[] {
  const cuts = group.findCuts();
  if (cuts.length === 0) return [];
  const heading = group.cutsHeading(cuts);
  let index = 0;
  return cuts.flatMap((cut) => {
    const message = `${cut.importer} ${WORDS[group.between].verb} ${cut.imported}, which closes ${group.closedBy(cut)}`;
    const cause = group.knotOf(cut);
    return group.importsOf(cut).map((details) => {
      const {
        label = pairKey(cut),
        imports = [details],
        footnote,
      } = group.describeCut(cut, details, index++);
      return { message, heading, label, imports, footnote, target: cut.imported, cause };
    });
  });
}

/** A baseline item. Most are in the baseline already, so what only a report needs is worked out on demand. */
class DependencyOnCycle<Dependency extends ModulePair> implements Violation {
  readonly key: string;
  readonly cause: string;
  readonly file: string | undefined;
  #details: CycleDetails | undefined;

  constructor(
    private readonly group: CycleGroup<Dependency>,
    private readonly dependency: Dependency,
  ) {
    this.key = pairKey(dependency);
    this.cause = group.knotOf(dependency);
    this.file = group.between === "files" ? group.importsOf(dependency)[0]?.file : undefined;
  }

  get message(): string {
    const { between, folder } = this.group;
    const { importer, imported } = this.dependency;
    return `${importer} ${WORDS[between].verb} ${imported}, which lies on a cycle${folder === undefined ? "" : ` in ${folder}`}`;
  }

  get heading(): string {
    const { between, folder } = this.group;
    return folder === undefined
      ? `No cycles are allowed, but each of these ${WORDS[between].plural} lies on one:`
      : `No cycles are allowed in ${folder}.\nThese dependencies lie on one:`;
  }

  get label(): string {
    return this.#describe().label ?? this.key;
  }

  get imports(): Violation["imports"] {
    return this.#describe().imports ?? this.group.importsOf(this.dependency);
  }

  get footnote(): string {
    const toTheCuts = `To break the cycles elsewhere, 'lint-imports --no-baseline' shows the few ${WORDS[this.group.between].plural} to cut.`;
    return [this.#describe().footnote ?? [], toTheCuts].flat().join(" ");
  }

  #describe(): CycleDetails {
    return (this.#details ??= this.group.describeDependency(this.dependency));
  }
}
