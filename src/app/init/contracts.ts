import { at } from "../../graph/collections.js";
import { isWithin } from "../../graph/hierarchy.js";
import { childOf } from "../../scan/disk/paths.js";
import type { Choices } from "./choices.js";
import { type DraftContract, type DraftOptions, inOneLineIfShort, TESTS } from "./draft.js";
import { ignoredImportOf } from "./loaders.js";
import { spell } from "./spelling.js";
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
  const isEverywhere = (name: string): boolean =>
    containers.every((container) => survey.project.moduleInfo(childOf(container, name)));
  const spellLayer = (name: string): string => {
    // `user.model` could also be user/model.
    const isAmbiguous = containers.some(
      (within) => survey.project.selectUnits(spell(name), { within }).length > 1,
    );
    const written = isAmbiguous ? `./${spell(name)}` : spell(name);
    return isEverywhere(name) ? written : `(${written})`;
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
  const members = new Set(
    folders.flatMap((folder) => survey.foldersIn(folder)).filter((each) => !without.includes(each)),
  );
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
  return { ...heading, type: "independence", options: { modules, ...survey.sparingTests } };
}

/** Nothing, while there are no two of them to keep apart. */
export function independentChildren(
  survey: Survey,
  heading: Heading,
  folders: readonly string[],
  choices: Choices,
): DraftContract[] {
  const modules = childrenOfAll(survey, folders, choices);
  if (survey.project.selectUnits(modules).length < 2) return [];
  const contract = independenceContract(survey, heading, modules);
  const loaders = survey.loaders.filter(({ folder }) => folders.some((each) => isWithin(each, folder)));
  return [
    { ...contract, options: { ...contract.options, ...ignoring(survey, loaders.map(ignoredImportOf)) } },
  ];
}

export function noTestsContract(survey: Survey): DraftContract[] {
  const parts = survey.parts.filter((part) => survey.sizeOf(part) > 0);
  if (parts.length === 0) return [];
  const tests = survey.hasTests ? TESTS : at(survey.testPattern, 0);
  const sources = [...new Set(parts.map((part) => part.replace(/\/.*/s, "")))].map(spell);
  const options = {
    source_modules: inOneLineIfShort([...sources, `!${tests}`]),
    forbidden_modules: tests,
    allow_indirect_imports: "true",
    unmatched_modules_alerting: survey.hasTests ? undefined : "none",
  };
  const comment = survey.hasTests
    ? ["Tests, stories and mocks are not shipped, so nothing else may import them."]
    : ["There are no tests yet. Once there are, remove the last line, so that a typo here is an error."];
  return [{ id: "no-tests", name: "No tests in production code", type: "forbidden", comment, options }];
}

function ignoring(survey: Survey, more: DraftOptions[string] = []): DraftOptions {
  return { ignore_imports: [survey.sparingTests.ignore_imports ?? [], more].flat() };
}
