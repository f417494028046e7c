// `describe` puts the contracts into words, for the whole project or for one path. `subject.ts` finds what a
// path means, even one that does not exist yet, and `groups.ts` describes the groups.

import { once } from "../../base/collections.js";
import { UserError } from "../../base/diagnostic.js";
import {
  bullets,
  code,
  document,
  joinWords,
  mermaidBlock,
  quotation,
  someCodes,
  text,
} from "../../base/markdown.js";
import { relativeName } from "../../base/native-paths.js";
import { countOf } from "../../base/wording.js";
import { isInside, overlaps, type SketchArrow, type Subject } from "../../contracts/kit/description.js";
import { prepareContracts, type PreparedContract } from "../../engine/check/prepare.js";
import { describeContract, type Description } from "../../engine/describe-contract.js";
import { type Session, sessionFor } from "../../engine/session.js";
import { excludedFlags } from "../../engine/views/checked-imports.js";
import { createViews, followsReexports } from "../../engine/views/contract-views.js";
import type { Snapshot } from "../../engine/workspace.js";
import { renderMermaid, renderSketch } from "../../formats/diagram/mermaid.js";
import { Graph } from "../../graph/import-graph.js";
import { DYNAMIC, TYPE_ONLY } from "../../graph/store.js";
import { drawGraph } from "../drawgraph/drawgraph.js";
import { NO_MARKS } from "../kit/architecture-marks.js";
import { folderArgument } from "../kit/arguments.js";
import { describeGroups } from "./groups.js";
import { findSubject, type FoundSubject } from "./subject.js";

type DescribedContract = PreparedContract & { readonly description: Description };

const NO_CONTRACTS = "There are no contracts yet. `import-linter init` proposes some.";

/** The contracts as an `ARCHITECTURE.md`. They are not checked, so it reads the same whether or not they hold. */
export async function describeProject(session: Session): Promise<string> {
  const { configuration, root } = session;
  const summaries = (await contractsOf(session)).map((contract) => ({
    contract,
    ...contract.description.summarise(),
  }));
  const groups = describeGroups(session);
  return document([
    "# Architecture",
    configuration && summaries.length > 0
      ? `These rules are stated in ${code(relativeName(root, configuration.path))} and checked by \`lint-imports\`. \`import-linter describe PATH\` gives those that bind one file.`
      : NO_CONTRACTS,
    ...overview(
      session,
      summaries.flatMap(({ arrows }) => arrows ?? []),
    ),
    ...summaries.flatMap(({ contract, blocks }) =>
      section(contract, [...blocks, notesOn(session, contract).join(" ")]),
    ),
    groups.length > 0 ? "## Groups" : "",
    bullets(groups.map((group) => `${code(group.name)}: ${group.members}`)),
  ]);
}

/** The rules that bind a file or folder, which need not exist. */
export async function describePath(opened: Snapshot, argument: string): Promise<string> {
  const found = await findSubject(opened, argument);
  const { session, subject } = found;
  const contracts = await contractsOf(session);
  const sections = rulesBinding(found, contracts).map(({ contract, rules }) =>
    section(contract, [bullets(rules)]),
  );
  return document([
    `# Rules for ${code(subject.file ?? subject.name)}`,
    [...notesOnSubject(found), ...groupsOf(found)].join(" "),
    sections.length > 1 ? "An import must be allowed by every one of these contracts." : "",
    ...(sections.length > 0
      ? sections.flat()
      : [contracts.length > 0 ? "No contract binds it." : NO_CONTRACTS]),
  ]);
}

/** What `describeProject` or `describePath` says, as data. The rules are the same sentences of Markdown. */
export async function describeAsJson(opened: Snapshot, argument: string | undefined): Promise<object> {
  const found = argument === undefined ? undefined : await findSubject(opened, argument);
  const session = found?.session ?? opened;
  const contracts = await contractsOf(session);
  const described = found
    ? rulesBinding(found, contracts)
    : contracts.map((contract) => ({
        contract,
        rules: [...contract.description.summarise().blocks, ...notesOn(session, contract)].filter(Boolean),
      }));
  const groups = describeGroups(session).filter(
    ({ name }) => !found || isInside(found.subject, session.project.select(name)),
  );
  return {
    path: found
      ? {
          module: found.subject.name,
          file: found.subject.file ?? null,
          exists: found.exists,
          scanned: found.isScanned,
          suggestion: found.suggestion ?? null,
        }
      : null,
    contracts: described.map(({ contract: { id, common, section }, rules }) => ({
      id,
      name: common.name,
      type: common.type,
      severity: common.severity,
      file: section.source && relativeName(session.root, section.source.path),
      line: section.line,
      guidance: common.broken_contract_guidance ?? null,
      rules,
    })),
    groups: groups.map(({ name, members }) => ({ name, members })),
  };
}

function rulesBinding(
  { session, subject, isScanned }: FoundSubject,
  contracts: readonly DescribedContract[],
): { contract: DescribedContract; rules: string[] }[] {
  const viewOf = createViews(session);
  return contracts.flatMap((contract) => {
    const graph = once(() => new Graph(viewOf(contract).store));
    const { own = [], ofImporters = [] } = contract.description.rulesFor(subject, graph);
    const rules = [...new Set([...(isScanned ? own : []), ...ofImporters])];
    if (rules.length === 0) return [];
    const notes = [
      ...notesOnCountedImports(session, contract),
      ...severityNote(contract),
      ...exceptionsFor(subject, session, contract),
    ];
    return { contract, rules: [...rules, ...notes] };
  });
}

function notesOn(session: Session, contract: DescribedContract): string[] {
  const exceptions = contract.common.ignore_imports.length;
  return [
    ...notesOnCountedImports(session, contract),
    ...severityNote(contract),
    ...originNote(session, contract),
    ...(exceptions > 0 ? [`\`ignore_imports\` lists ${countOf(exceptions, "exception")}.`] : []),
  ];
}

async function contractsOf(session: Session): Promise<DescribedContract[]> {
  if (!session.configuration?.contracts.length) return [];
  const { contracts, problems } = await prepareContracts(session, session.projectOf);
  if (problems.length > 0) throw new UserError(problems);
  return Promise.all(
    contracts.map(async (each) => ({
      ...each,
      description: await describeContract(sessionFor(session, each.section), each),
    })),
  );
}

function section({ common }: PreparedContract, blocks: readonly string[]): string[] {
  const guidance = common.broken_contract_guidance;
  return [`## ${text(common.name)}`, ...blocks, guidance === undefined ? "" : quotation(guidance)];
}

/** A diagram of the rules between modules. If the contracts give none, it shows today's imports. */
function overview(session: Session, arrows: readonly SketchArrow[]): string[] {
  if (arrows.length > 0) return ["A plain arrow means “may import”.", mermaidBlock(renderSketch(arrows))];
  const folder = folderArgument(session, undefined);
  if (session.scan.store.hierarchy.branchesOf(folder).length === 0) return [];
  const where = folder === "." ? "the project" : code(folder);
  return [
    `An arrow shows what imports what in ${where} today.`,
    mermaidBlock(renderMermaid(drawGraph(session, NO_MARKS, {}))),
  ];
}

function notesOnCountedImports({ settings }: Session, contract: DescribedContract): string[] {
  if (!contract.description.readsImports) return [];
  const excluded = excludedFlags(settings, contract.common);
  const kinds = [
    ...(excluded & TYPE_ONLY ? ["types alone"] : []),
    ...(excluded & DYNAMIC ? ["the form `import()`"] : []),
  ];
  const follows = followsReexports(settings, contract);
  const level = contract.common.imports ?? settings.imports;
  return [
    ...(kinds.length > 0 ? [`Imports of ${joinWords(kinds, "or")} do not count.`] : []),
    ...(level === "all"
      ? []
      : [`Nor does any import that the compiler erases${level === "eager" ? ", or that loads later" : ""}.`]),
    ...(follows ? ["A name taken from a barrel counts as an import of the file that declares it."] : []),
  ];
}

function severityNote({ common }: PreparedContract): string[] {
  return common.severity === "warn" ? ["Breaking it is a warning, and fails no check."] : [];
}

function originNote({ root, configuration }: Session, { section: { source } }: PreparedContract): string[] {
  return source && source.path !== configuration?.path
    ? [`It is stated in ${code(relativeName(root, source.path))}.`]
    : [];
}

function exceptionsFor(subject: Subject, session: Session, { common, section }: PreparedContract): string[] {
  const project = session.projectOf(section);
  const pairs = common.ignore_imports
    .filter(({ importer }) => overlaps(subject, { modules: project.select(importer) }))
    .map(({ importer, imported }) => `${importer} -> ${imported}`);
  return pairs.length > 0 ? [`An exception is made for ${someCodes(pairs, "and")}.`] : [];
}

function notesOnSubject({ exists, isScanned, suggestion }: FoundSubject): string[] {
  return [
    ...(exists ? [] : ["It does not exist yet."]),
    ...(suggestion === undefined ? [] : [`${code(suggestion)} does.`]),
    ...(isScanned ? [] : ["It is not scanned, so nothing checks what it imports."]),
  ];
}

function groupsOf({ session, subject, exists, isScanned }: FoundSubject): string[] {
  if (subject.file === undefined || !isScanned) return [];
  return describeGroups(session).flatMap((group) => {
    if (isInside(subject, session.project.select(group.name)))
      return `It is in the group ${code(group.name)}: ${group.members}.`;
    const mayJoin = !exists && group.condition !== "" && group.mayHold(subject);
    return mayJoin
      ? `With ${group.condition} it would join the group ${code(group.name)}, and come under its rules too.`
      : [];
  });
}
