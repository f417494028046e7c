import { at, compareText, groupBy } from "../../base/collections.js";
import { idOf, isExternal } from "../../graph/store.js";
import type { Scan } from "../../scan/scan.js";
import type { Coupling, Stats } from "../../formats/stats/stats.js";
import { judgeImports } from "../kit/breaking-imports.js";
import type { Check } from "../../engine/check/check.js";

export function statsOf(check: Check): Stats {
  const imports = judgeImports(check);
  return {
    contracts: check.report.contracts.map(({ id, violations, baselined, ignored }) => ({
      id,
      violations: violations.length,
      baselined,
      ignored,
    })),
    modules: couplingOf(check.session.scan),
    imports: { total: imports.length, breaking: imports.filter(({ breaks }) => breaks.length > 0).length },
  };
}

export function couplingOf({ store, roots, files }: Scan): Coupling[] {
  const { hierarchy, modules, table } = store;
  const filesByModule = groupBy(files.values(), (module) => module);
  const measure = (module: string): Coupling => {
    const names = hierarchy.packageOf(module);
    const inside = new Set(names.map((name) => idOf(store, name)));
    const countOutside = (rows: typeof store.outgoing, ends: ArrayLike<number>): number => {
      const neighbours = new Set([...inside].flatMap((id) => at(rows, id).map((row) => at(ends, row))));
      return [...neighbours].filter((id) => !inside.has(id) && !isExternal(at(modules, id))).length;
    };
    const fanIn = countOutside(store.incoming, table.importers);
    const fanOut = countOutside(store.outgoing, table.importeds);
    return {
      module,
      files: names.reduce((sum, name) => sum + (filesByModule.get(name)?.length ?? 0), 0),
      fanIn,
      fanOut,
      instability: fanOut === 0 ? 0 : fanOut / (fanIn + fanOut),
    };
  };
  return [...new Set(roots.flatMap((root) => hierarchy.childrenOf(root)))]
    .map(measure)
    .filter((coupling) => coupling.files > 0)
    .sort((a, b) => b.fanIn - a.fanIn || compareText(a.module, b.module));
}
