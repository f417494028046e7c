import { fields } from "../config/fields/fields.js";
import { layerSearch } from "../graph/layers.js";
import type { ChainSearch, ImportGraph } from "../graph/types.js";
import { isNegated } from "../select/expression.js";
import type { Unit } from "../select/project.js";
import { BuiltInContract } from "./kit/built-in-contract.js";
import { chainViolations } from "./kit/chain-violations.js";
import type { ViolationsResult } from "./kit/contract.js";
import {
  evenIndirectly,
  listOf,
  type PathRules,
  shownNames,
  type Subject,
  type Summary,
} from "./kit/description.js";
import { rulesInLevels } from "./kit/level-rules.js";
import { hasFaultyLine, nothingToCheck, overlapProblems } from "./kit/option-problems.js";

/** None of the modules may import another. */
export class Independence extends BuiltInContract<typeof Independence.fields> {
  static fields = {
    modules: fields.list(fields.moduleExpression({ mustExist: true }), {
      description:
        "Two or more modules that do not overlap. Each match of a wildcard is one, and so is a whole group.",
    }),
    allow_indirect_imports: fields.boolean({ default: false, description: "Only direct imports count." }),
  };

  check(graph: ImportGraph): ViolationsResult {
    const members = this.project.selectUnits(this.options.modules);
    const problems = overlapProblems(members, "modules");
    if (problems.length > 0) return { violations: [], problems };
    if (members.length < 2 && !hasFaultyLine(this.project, this.options.modules)) {
      const hint = members[0] ? `, such as '${members[0].name}/*' for its children` : "";
      problems.push(nothingToCheck(`Independence needs two modules or more. List more${hint}.`, "modules"));
    }
    const search = { ...searchBetween(members), directOnly: this.options.allow_indirect_imports };
    return { violations: chainViolations(graph, [search]), problems };
  }

  override forbiddenDirections(): ChainSearch<Unit, Unit>[] {
    return [searchBetween(this.project.selectUnits(this.options.modules))];
  }

  summarise(): Summary {
    const { project } = this;
    const { modules } = this.options;
    const names = shownNames(project, modules);
    const [first = "", second] = names;
    const isPair = names.length === 2 && second !== undefined && !modules.some(isNegated);
    const whom = names.length === 1 ? "The modules of " : "";
    return {
      blocks: [
        `${whom}${listOf(project, modules, "and")} may not import each other${evenIndirectly(this.options)}.`,
      ],
      arrows: [{ from: isPair ? [first] : names, kind: "independent", to: isPair ? [second] : names }],
    };
  }

  rulesFor(subject: Subject, graph: () => ImportGraph): PathRules {
    const { options, project } = this;
    const members = project.selectUnits(options.modules);
    return rulesInLevels(subject, [{ members, independent: true, closed: false }], graph, {
      title: "",
      ...options,
    });
  }
}

function searchBetween(members: readonly Unit[]): ChainSearch<Unit, Unit> {
  return layerSearch([{ members, independent: true, closed: false }]);
}
