import { isWithin } from "../../graph/hierarchy.js";
import { UserError } from "../../base/diagnostic.js";
import { didYouMean } from "../../base/wording.js";
import { childOf, folderOf, baseName, tidyPath } from "../../scan/disk/paths.js";
import { type Stack, topModules } from "./stacks.js";
import type { Codebase } from "../codebase.js";

interface FixedOrder {
  readonly stack: Stack;
  /** Names within the stack's containers, from high to low. */
  readonly names: readonly string[];
}

/** Finds what `--order` names: layers of one of the stacks if it can, else modules of their own. */
export function resolveOrder(
  codebase: Codebase,
  written: readonly string[],
  stacks: readonly Stack[],
): FixedOrder {
  if (written.length < 2)
    throw new UserError({
      code: "invalid-arguments",
      message: "--order needs two modules or more, from high to low, such as --order ui,services,data.",
    });
  const all = codebase.scan.store.modules.map(({ name }) => name).filter((name) => codebase.sizeOf(name) > 0);
  const indexFiles = topModules(codebase).filter((module) => codebase.isIndexFile(module));
  const meanings = written.map((name) => {
    const bare = tidyPath(name).replace(/\.[cm]?[jt]sx?$/, "");
    const index = indexFiles.find((each) => `/${each}`.endsWith(`/${bare}`));
    if (index !== undefined) return { name, modules: [index] };
    const ending = `/${tidyPath(name)}`;
    const exact = [...codebase.project.select(name)].filter((module) => codebase.sizeOf(module) > 0);
    return { name, modules: [...new Set([...exact, ...all.filter((module) => module.endsWith(ending))])] };
  });
  const unknown = meanings.filter(({ modules }) => modules.length === 0);
  if (unknown.length > 0) {
    const known = [...all, ...all.map(baseName)];
    const layers = stacks[0]?.names.join(", ") ?? "";
    throw new UserError(
      unknown.map(({ name }) => ({
        code: "missing-module",
        message: `--order names '${name}', but there is no such module of production code.${didYouMean(name, known) || ` The top ones are ${layers}.`}`,
      })),
    );
  }

  for (const stack of stacks) {
    const names = meanings.map(({ modules }) => nameWithin(stack, modules));
    if (names.every((name) => name !== undefined)) return checked({ stack, names });
  }
  const modules = meanings.map(({ name, modules }) => shallowest(name, modules));
  return checked({ stack: { containers: ["."], names: modules }, names: modules });
}

function nameWithin({ containers, names }: Stack, modules: readonly string[]): string | undefined {
  const listed = names.find((name) =>
    containers.some((container) => modules.includes(childOf(container, name))),
  );
  if (listed !== undefined || containers.includes(".")) return listed;
  return modules.filter((module) => containers.includes(folderOf(module))).map(baseName)[0];
}

function shallowest(name: string, modules: readonly string[]): string {
  const depthOf = (module: string): number => module.split("/").length;
  const least = Math.min(...modules.map(depthOf));
  const [first = "", second] = modules.filter((module) => depthOf(module) === least);
  if (second === undefined) return first;
  throw new UserError({
    code: "ambiguous-name",
    message: `In --order, '${name}' could be '${first}' or '${second}'. Write the whole path of the one you mean.`,
  });
}

function checked(order: FixedOrder): FixedOrder {
  for (const [index, name] of order.names.entries()) {
    const other = order.names.slice(0, index).find((each) => isWithin(each, name) || isWithin(name, each));
    if (other === undefined) continue;
    const message =
      other === name
        ? `--order names '${name}' twice. Name each module once.`
        : `In --order, '${other}' and '${name}' overlap. Name modules that lie apart.`;
    throw new UserError({ code: "overlap", message });
  }
  return order;
}
