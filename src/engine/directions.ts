import { once } from "../base/collections.js";
import { BuiltInContract } from "../contracts/kit/built-in-contract.js";
import { type GraphStore, idsOf } from "../graph/store.js";
import type { ChainSearch } from "../graph/types.js";
import type { Unit } from "../select/project.js";
import { prepareContract } from "./check/prepare.js";
import { BUILT_IN } from "./plugins/contract-types.js";
import type { Session } from "./session.js";

/**
 * Tells whether a contract forbids one module to import another, so that the cuts of cycles can agree with it.
 * It goes by the configuration alone, so the cuts are the same whichever contracts run and whatever they ignore.
 */
export function forbiddenDirections(session: Session): NonNullable<GraphStore["isForbidden"]> {
  const { store } = session.scan;
  const unitsByModule = (units: readonly Unit[]): (Unit[] | undefined)[] => {
    const holders = new Array<Unit[] | undefined>(store.modules.length);
    for (const unit of units) {
      const alone = [unit];
      for (const id of idsOf(store, unit.modules)) holders[id] = holders[id]?.concat(unit) ?? alone;
    }
    return holders;
  };
  const rules = once(() =>
    searchesOf(session).map(({ sources, targets, isIllegal = () => true }) => {
      const from = unitsByModule(sources);
      return { from, to: targets === sources ? from : unitsByModule(targets), isIllegal };
    }),
  );
  return (importer, imported) => {
    for (const { from, to, isIllegal } of rules()) {
      const [sources, targets] = [from[importer], to[imported]];
      if (!sources || !targets) continue;
      for (const source of sources) for (const target of targets) if (isIllegal(source, target)) return true;
    }
    return false;
  };
}

function searchesOf(session: Session): ChainSearch<Unit, Unit>[] {
  return (session.configuration?.contracts ?? []).flatMap((section) => {
    const { contracts, problems } = prepareContract(session, section, BUILT_IN, undefined);
    if (!contracts[0] || problems.length > 0) return [];
    const { id, common, options, contractClass } = contracts[0];
    const context = { id, name: common.name, options, project: session.projectOf(section) };
    const instance = new contractClass(context as never);
    return (instance instanceof BuiltInContract && instance.forbiddenDirections?.()) || [];
  });
}
