// `stats` counts today's debt and coupling, which this file does. For `--history`, `history.ts` goes through
// git's commits, and `past-debt.ts` reads the earlier versions of the configuration and the baseline.

import { at, compareText, groupBy } from "../../base/collections.js";
import { idOf, importedAt, importerAt, isExternal, rowsFrom, rowsTo } from "../../graph/store.js";
import type { Scan } from "../../scan/scan.js";
import type { Coupling, Stats } from "../../formats/stats/stats.js";
import { judgeImports } from "../kit/breaking-imports.js";
import type { Check } from "../../engine/check/check.js";

export function statsOf(check: Check): Stats {
  const imports = judgeImports(check);
  const ignored = new Map(check.outcomes.map((run) => [run.contract.id, run.ignoredStatements()]));
  return {
    contracts: check.report.contracts.map(({ id, violations, baselined }) => ({
      id,
      violations: violations.length,
      baselined,
      ignored: ignored.get(id)?.size ?? 0,
    })),
    modules: couplingOf(check.session.scan),
    imports: {
      total: imports.length,
      ignored: new Set([...ignored.values()].flatMap((places) => [...places])).size,
      breaking: imports.filter(({ breaks }) => breaks.length > 0).length,
    },
  };
}

export function couplingOf({ store, roots, files }: Scan): Coupling[] {
  const { hierarchy, modules } = store;
  const filesByModule = groupBy(files.values(), (module) => module);
  const measure = (module: string): Coupling => {
    const names = hierarchy.packageOf(module);
    const inside = new Set(names.map((name) => idOf(store, name)));
    const countOutside = (rowsOf: typeof rowsFrom, endOf: typeof importedAt): number => {
      const neighbours = new Set(
        names.flatMap((name) => rowsOf(store, name).map((row) => endOf(store, row))),
      );
      return [...neighbours].filter((id) => !inside.has(id) && !isExternal(at(modules, id))).length;
    };
    const fanIn = countOutside(rowsTo, importerAt);
    const fanOut = countOutside(rowsFrom, importedAt);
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
