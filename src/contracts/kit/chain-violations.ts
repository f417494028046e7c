import { compareText, entry } from "../../base/collections.js";
import { PROJECT_ROOT } from "../../graph/hierarchy.js";
import type { ChainSearch, IllegalChain, ImportGraph } from "../../graph/types.js";
import type { Violation } from "./contract.js";
import type { Unit } from "../../select/project.js";

type UnitChain = IllegalChain<Unit, Unit>;

/** An import that leads to more targets than this is folded into one violation. Otherwise a barrel could give millions. */
const MAX_TARGETS = 20;

/** The violations that one import's folded violation stands for. A baseline needs to tell them apart. */
export interface Fold {
  /** Shared by the importers of one module. */
  readonly targets: readonly Unit[];
  /** The same violation with its chain to this target, if the import may not lead there. */
  leadingTo(target: Unit): Violation | undefined;
}

/** This is not a property of `Violation`, because a custom contract may give its violations any properties it likes. */
export const folds = new WeakMap<Violation, Fold>();

/** The violations of the contracts that follow chains, in the order of their pairs. */
export function chainViolations(
  graph: ImportGraph,
  searches: readonly ChainSearch<Unit, Unit>[],
  violationOf: (chain: UnitChain) => Violation = plainViolation,
): Violation[] {
  const hubs = new Map<string, Hub>();
  return searches
    .flatMap((search) => graph.findIllegalChains({ ...search, maxTargets: MAX_TARGETS }))
    .sort((a, b) => compareText(a.source.name, b.source.name) || compareText(a.target.name, b.target.name))
    .map((chain) => {
      const { folded } = chain;
      if (!folded) return violationOf(chain);
      const hub = entry(hubs, folded.hub, () => describeHub(graph, folded.hub));
      const describe = (each: UnitChain): Violation =>
        foldedViolation(violationOf(each), hub, folded.targets);
      const violation = describe(chain);
      folds.set(violation, {
        targets: folded.targets,
        leadingTo(target) {
          const other = folded.chainTo(target);
          return other && describe(other);
        },
      });
      return violation;
    });
}

/** Thousands of chains may lead from one unit to another, so their messages are built once and shared. */
const wordings = new WeakMap<Unit, Map<string, Wording>>();

type Wording = Pick<Violation, "message" | "heading">;

export function plainViolation({ source, target, imports }: UnitChain): Violation {
  const byTarget = entry(wordings, source, () => new Map<string, Wording>());
  const { message, heading } = entry(byTarget, target.name, () => wordingOf(source, target));
  return { message, heading, target: target.name, imports };
}

function wordingOf(source: Unit, target: Unit): Wording {
  const importer = source.name === PROJECT_ROOT ? "The project" : source.name;
  const imported = target.name === PROJECT_ROOT ? "the rest of the project" : target.name;
  const message = `${importer} is not allowed to import ${imported}`;
  return { message, heading: `${message}:` };
}

interface Hub {
  readonly name: string;
  readonly isBarrel: boolean;
}

function describeHub(graph: ImportGraph, module: string): Hub {
  const statements = [...graph.findModulesDirectlyImportedBy(module)]
    .slice(0, MAX_TARGETS)
    .flatMap((imported) => graph.getImportDetails(module, imported));
  const file = statements[0]?.file ?? module;
  const isBarrel =
    /(^|\/)index\.\w+$/.test(file) ||
    statements.some(({ lineContents }) => /^\s*export\s*(type\s*)?[*{]/.test(lineContents));
  return { name: isBarrel ? `the barrel ${file}` : file, isBarrel };
}

function foldedViolation(violation: Violation, { name, isBarrel }: Hub, targets: readonly Unit[]): Violation {
  const pointer = isBarrel ? " (see follow_reexports)" : "";
  return {
    ...violation,
    message: `${violation.message}, one of ${targets.length} modules that it reaches through ${name}${pointer}`,
    heading: `Each of these imports leads through ${name} to more than ${MAX_TARGETS} modules that are not allowed:`,
    footnote: isBarrel
      ? "Import from the files that declare the names, or set follow_reexports = true to count only the names that are taken."
      : `Move what is needed from ${name} to a module that does not import them all.`,
    target: "*",
  };
}
