import { at, groupBy } from "../../base/collections.js";
import { isWithin } from "../../graph/hierarchy.js";
import { childOf, folderOf, baseName } from "../../scan/disk/paths.js";
import { isNegated } from "../../select/expression.js";
import { escapePath } from "../../select/escape-path.js";
import type { Choices } from "../choices.js";
import { type Codebase, countOfAll, type ImportCount, totalOf } from "../codebase.js";
import { childrenOfAll, independentChildren } from "../contracts.js";
import { type DraftContract, idFor, wordsFor } from "../../draft/draft.js";
import { HOLDS_DOMAINS, HOLDS_HELPERS, isUsualKind, kindNamed, SHARED } from "../folder-names.js";
import { THRESHOLDS } from "../thresholds.js";

/** Folders whose children are meant to stay apart, such as `src/features`. Those of one name in several apps go together. */
export interface Domains {
  readonly folders: readonly string[];
  /** The children that the others may import. */
  readonly shared: readonly string[];
  /** The children that may import the others: those that put them together, and a shared one that knows them. */
  readonly hosts: readonly string[];
  /** If this is false they import each other, and the only rule is that the shared ones import none of them. */
  readonly areApart: boolean;
  /** Their name or their shape says that they are domains. If this is false, only their imports suggest it. */
  readonly areIntended: boolean;
}

interface Hints {
  /** Folders whose children have the same kinds inside, or are the scopes of a monorepo. */
  readonly likely: ReadonlySet<string>;
  /** Folders that are worth a look without any such sign. */
  readonly nearTop: ReadonlySet<string>;
  /** Whether another contract already covers a folder. */
  readonly isCovered: (folder: string) => boolean;
}

/** Finds domains at any depth, and returns the likeliest first. */
export function findDomains(codebase: Codebase, hints: Hints, choices: Choices): Domains[] {
  const isChosen = (folder: string): boolean =>
    ![...choices.leftOut, ...choices.utilities].some((module) => isWithin(folder, module));
  const folders = codebase.foldersIn(".");
  for (const folder of folders) folders.push(...codebase.foldersIn(folder));
  const found = folders
    .filter((folder) => isChosen(folder) && !hints.isCovered(folder))
    .flatMap((folder) => domainsIn(codebase, folder, hints) ?? []);

  const sizeOf = (domains: Domains): number => codebase.sizeOfAll(domains.folders);
  const together = (family: readonly Domains[]): readonly Domains[] => {
    const all = family.flatMap((each) => each.folders);
    // One contract can hold the children of them all, as it can in apps that never meet.
    const isOne =
      family.every(({ areApart }) => areApart) &&
      !all.some((each) => all.some((other) => other !== each && isWithin(each, other))) &&
      codebase.dependenciesAmong(all).length === 0;
    const [shared, hosts] = [family.flatMap((each) => each.shared), family.flatMap((each) => each.hosts)];
    return isOne ? [{ ...at(family, 0), folders: all, shared, hosts }] : family;
  };
  return [...groupBy(found, (each) => `${baseName(at(each.folders, 0))}/${each.areIntended}`).values()]
    .flatMap((family) => (family.length > 1 ? together(family) : family))
    .filter(
      (each) =>
        isNamedForDomains(codebase, at(each.folders, 0)) ||
        sizeOf(each) >= codebase.sizeOf(".") * THRESHOLDS.minDomainShare,
    )
    .sort((a, b) => Number(b.areIntended) - Number(a.areIntended) || sizeOf(b) - sizeOf(a));
}

function domainsIn(codebase: Codebase, folder: string, { likely, nearTop }: Hints): Domains | undefined {
  const members = codebase.foldersIn(folder);
  const isNamed = isNamedForDomains(codebase, folder);
  const areIntended = isNamed || likely.has(folder);
  const isShared = (member: string): boolean => SHARED.test(baseName(member));
  const hasShared = members.some(isShared);
  if (
    members.length < 2 ||
    !(areIntended || ((hasShared || nearTop.has(folder)) && mayBeDomains(codebase, folder)))
  )
    return undefined;

  const dependencies = codebase.dependenciesAmong(members);
  const [incoming, outgoing] = [
    groupBy(dependencies, ({ to }) => to),
    groupBy(dependencies, ({ from }) => from),
  ];
  const toOwn = (index: number): ImportCount[] =>
    (outgoing.get(index) ?? []).filter(({ to }) => !isShared(at(members, to)));
  const most = Math.max(2, (members.length - 1) / 2);
  const isFoundation = (index: number): boolean =>
    (incoming.get(index)?.length ?? 0) >= most && toOwn(index).length === 0;
  const isHost = (index: number): boolean =>
    !incoming.has(index) &&
    toOwn(index).length >= (/^(?:shell|app)$/.test(baseName(at(members, index))) ? 1 : most + 1);
  const byUse = (test: (index: number) => boolean): string[] =>
    areIntended ? members.filter((member, index) => !isShared(member) && test(index)) : [];
  const [foundations, hosts] = [byUse(isFoundation), byUse(isHost)];
  const shared = [...members.filter(isShared), ...foundations];
  const others = new Set([...shared, ...hosts]);
  const count = members.length - others.size;

  const intoDomains = dependencies.filter(({ to }) => !shared.includes(at(members, to)));
  const crossings = countOfAll(intoDomains.filter(({ from }) => !others.has(at(members, from))));
  const fromShared = countOfAll(intoDomains.filter(({ from }) => shared.includes(at(members, from))));
  const imports = codebase.importsOf(folder).length;
  const tolerance = areIntended
    ? Math.max(
        count / 2,
        imports * (isNamed ? THRESHOLDS.maxCrossingsIfNamed : THRESHOLDS.maxCrossingsIfAlike),
      )
    : Math.min(count / 5, imports * THRESHOLDS.maxCrossingsOtherwise);
  const areApart =
    count >= (areIntended ? 2 : hasShared ? 3 : 4) &&
    foundations.length + hosts.length <= Math.max(1, count / 3) &&
    crossings <= tolerance &&
    // Folders that import nothing at all show nothing by not importing each other.
    (areIntended || imports >= count);
  const intoShared = countOfAll(dependencies) - countOfAll(intoDomains);
  const isSharedBelow = fromShared <= Math.max(1, intoShared * THRESHOLDS.maxImportsFromShared);
  const folders = [folder];
  if (areApart)
    return { folders, shared, hosts: isSharedBelow ? hosts : [...hosts, ...shared], areApart, areIntended };
  // A `common` that nothing marks as the shared domain is more likely one of the kinds.
  const hasSharedDomain = members.some((each) => isShared(each) && (isNamed || baseName(each) !== "common"));
  const isWorthARule = areIntended && hasSharedDomain && count > 1 && isSharedBelow && intoShared > 1;
  return isWorthARule
    ? { folders, shared: members.filter(isShared), hosts: [], areApart, areIntended }
    : undefined;
}

function isNamedForDomains(codebase: Codebase, folder: string): boolean {
  const hasSibling = (name: string): boolean => codebase.sizeOf(childOf(folderOf(folder), name)) > 0;
  const isFeatureSliced = hasSibling("shared") && (hasSibling("entities") || hasSibling("widgets"));
  return (
    HOLDS_DOMAINS.test(baseName(folder)) ||
    (isFeatureSliced && /^(?:pages|widgets|entities)$/.test(baseName(folder)))
  );
}

/** Whether a folder's children could be domains, as opposed to helpers, layers or a few stray folders. */
function mayBeDomains(codebase: Codebase, folder: string): boolean {
  const members = codebase.foldersIn(folder);
  const layers = members
    .map(baseName)
    .filter((name) => !SHARED.test(name) && (isUsualKind(kindNamed(name)) || HOLDS_HELPERS.test(name)));
  return (
    !HOLDS_HELPERS.test(baseName(folder)) &&
    layers.length * 4 <= members.length &&
    codebase.childrenOf(folder).length < members.length * 2 &&
    (members.some((each) => SHARED.test(baseName(each))) || codebase.sizeOf(folder) >= members.length * 2)
  );
}

export function proposeDomains(codebase: Codebase, domains: Domains, choices: Choices): DraftContract[] {
  const { folders, shared, hosts, areApart } = domains;
  const [where = ""] = codebase.expressionsForPaths(folders);
  const what = isNamedForDomains(codebase, at(folders, 0))
    ? baseName(where)
    : `folders in ${wordsFor(where)}`;
  const allBut = (exceptions: readonly string[]): string[] =>
    childrenOfAll(codebase, folders, choices, exceptions);
  const heading = {
    id: `independent-${idFor(where)}`,
    name: `Independent ${what}`,
    comment: ["None of these may import another. What two of them need belongs outside both."],
  };
  return independentChildren(codebase, heading, folders, choices, [...shared, ...hosts]).map((contract) => {
    const { modules, ...options } = contract.options;
    const directOnly = { allow_indirect_imports: "true", ...options };
    if (!areApart) {
      return {
        id: `shared-${idFor(where)}`,
        name: `Shared code knows none of the ${what}`,
        type: "forbidden",
        comment: ["They may import what is shared, never the other way round."],
        options: { source_modules: shared.map(escapePath), forbidden_modules: modules, ...directOnly },
      };
    }
    if (shared.length + hosts.length > 0) {
      const [sources, forbidden] = [allBut(hosts), allBut(shared)];
      return {
        ...contract,
        type: "forbidden",
        comment: [
          "None of these may import another. A `!` frees one to import the others, or to be imported by them.",
        ],
        options: {
          source_modules: sources,
          forbidden_modules: forbidden,
          ...directOnly,
          unmatched_modules_alerting: [...sources, ...forbidden].some(isNegated) ? "warn" : undefined,
        },
      };
    }
    const members = folders.flatMap((folder) => codebase.foldersIn(folder));
    if (!meetIndirectly(codebase, members)) return contract;
    const comment = [
      "None of these may import another. Their host imports some of them, so only direct imports count.",
    ];
    return { ...contract, comment, options: { modules, ...directOnly } };
  });
}

/** Where a host imports them and they import the host, each reaches every other. */
function meetIndirectly(codebase: Codebase, members: readonly string[]): boolean {
  if (members.length > THRESHOLDS.maxSearchedDomains) return true;
  return (
    totalOf(codebase.countImports(members)) - countOfAll(codebase.dependenciesAmong(members)) > members.length
  );
}
