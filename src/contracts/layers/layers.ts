import { at } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { code, codes, joinWords, someCodes } from "../../base/markdown.js";
import { closestTo, withSuggestion } from "../../base/wording.js";
import { existingModule, fields } from "../../config/fields/fields.js";
import { isWithin } from "../../graph/hierarchy.js";
import { layerSearch } from "../../graph/layers.js";
import type { ChainSearch, ImportGraph } from "../../graph/types.js";
import { isNegated, parseExpression, takenOutBy } from "../../select/expression.js";
import type { Project, Unit } from "../../select/project.js";
import { hasScannedFile, modulesOf } from "../../select/units.js";
import { BuiltInContract, type DrawnLayer } from "../kit/built-in-contract.js";
import { chainViolations } from "../kit/chain-violations.js";
import type { Violation, ViolationsResult } from "../kit/contract.js";
import {
  evenIndirectly,
  isInside,
  listOf,
  namesOf,
  type PathRules,
  shownName,
  type SketchArrow,
  type Subject,
  type Summary,
} from "../kit/description.js";
import { rulesInLevels } from "../kit/level-rules.js";
import { hasFaultyLine, nothingToCheck, overlapProblems } from "../kit/option-problems.js";
import {
  type LayerOptions,
  listedModules,
  resolveStacks,
  siblingsOf,
  type Stack,
  withoutParentheses,
} from "./layer-lines.js";

/** Higher layers may import lower ones, never the other way round. */
export class Layers extends BuiltInContract<typeof Layers.fields> {
  static fields = {
    layers: fields.list(fields.string(), {
      description:
        "The layers, from high to low. In `a | b`, the two may not import each other, and in `a : b` they may. `(a)` is optional.",
    }),
    containers: fields.list(existingModule, {
      default: [],
      description: "Modules that each have these layers inside. Imports between containers are free.",
    }),
    closed_layers: fields.list(fields.string(), {
      default: [],
      description: "Layers that a higher layer may not skip to reach a lower one.",
    }),
    exhaustive: fields.boolean({
      default: false,
      description: "Every child of every container must be a layer.",
    }),
    exhaustive_ignores: fields.list(fields.string(), {
      default: [],
      description: "Children that need not be layers.",
    }),
    allow_indirect_imports: fields.boolean({ default: false, description: "Only direct imports count." }),
  };

  check(graph: ImportGraph): ViolationsResult {
    const stacks = resolveStacks(this.options, this.project);
    const problems = this.findProblems(stacks);
    const directOnly = this.options.allow_indirect_imports;
    const searches = stacks.map(({ levels }) => ({ ...layerSearch(levels), directOnly }));
    const unlisted = this.options.exhaustive
      ? stacks.flatMap((stack) => this.findUnlisted(graph, stack))
      : [];
    return { violations: [...chainViolations(graph, searches), ...unlisted], problems };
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
    // Missing optional layers are fine, as they are for code that is still to come. But at least one layer must
    // exist.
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
    return [...problems, ...stacks.flatMap((stack) => this.findMisspeltOptionalLayers(stack))];
  }

  /** Warns about a missing optional layer if a module of nearly its name lies in no layer. */
  private findMisspeltOptionalLayers(stack: Stack): Diagnostic[] {
    const { container: within, missing } = stack;
    return missing.flatMap(({ item, suggestion }) => {
      if (!suggestion || !isNearMiss(suggestion.replaces, suggestion.text)) return [];
      const meant =
        parseExpression(item ?? "").tag === undefined ? suggestion.text : `tag:${suggestion.text}`;
      const listed = listedModules(this.options, this.project, stack);
      const [unit] = this.project.selectUnits(meant, { within });
      if (!unit || !hasScannedFile(this.project, unit) || listed.has(unit.name)) return [];
      const message = `The optional layer '${item ?? ""}' does not exist, and ${unit.name} is in no layer. Did you mean '${meant}'? If not, add '!${meant}' to layers.`;
      return { code: "misspelt-layer", message, severity: "warning", option: "layers", item, suggestion };
    });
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

  summarise(): Summary {
    const { options, project } = this;
    const { containers, exhaustive, exhaustive_ignores } = options;
    const lines = writtenLines(options, project);
    const items = lines.map(({ members, independent }, index) => {
      const names = members.map(
        ({ name, notes }) => code(name) + (notes.length > 0 ? ` (${notes.join(", ")})` : ""),
      );
      const relation = independent ? ", which may not import each other" : ", which may import each other";
      return `${index + 1}. ${joinWords(names, "and")}${members.length > 1 ? relation : ""}`;
    });
    const where = containers.length > 0 ? `Inside ${listOf(project, containers, "and")}, a` : "A";
    const exceptions = takenOutBy(options.layers);
    const ignored = exhaustive_ignores.length > 0 ? `, except ${codes(exhaustive_ignores, "and")}` : "";
    const notes = [
      options.closed_layers.length > 0 ? "No layer may skip past a closed one." : "",
      exceptions.length > 0 ? `No layer holds ${codes(exceptions, "or")}.` : "",
      exhaustive ? `Every child must be one of these layers${ignored}.` : "",
    ];
    const [container = "", other] = containers
      .filter((each) => !isNegated(each))
      .map((each) => shownName(project, each));
    const prefix =
      container === "" || container === "." ? "" : `${container}${other === undefined ? "" : " etc. "}/`;
    const boxes = lines.map(({ members }) => members.map(({ name }) => [prefix + name]));
    return {
      blocks: [
        `${where} layer may import those below it, and never one above it${evenIndirectly(options)}.`,
        items.join("\n"),
        notes.filter(Boolean).join(" "),
      ],
      arrows: boxes.flatMap((higher, index) =>
        higher.flatMap((from) =>
          (boxes[index + 1] ?? []).map((to): SketchArrow => ({ from, kind: "may import", to })),
        ),
      ),
    };
  }

  rulesFor(subject: Subject, graph: () => ImportGraph): PathRules {
    const { options, project } = this;
    const all = resolveStacks(options, project).map((stack) => {
      const { container, levels } = stack;
      const rules = rulesInLevels(subject, levels, graph, { title: "the layer ", ...options });
      if (!options.exhaustive || container === undefined || subject.file === undefined) return rules;
      const members = levels.flatMap((level) => level.members);
      const listed = listedModules(options, project, stack);
      const contained = modulesOf(project.selectUnits(options.containers));
      const child = [...graph().findChildren(container)].find((name) => isWithin(subject.name, name));
      if (
        child === undefined ||
        listed.has(child) ||
        isInside(subject, listed) ||
        !isInside(subject, contained)
      )
        return rules;
      const unlisted = `It lies in none of the layers of ${code(container)}, which breaks this contract. Put it in ${someCodes(namesOf(members), "or")}, or list ${code(child)} as a layer.`;
      return { ...rules, own: [unlisted, ...rules.own] };
    });
    return { own: all.flatMap(({ own }) => own), ofImporters: all.flatMap(({ ofImporters }) => ofImporters) };
  }

  override forbiddenDirections(): ChainSearch<Unit, Unit>[] {
    return resolveStacks(this.options, this.project).map(({ levels }) => layerSearch(levels));
  }

  override drawnLayers(): DrawnLayer[] {
    const stacks = resolveStacks(this.options, this.project);
    return (stacks[0]?.levels ?? []).flatMap(({ independent }, depth) => {
      const members = stacks.flatMap(({ levels }) => levels[depth]?.members ?? []);
      const names = members.map((member) =>
        stacks[0]?.container === undefined ? member.name : member.expression,
      );
      const name = shortList([...new Set(names)], independent ? " | " : " : ");
      const modules = modulesOf(members);
      return modules.size === 0 ? [] : [{ name, depth, modules }];
    });
  }
}

/** Whether each part of a name is that of another name, or nearly so. Leading folders may be missing. */
function isNearMiss(written: string, meant: string): boolean {
  const [ours = [], theirs = []] = [written, meant].map((name) => name.split(/[./]/).reverse());
  return ours.every((part, index) => closestTo(part, theirs.slice(index, index + 1)) !== undefined);
}

/** As many of the names as fit in a legend. */
function shortList(names: readonly string[], separator: string): string {
  const longest = 60;
  const whole = names.join(separator);
  if (whole.length <= longest) return whole;
  const [first = "", ...rest] = names;
  let text = first.length > longest ? `${first.slice(0, longest)}…` : first;
  while (rest.length > 0 && (text + separator + at(rest, 0)).length <= longest - 12)
    text += separator + at(rest.splice(0, 1), 0);
  return rest.length > 0 ? `${text} and ${rest.length} more` : text;
}

/** The lines as the configuration has them, with optional layers that do not exist yet. */
function writtenLines(
  { layers: lines, containers, closed_layers }: LayerOptions,
  project: Project,
): { members: { name: string; notes: string[] }[]; independent: boolean }[] {
  const withins = containers.length > 0 ? [...project.select(containers)] : [undefined];
  const nameOf = (expression: string): string =>
    containers.length > 0 ? expression : shownName(project, expression);
  const closed = closed_layers.map((each) => nameOf(withoutParentheses(each)));
  return lines
    .filter((line) => !isNegated(line))
    .map((line) => ({
      independent: line.includes("|"),
      members: siblingsOf(line).map((written) => {
        const bare = withoutParentheses(written);
        const isOptional =
          bare !== written &&
          withins.every((within) => project.selectUnits(written, { within }).length === 0);
        const name = nameOf(isOptional ? bare : written);
        return {
          name,
          notes: [...(isOptional ? ["optional"] : []), ...(closed.includes(name) ? ["closed"] : [])],
        };
      }),
    }));
}
