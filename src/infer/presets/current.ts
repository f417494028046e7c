import { ancestorsOf, isWithin, parentOf } from "../../graph/hierarchy.js";
import { isExternal } from "../../graph/store.js";
import type { Choices } from "../choices.js";
import { type DraftContract, ruleLines } from "../../draft/draft.js";
import { escapePath } from "../../select/escape-path.js";
import { topModules } from "../structure/stacks.js";
import type { Codebase } from "../codebase.js";

/** A contract that allows only the imports that the top modules have today. */
export function currentContracts(codebase: Codebase, { leftOut, utilities }: Choices): DraftContract[] {
  const modules = topModules(codebase);
  const holders = new Set(["..", ...modules.flatMap(ancestorsOf)]);

  /**
   * What a rule lists to allow an import: the top module that holds it, or the largest folder beside the top
   * modules.
   */
  function allowanceFor(imported: string): string {
    if (holders.has(imported)) return `${imported}/index`;
    const parent = parentOf(imported);
    return parent === undefined || holders.has(parent) ? imported : allowanceFor(parent);
  }

  const rules = modules
    .filter((module) => !leftOut.includes(module))
    .flatMap((module) => {
      const imported = [...new Set(codebase.importsOf(module))].filter((name) => {
        const info = codebase.project.moduleInfo(name);
        return info && !isExternal(info) && ![module, ...utilities].some((free) => isWithin(name, free));
      });
      return ruleLines(escapePath(module), [...new Set(imported.map(allowanceFor))].sort().map(escapePath));
    });
  if (rules.length === 0) return [];
  return [
    {
      id: "dependencies",
      name: "Only the listed dependencies",
      type: "dependencies",
      comment: [
        "Each module may import what it does today, and no more.",
        "Add to a rule by hand, or run `import-linter sync` to match the code again.",
      ],
      options: { rules, utilities: utilities.map(escapePath), ...codebase.tests.ignoreOptions },
    },
  ];
}
