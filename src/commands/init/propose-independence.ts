import { groupBy } from "../../base/collections.js";
import { isWithin } from "../../graph/hierarchy.js";
import { nameIn } from "../../scan/disk/paths.js";
import type { Choices } from "./choices.js";
import { independentChildren } from "./contracts.js";
import type { DraftContract } from "./draft.js";
import { SLICED, TOOLBOX } from "./folder-names.js";
import { idFor, wordsFor } from "./contract-names.js";
import { type Survey, totalOf } from "./survey.js";

const MOST_EXCEPTIONS = 3;
/** Each member costs a search of the graph. */
const MOST_MEMBERS = 200;

/** Of the folders, those whose children hardly touch, the likeliest first. Folders of one name go together. */
export function findSlicedFolders(survey: Survey, folders: readonly string[], choices: Choices): string[][] {
  const isChosen = (folder: string): boolean =>
    ![...choices.leftOut, ...choices.utilities].some((module) => isWithin(folder, module));
  const weightOf = (family: readonly string[]): number =>
    family.reduce((sum, folder) => sum + survey.sizeOf(folder) * (SLICED.test(nameIn(folder)) ? 100 : 1), 0);
  const sliced = [...new Set(folders)].filter((folder) => isChosen(folder) && hardlyTouch(survey, folder));
  return [...groupBy(sliced, nameIn).values()]
    .flatMap((family) =>
      family.length === 1 || areApart(survey, family) ? [family] : family.map((folder) => [folder]),
    )
    .sort((a, b) => weightOf(b) - weightOf(a));
}

export function proposeIndependence(
  survey: Survey,
  folders: readonly string[],
  choices: Choices,
): DraftContract[] {
  const [where = ""] = survey.spellTogether(folders);
  const name = nameIn(where);
  const heading = {
    id: `independent-${idFor(where)}`,
    name: SLICED.test(name) ? `Independent ${name}` : `Independent folders in ${wordsFor(where)}`,
    comment: ["None of these may import another. What two of them need belongs outside both."],
  };
  const contracts = independentChildren(survey, heading, folders, choices);
  const members = folders.flatMap((folder) => survey.foldersIn(folder));
  const indirect =
    totalOf(survey.trafficBetween(members)) - totalOf(survey.trafficBetween(members, { directOnly: true }));
  return indirect > members.length ? contracts.map((contract) => directOnly(survey, contract)) : contracts;
}

/** Where a host imports them and they import the host, each reaches every other. */
function directOnly(survey: Survey, { options, ...contract }: DraftContract): DraftContract {
  return {
    ...contract,
    type: "forbidden",
    comment: [
      "None of these may import another. Their host imports some of them, so only direct imports count.",
    ],
    options: {
      source_modules: options.modules,
      forbidden_modules: options.modules,
      allow_indirect_imports: "true",
      ...survey.tests.sparing,
      unmatched_modules_alerting: options.unmatched_modules_alerting,
    },
  };
}

function hardlyTouch(survey: Survey, folder: string): boolean {
  const name = nameIn(folder);
  const members = survey.foldersIn(folder);
  const looseFiles = survey.childrenOf(folder).length - members.length;
  if (folder === "." || TOOLBOX.test(name) || members.length > MOST_MEMBERS) return false;
  if (
    members.length < (SLICED.test(name) ? 2 : 3) ||
    looseFiles > Math.min(MOST_EXCEPTIONS, members.length - 1)
  )
    return false;
  const crossings = totalOf(survey.trafficBetween(members, { directOnly: SLICED.test(name) }));
  const imports = survey.importsOf(folder).length;
  return (
    crossings <=
    (SLICED.test(name)
      ? Math.max(members.length / 2, imports / 20)
      : Math.min(members.length / 3, imports / 10))
  );
}

/** Whether one contract can hold the children of all of them, as it can in apps that never meet. */
function areApart(survey: Survey, folders: readonly string[]): boolean {
  return totalOf(survey.trafficBetween(folders)) === 0;
}
