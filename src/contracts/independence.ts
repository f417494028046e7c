import { layerSearch } from "../graph/layer-order.js";
import type { ImportGraph } from "../graph/types.js";
import { Contract, type ViolationsResult } from "./kit/contract.js";
import { fields } from "../config/fields/fields.js";
import { hasFaultyLine, nothingToCheck, overlapProblems } from "./kit/option-problems.js";
import { chainViolations } from "./kit/chain-violations.js";

/** None of the modules may import another. */
export class Independence extends Contract<typeof Independence.fields> {
  static fields = {
    modules: fields.list(fields.moduleExpression({ mustExist: true })),
    allow_indirect_imports: fields.boolean({ default: false }),
  };

  check(graph: ImportGraph): ViolationsResult {
    const members = this.project.selectUnits(this.options.modules);
    const problems = overlapProblems(members, "modules");
    if (problems.length > 0) return { violations: [], problems };
    if (members.length < 2 && !hasFaultyLine(this.project, this.options.modules)) {
      const hint = members[0] ? `, such as '${members[0].name}/*' for its children` : "";
      problems.push(nothingToCheck(`Independence needs two modules or more. List more${hint}.`, "modules"));
    }
    const chains = graph.findIllegalChains({
      ...layerSearch([{ members, independent: true, closed: false }]),
      directOnly: this.options.allow_indirect_imports,
    });
    return { violations: chainViolations(chains), problems };
  }
}
