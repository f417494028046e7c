import { at } from "../base/collections.js";
import { isWithin } from "../graph/hierarchy.js";
import { isNegated } from "../select/expression.js";
import { childOf, topOf } from "../scan/disk/paths.js";
import type { Choices } from "./choices.js";
import {
  anyOf,
  type DraftContract,
  type DraftOptions,
  idFor,
  inOneLineIfShort,
  inRows,
  MAX_ITEM_LENGTH,
} from "../draft/draft.js";
import { ignoredImportOf } from "./plugin-loaders.js";
import { escapePath, escapeSegment } from "../select/escape-path.js";
import type { Codebase } from "./codebase.js";

/** The parts of a contract that are only for its reader. */
type Heading = Pick<DraftContract, "id" | "name" | "comment">;

export interface NamedLine {
  readonly names: readonly string[];
  /** Its members may import each other. */
  readonly tangled: boolean;
}

export function layersContract(
  codebase: Codebase,
  heading: Heading,
  containers: readonly string[],
  lines: readonly NamedLine[],
  more: DraftOptions = {},
): DraftContract {
  const within = containers.join() === "." ? undefined : codebase.expressionsForPaths(containers);
  // Files come and go, and a container that is added later starts with few of the layers.
  const isRequired = (name: string): boolean =>
    containers.length === 1 && containers.every((container) => codebase.isFolder(childOf(container, name)));
  const spellLayer = (name: string): string => {
    // `user.model` could also be user/model.
    const isAmbiguous =
      name.includes(".") &&
      containers.some((within) => codebase.project.selectUnits(escapePath(name), { within }).length > 1);
    const written = isAmbiguous ? `./${escapePath(name)}` : escapePath(name);
    return isRequired(name) ? written : `(${written})`;
  };
  const groups: Record<string, DraftOptions> = {};
  const leftOut: string[] = [];
  const layers = lines.flatMap(({ names, tangled }) => {
    const rows = inRows(names.map(spellLayer), MAX_ITEM_LENGTH, " | ".length);
    // Modules that do not touch may as well stand on several lines.
    if (!tangled || rows.length === 1) return rows.map((row) => row.join(tangled ? " : " : " | "));
    // A group cannot shorten the line here, because it would join the modules of all containers.
    if (containers.length > 1) {
      leftOut.push(...names.slice(at(rows, 0).length));
      return at(rows, 0).join(" : ");
    }
    const id = `${heading.id}-${idFor(at(names, 0))}-and-others`;
    const prefix = within ? `${within.join()}/` : "./";
    const parts = inRows(names.map(escapeSegment), MAX_ITEM_LENGTH - prefix.length - 2, 1);
    groups[id] = { modules: parts.map((row) => prefix + anyOf(row)) };
    return `$${id}`;
  });
  return {
    ...heading,
    type: "layers",
    groups,
    notes:
      leftOut.length === 0
        ? []
        : [
            `In "${heading.name}", these do not fit on their line, so they have no layer: ${leftOut.join(", ")}.`,
          ],
    options: { containers: within, layers, ...more, ...ignoring(codebase, more.ignore_imports) },
  };
}

/** Selects the children of some folders by a wildcard, so that a child which is added later is checked too. */
export function childrenOfAll(
  codebase: Codebase,
  folders: readonly string[],
  { leftOut, utilities }: Choices,
  exceptions: readonly string[] = [],
): string[] {
  const { hierarchy } = codebase.scan.store;
  const children = folders.flatMap((folder) => hierarchy.childrenOf(folder));
  const isLoose = (child: string): boolean =>
    !codebase.isFolder(child) && (codebase.sizeOf(child) > 0 || codebase.isImported(child));
  // A file beside the folders, such as a registry of them, is not a member. The imports of tests are ignored anyway.
  const onlyFolders = children.some(isLoose) && folders.some((each) => codebase.foldersIn(each).length > 0);
  const isImportedNonCode = (child: string): boolean =>
    codebase.sizeOf(child) === 0 && (!onlyFolders || codebase.isFolder(child)) && codebase.isImported(child);
  const without = new Set([...leftOut, ...utilities, ...exceptions]);
  return [
    ...codebase.expressionsForPaths(folders).map((folder) => `${onlyFolders ? "folder:" : ""}${folder}/*`),
    ...children
      .filter((child) => without.has(child) || isImportedNonCode(child))
      .map((other) => `!${escapePath(other)}`),
  ];
}

export function independenceContract(
  codebase: Codebase,
  heading: Heading,
  modules: readonly string[],
): DraftContract {
  return { ...heading, type: "independence", options: { modules, ...codebase.tests.ignoreOptions } };
}

export function independentChildren(
  codebase: Codebase,
  heading: Heading,
  folders: readonly string[],
  choices: Choices,
  exceptions: readonly string[] = [],
): DraftContract[] {
  const modules = childrenOfAll(codebase, folders, choices, exceptions);
  const count = codebase.project.selectUnits(modules).length;
  if (count === 0) return [];
  const contract = independenceContract(codebase, heading, modules);
  const loaders = codebase.loaders.filter(({ folder }) => folders.some((each) => isWithin(each, folder)));
  // It must not be an error that there is only one child so far, or that one of two children or an exception is deleted.
  const mayShrink = count === 2 || modules.some(isNegated);
  const options = {
    ...contract.options,
    ...ignoring(codebase, loaders.map(ignoredImportOf)),
    unmatched_modules_alerting: count === 1 ? "none" : mayShrink ? "warn" : undefined,
  };
  return [{ ...contract, options }];
}

export function noTestsContract(codebase: Codebase): DraftContract[] {
  const { parts } = codebase;
  if (parts.length === 0) return [];
  const { expression: tests, areFew } = codebase.tests;
  const sources = [...new Set(parts.map(topOf))].map(escapePath);
  const options = {
    source_modules: inOneLineIfShort([...sources, `!${tests}`]),
    forbidden_modules: tests,
    allow_indirect_imports: "true",
    unmatched_modules_alerting: areFew ? "none" : undefined,
  };
  const comment = [
    "Tests, stories and mocks are not shipped, so nothing else may import them.",
    ...(areFew ? ["The lines that end in `none` let the project be without tests."] : []),
  ];
  return [{ id: "no-tests", name: "No tests in production code", type: "forbidden", comment, options }];
}

function ignoring(codebase: Codebase, more: DraftOptions[string] = []): DraftOptions {
  const { ignoreOptions } = codebase.tests;
  return { ...ignoreOptions, ignore_imports: [ignoreOptions.ignore_imports ?? [], more].flat() };
}
