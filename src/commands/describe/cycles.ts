import { AcyclicSiblings } from "../../contracts/acyclic-siblings.js";
import type { Acyclic } from "../../contracts/acyclic.js";
import { isWithin } from "../../graph/hierarchy.js";
import type { ImportGraph } from "../../graph/types.js";
import { modulesOf } from "../../select/units.js";
import { countOf } from "../../base/wording.js";
import { code, someCodes } from "../../formats/markdown.js";
import { type Describer, listOf, overlaps } from "./describer.js";

export const acyclicSiblings: Describer<AcyclicSiblings["options"]> = {
  summarise({ options: { ancestors, depth, skip_descendants }, project }) {
    const rule = `The children of ${listOf(project, ancestors, "and")} may not depend on each other in a cycle.`;
    const skipped =
      skip_descendants.length > 0 ? `, but not inside ${listOf(project, skip_descendants, "or")}` : "";
    return {
      blocks: [
        depth === 0 ? rule : `${rule} The same holds inside them, ${countOf(depth, "level")} down${skipped}.`,
      ],
    };
  },

  dutiesOf(subject, contract, graph) {
    const { options, project } = contract;
    const parents = new AcyclicSiblings(contract).findParents(
      graph(),
      project.select(options.ancestors),
      project.select(options.skip_descendants),
    );
    const around = parents.filter((parent) => parent !== subject.name && isWithin(subject.name, parent));
    const own = around.flatMap((parent) => {
      const siblings = [...graph().findChildren(parent)];
      const child = siblings.find((name) => isWithin(subject.name, name));
      if (child === undefined || siblings.length < 2) return [];
      const today = ruledOut(siblingsDependingOn(child, siblings, graph()));
      return `It may not import a child of ${code(parent)} that depends on ${child === subject.name ? "it" : code(child)}, as that closes a cycle.${today}`;
    });
    const isParent = subject.file === undefined && parents.some((parent) => isWithin(parent, subject.name));
    return { own: isParent ? [...own, ...acyclicSiblings.summarise(contract).blocks] : own };
  },
};

export const acyclic: Describer<Acyclic["options"]> = {
  summarise({ options, project }) {
    return {
      blocks: [
        `The files of ${listOf(project, options.modules, "and")} may not import each other in a cycle.`,
      ],
    };
  },

  dutiesOf(subject, contract, graph) {
    const { options, project } = contract;
    const modules = modulesOf(project.selectUnits(options.modules));
    if (!overlaps(subject, { modules })) return {};
    if (subject.file === undefined) return { own: acyclic.summarise(contract).blocks };
    const reached = new Set([subject.name]);
    for (const name of reached)
      for (const importer of graph().findModulesThatDirectlyImport(name))
        if (modules.has(importer)) reached.add(importer);
    const rule = `It may not import a file of ${listOf(project, options.modules, "or")} that imports it, even indirectly.`;
    return { own: [rule + ruledOut([...reached].slice(1))] };
  },
};

function ruledOut(names: readonly string[]): string {
  return names.length > 0 ? ` Today that rules out ${someCodes(names, "and")}.` : "";
}

function siblingsDependingOn(child: string, siblings: readonly string[], graph: ImportGraph): string[] {
  const contents = new Map(siblings.map((name) => [name, [name, ...graph.findDescendants(name)]]));
  const holders = new Map(
    [...contents].flatMap(([name, modules]) => modules.map((module) => [module, name])),
  );
  const reached = new Set([child]);
  for (const sibling of reached) {
    for (const module of contents.get(sibling) ?? [])
      for (const importer of graph.findModulesThatDirectlyImport(module))
        reached.add(holders.get(importer) ?? child);
  }
  return [...reached].slice(1).sort();
}
