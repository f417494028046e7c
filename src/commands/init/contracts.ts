import { isWithin } from "../../graph/hierarchy.js";
import { isNegated } from "../../select/expression.js";
import { childOf } from "../../scan/disk/paths.js";
import type { Choices } from "./choices.js";
import { type DraftContract, type DraftOptions, inOneLineIfShort } from "./draft.js";
import { ignoredImportOf } from "./loaders.js";
import { spell } from "../../select/spelling.js";
import type { Survey } from "./survey.js";

/** What a proposal says about a contract, as opposed to what it checks. */
export type Heading = Pick<DraftContract, "id" | "name" | "comment">;

export interface NamedLine {
  readonly names: readonly string[];
  /** Its members may import each other. */
  readonly tangled: boolean;
}

export function layersContract(
  survey: Survey,
  heading: Heading,
  containers: readonly string[],
  lines: readonly NamedLine[],
  more: DraftOptions = {},
): DraftContract {
  // Files come and go, so only a folder must stay.
  const isRequired = (name: string): boolean =>
    containers.every((container) => survey.isFolder(childOf(container, name)));
  const spellLayer = (name: string): string => {
    // `user.model` could also be user/model.
    const isAmbiguous = containers.some(
      (within) => survey.project.selectUnits(spell(name), { within }).length > 1,
    );
    const written = isAmbiguous ? `./${spell(name)}` : spell(name);
    return isRequired(name) ? written : `(${written})`;
  };
  const layers = lines.map(({ names, tangled }) => names.map(spellLayer).join(tangled ? " : " : " | "));
  const within = containers.join() === "." ? undefined : survey.spellTogether(containers);
  return {
    ...heading,
    type: "layers",
    options: { containers: within, layers, ...more, ...ignoring(survey, more.ignore_imports) },
  };
}

/** A wildcard, so that a folder which is added later is held to it too. */
export function childrenOfAll(
  survey: Survey,
  folders: readonly string[],
  { leftOut, utilities }: Choices,
): string[] {
  const without = [...leftOut, ...utilities];
  const { hierarchy } = survey.scan.store;
  const slicesOf = (folder: string): string[] =>
    survey.foldersIn(folder).length > 0 ? survey.foldersIn(folder) : survey.childrenOf(folder);
  const members = new Set(folders.flatMap(slicesOf).filter((each) => !without.includes(each)));
  // Files beside the folders, such as a registry of them, are no members. Tests import nothing that counts.
  const others = folders
    .flatMap((folder) => hierarchy.childrenOf(folder))
    .filter((child) => !members.has(child) && (survey.sizeOf(child) > 0 || survey.isImported(child)));
  return [
    ...survey.spellTogether(folders).map((folder) => `${folder}/*`),
    ...others.filter((other) => survey.canName(other)).map((other) => `!${spell(other)}`),
  ];
}

export function independenceContract(
  survey: Survey,
  heading: Heading,
  modules: readonly string[],
): DraftContract {
  return { ...heading, type: "independence", options: { modules, ...survey.tests.sparing } };
}

export function independentChildren(
  survey: Survey,
  heading: Heading,
  folders: readonly string[],
  choices: Choices,
): DraftContract[] {
  const modules = childrenOfAll(survey, folders, choices);
  const count = survey.project.selectUnits(modules).length;
  if (count === 0) return [];
  const contract = independenceContract(survey, heading, modules);
  const loaders = survey.loaders.filter(({ folder }) => folders.some((each) => isWithin(each, folder)));
  // A lone child awaits its siblings. Deleting one of two, or an exception, is no fault either.
  const mayDwindle = count === 2 || modules.some(isNegated);
  const options = {
    ...contract.options,
    ...ignoring(survey, loaders.map(ignoredImportOf)),
    unmatched_modules_alerting: count === 1 ? "none" : mayDwindle ? "warn" : undefined,
  };
  return [{ ...contract, options }];
}

export function noTestsContract(survey: Survey): DraftContract[] {
  const parts = survey.parts.filter((part) => survey.sizeOf(part) > 0);
  if (parts.length === 0) return [];
  const { expression: tests, areFew } = survey.tests;
  const sources = [...new Set(parts.map((part) => part.replace(/\/.*/s, "")))].map(spell);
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

function ignoring(survey: Survey, more: DraftOptions[string] = []): DraftOptions {
  const { sparing } = survey.tests;
  return { ...sparing, ignore_imports: [sparing.ignore_imports ?? [], more].flat() };
}
