import { at, entry } from "../base/collections.js";
import { type GraphStore, idsOf } from "../graph/store.js";
import type { ChainSearch } from "../graph/types.js";
import type { Unit } from "../select/project.js";
import { prepareContract } from "./check/prepare.js";
import { builtInOf } from "./describe-contract.js";
import { BUILT_IN } from "./plugins/contract-types.js";
import type { Session } from "./session.js";

type Configured = Pick<Session, "configuration" | "settings" | "scan" | "projectOf">;

/**
 * Tells whether a contract forbids one module to import another, so that the cuts of cycles can agree with it.
 * It goes by the configuration alone, so the cuts are the same whichever contracts run and whatever they ignore.
 */
export function forbiddenDirections(session: Configured): NonNullable<GraphStore["isForbidden"]> {
  let kinds: readonly Kind[] | undefined;
  return (importer, imported) => {
    kinds ??= kindsOfModules(session.scan.store, searchesOf(session));
    const from = kinds[importer] as Kind;
    const to = kinds[imported] as Kind;
    return from.verdicts.get(to) ?? entry(from.verdicts, to, () => forbids(from, to));
  };
}

type Search = ChainSearch<Unit, Unit>;

/** Modules that lie in the same units are of one kind, and share their verdicts. */
interface Kind {
  readonly memberships: readonly { search: Search; side: "sources" | "targets"; unit: Unit }[];
  readonly verdicts: Map<Kind, boolean>;
}

function kindsOfModules(store: GraphStore, searches: readonly Search[]): Kind[] {
  const kinds = new Array<Kind>(store.modules.length).fill({ memberships: [], verdicts: new Map() });
  for (const search of searches)
    for (const side of ["sources", "targets"] as const)
      for (const unit of search[side]) {
        const narrower = new Map<Kind, Kind>();
        for (const id of idsOf(store, unit.modules)) {
          const old = at(kinds, id);
          kinds[id] = entry(narrower, old, () => ({
            memberships: [...old.memberships, { search, side, unit }],
            verdicts: new Map(),
          }));
        }
      }
  return kinds;
}

function forbids(importer: Kind, imported: Kind): boolean {
  return importer.memberships.some(
    ({ search, side, unit }) =>
      side === "sources" &&
      imported.memberships.some(
        (other) =>
          other.search === search &&
          other.side === "targets" &&
          (search.isIllegal?.(unit, other.unit) ?? true),
      ),
  );
}

function searchesOf(session: Configured): Search[] {
  return (session.configuration?.contracts ?? []).flatMap((section) => {
    const { contracts, problems } = prepareContract(session, section, BUILT_IN, undefined);
    return (
      (contracts[0] && problems.length === 0 && builtInOf(session, contracts[0])?.forbiddenDirections?.()) ||
      []
    );
  });
}
