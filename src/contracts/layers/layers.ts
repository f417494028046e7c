import type { Diagnostic } from "../../base/diagnostic.js";
import { layerSearch } from "../../graph/layer-order.js";
import type { ImportGraph } from "../../graph/types.js";
import { Contract, type Violation, type ViolationsResult } from "../kit/contract.js";
import { fields } from "../../config/fields/fields.js";
import { hasFaultyLine, nothingToCheck, overlapProblems } from "../kit/option-problems.js";
import { isNegated } from "../../select/expression.js";
import { modulesOf } from "../../select/units.js";
import { withSuggestion } from "../../base/wording.js";
import { chainViolations } from "../kit/chain-violations.js";
import { listedModules, resolveStacks, siblingsOf, type Stack, withoutParentheses } from "./layer-lines.js";

/** Higher layers may import lower ones, never the other way round. */
export class Layers extends Contract<typeof Layers.fields> {
  static fields = {
    layers: fields.list(fields.string()),
    containers: fields.list(fields.moduleExpression({ mustExist: true, projectOnly: true }), { default: [] }),
    closed_layers: fields.list(fields.string(), { default: [] }),
    exhaustive: fields.boolean({ default: false }),
    exhaustive_ignores: fields.list(fields.string(), { default: [] }),
  };

  check(graph: ImportGraph): ViolationsResult {
    const stacks = resolveStacks(this.options, this.project);
    const problems = this.findProblems(stacks);
    const chains = stacks.flatMap(({ levels }) => graph.findIllegalChains(layerSearch(levels)));
    const unlisted = this.options.exhaustive
      ? stacks.flatMap((stack) => this.findUnlisted(graph, stack))
      : [];
    return { violations: [...chainViolations(chains), ...unlisted], problems };
  }

  private findUnlisted(graph: ImportGraph, stack: Stack): Violation[] {
    const { container } = stack;
    if (container === undefined) return [];
    const listed = listedModules(this.options, this.project, stack);
    const inContainers = modulesOf(this.project.selectUnits(this.options.containers));
    return [...graph.findChildren(container)].flatMap((child) => {
      if (listed.has(child)) return [];
      const file = [child, ...graph.findDescendants(child)]
        .filter((name) => !listed.has(name) && inContainers.has(name))
        .map((name) => this.project.moduleInfo(name))
        .find((info) => info?.scanned)?.file;
      if (file === undefined) return [];
      return {
        message: `${child} is not listed as a layer of ${container}`,
        file,
        key: `${child} is not listed`,
        heading: "The following modules are not listed as layers:",
        label: child,
        footnote:
          "(Since this contract is marked as 'exhaustive', every child of every container must be declared as a layer.)",
      };
    });
  }

  private findProblems(stacks: readonly Stack[]): Diagnostic[] {
    const { containers, exhaustive, layers } = this.options;
    const membersOf = ({ levels }: Stack): Stack["levels"][number]["members"] =>
      levels.flatMap(({ members }) => members);
    const problems = stacks.flatMap((stack) => [
      ...stack.problems,
      ...overlapProblems(membersOf(stack), "layers"),
    ]);
    problems.push(...this.findUnknownClosedLayers(stacks));
    for (const line of layers.filter(isNegated)) {
      const diagnoses = stacks.map(({ container }) => this.project.diagnose(line, { within: container }));
      if (diagnoses[0] && diagnoses.every(Boolean))
        problems.push({ ...diagnoses[0], option: "layers", item: line });
    }
    if (stacks.length === 0 && !hasFaultyLine(this.project, containers)) {
      problems.push(nothingToCheck("It selects no folder, so there is nothing to check.", "containers"));
    }
    if (exhaustive && containers.length === 0) {
      const message =
        "An exhaustive contract needs containers. Add 'containers = src', say, and name the layers within it.";
      problems.push({ message, severity: "error", option: "exhaustive" });
    }
    const canBreak = ({ levels }: Stack): boolean =>
      levels.filter(({ members }) => members.length > 0).length > 1 ||
      levels.some(({ members, independent }) => independent && members.length > 1);
    // Optional layers are there for code that is still to come, but one of them must exist.
    const awaitsLayers =
      layers.flatMap(siblingsOf).some((name) => name !== withoutParentheses(name)) &&
      stacks.some((stack) => membersOf(stack).length > 0);
    if (
      problems.length === 0 &&
      stacks.length > 0 &&
      !exhaustive &&
      !stacks.some(canBreak) &&
      !awaitsLayers
    ) {
      problems.push(
        nothingToCheck(
          "There is nothing to check, as fewer than two of the layers exist apart. List one a line, from high to low.",
          "layers",
        ),
      );
    }
    return problems;
  }

  private findUnknownClosedLayers(stacks: readonly Stack[]): Diagnostic[] {
    const written = this.options.layers.flatMap(siblingsOf).map(withoutParentheses);
    const isLayer = (name: string): boolean =>
      written.includes(withoutParentheses(name)) ||
      stacks.some(({ container, levels }) => {
        const selected = this.project.selectUnits(name, { within: container });
        return levels.some(({ members }) =>
          members.some((member) => selected.some((unit) => unit.name === member.name)),
        );
      });
    return this.options.closed_layers
      .filter((name) => !isLayer(name))
      .map((name) =>
        withSuggestion(
          { message: `'${name}' is not one of the layers.`, severity: "error", option: "closed_layers" },
          name,
          written,
          " Write it as it stands under layers.",
        ),
      );
  }
}
