import { groupBy } from "../../../base/collections.js";
import { countOf } from "../../../base/wording.js";
import { isWithin, isWithinAny } from "../../../graph/hierarchy.js";
import { childOf, folderOf, nameIn } from "../../../scan/disk/paths.js";
import { spell } from "../../../select/spelling.js";
import type { Choices } from "../choices.js";
import { type Claim, type Codebase, countOfAll, type Member } from "../codebase.js";
import { independenceContract } from "../contracts.js";
import { type DraftContract, lengthOf, type Proposal } from "../draft.js";
import { areOppositeSides, HOLDS_DOMAINS, HOLDS_HELPERS, kindNamed } from "../folder-names.js";
import { type Domains, findDomains, proposeDomains } from "./domains.js";
import { resolveOrder } from "./fixed-order.js";
import { type KindOrder, orderKinds, proposeKindLayers } from "./kind-layers.js";
import type { Kinds } from "./kind-patterns.js";
import { kindsOfFolders } from "./folder-kinds.js";
import { kindsOfProjects } from "./kinds.js";
import { findLayering, type Layering, proposeLayers, strengthOf } from "./layers.js";
import { kindsOfTags, proposeNoCycles, proposeScopes } from "./projects.js";
import {
  foldersOfProjects,
  isReadable,
  modulesIn,
  sizeOfStack,
  sourceFolderOf,
  type Stack,
  stacksInside,
  topModules,
  topStack,
} from "./stacks.js";

/** A proposal is to be read, so layers inside the top modules are added only until about a page is full. */
const MOST_LINES = 80;
const MOST_INNER_STACKS = 3;
const MOST_DOMAIN_FOLDERS = 4;
const MOST_KINDS_OF_FOLDER = 2;
/** The order of more projects than this is mostly accident. */
const MOST_LISTED_PROJECTS = 12;
const MOST_NAMED_GAPS = 5;
const LEAST_INNER_STRENGTH = 0.5;
/** Two top folders that never meet are a rule only if both have so many files and imports. Three or more need half. */
const LEAST_FILES_OF_A_PART = 10;

/** The contracts that the imports already follow, but for a few. */
export function inferContracts(codebase: Codebase, choices: Choices): Proposal {
  return new Inference(codebase, choices).propose();
}

/** Names that repeat come first, then domains. Only where neither says anything are modules listed in their order. */
class Inference {
  readonly #top: Stack;
  readonly #holders: readonly string[];
  /** The places that get no rule because of unresolved imports, with the number of those. */
  readonly #hidden = new Map<string, number>();

  constructor(
    private readonly codebase: Codebase,
    private readonly choices: Choices,
  ) {
    this.#top = topStack(codebase);
    this.#holders = foldersOfProjects(codebase);
  }

  propose(): Proposal {
    const { codebase, choices } = this;
    const ofProjects = this.#orderProjectKinds();
    const kinds = [...ofProjects, ...this.#orderFolderKinds()];
    const scopes = proposeScopes(codebase, choices, (tags) => this.#hidesKinds(tags));
    const pieces = topModules(codebase).filter(
      (each) => !choices.leftOut.includes(each) && codebase.isFolder(each),
    );
    const sources = pieces.map((piece) => sourceFolderOf(codebase, piece));
    const nearTop = [
      ...this.#top.containers,
      ...sources,
      ...sources.flatMap((each) => codebase.foldersIn(each)),
    ];
    const domains = this.#findDomains(kinds, ofProjects, nearTop, scopes.length > 0);

    const spokenFor = new Set([
      ...domains.filter(({ areApart }) => areApart).flatMap(({ folders }) => folders),
      ...kinds.flatMap(({ folders }) => folders.map(folderOf)),
    ]);
    const isFree = ({ containers }: Stack): boolean => !containers.some((each) => spokenFor.has(each));
    const outer = this.#outerStacks(ofProjects.length + scopes.length > 0);
    const inner = innerStacks(codebase, pieces, nearTop);
    const isOrdered = choices.order.length === 0 || kinds.some(({ isFixed }) => isFixed);
    const fixed = isOrdered ? undefined : resolveOrder(codebase, choices.order, [...outer, ...inner]);
    const layeringOf = (stack: Stack): Layering =>
      findLayering(codebase, stack, stack === fixed?.stack ? fixed.names : [], choices);
    const isSound = (stack: Stack): boolean => isFree(stack) && isReadable(stack) && !this.#hidesStack(stack);

    const main = [...new Set([...outer.filter(isSound), ...(fixed ? [fixed.stack] : [])])]
      .map(layeringOf)
      .filter((layering) => strengthOf(layering) > 0);
    const further = inner
      .filter((stack) => stack !== fixed?.stack && isWorthLayering(codebase, stack) && isSound(stack))
      .map(layeringOf)
      .filter((layering) => layering.lines.length > 2 && strengthOf(layering) >= LEAST_INNER_STRENGTH)
      .slice(0, MOST_INNER_STACKS);
    const ordered = main.filter(({ lines }) => lines.length > 1);
    const layers = [...ordered, ...further].map((layering, index) =>
      proposeLayers(codebase, layering, index === 0),
    );
    const others = [
      ...kinds.flatMap((order) => proposeKindLayers(codebase, order, choices)),
      ...scopes,
      ...main
        .filter(({ lines, stack }) => lines.length === 1 && !this.#hidesStack(stack, "independence"))
        .flatMap(({ stack }) => proposeSeparateParts(codebase, stack)),
      ...domains.flatMap((each) => proposeDomains(codebase, each, choices)),
      ...(this.#hides("the projects", codebase.projects, codebase.projects)
        ? []
        : proposeNoCycles(codebase, choices)),
    ];
    const length = (): number =>
      [...layers, ...others].reduce((sum, contract) => sum + lengthOf(contract), 0);
    while (layers.length > ordered.length + 1 && length() > MOST_LINES) layers.pop();

    const isTopLayered =
      main.some(({ stack }) => stack.containers === this.#top.containers) && this.#holders.length === 0;
    const notes = [...(isTopLayered ? noteOnGaps(codebase, this.#top) : []), ...this.#noteOnHidden()];
    return { contracts: [...layers, ...others], notes };
  }

  /** By each set of tags, or else by the likeliest reading of their paths. */
  #orderProjectKinds(): KindOrder[] {
    const byTags = kindsOfTags(this.codebase).flatMap((kinds) => this.#order(kinds));
    if (byTags.length > 0) return byTags;
    for (const kinds of kindsOfProjects(this.codebase)) {
      const order = this.#order(kinds);
      if (order.length > 0) return order;
    }
    return [];
  }

  #orderFolderKinds(): KindOrder[] {
    const orders: KindOrder[] = [];
    for (const kinds of kindsOfFolders(this.codebase, this.#top.containers.join())) {
      const isRead = orders.some(
        ({ folders }) => kinds.folders.some(isWithinAny(folders)) || folders.some(isWithinAny(kinds.folders)),
      );
      const hasSameNames = orders.some((order) =>
        order.kinds.some(({ name }) => kinds.kinds.some((kind) => kind.name === name)),
      );
      const size = kinds.folders.reduce((sum, folder) => sum + this.codebase.sizeOf(folder), 0);
      const hasRoom =
        orders.length === 0 ||
        (orders.length < MOST_KINDS_OF_FOLDER && size * 5 >= this.codebase.sizeOf("."));
      if (hasRoom && !isRead && !hasSameNames) orders.push(...this.#order(kinds));
    }
    return orders;
  }

  #order(kinds: Kinds): KindOrder[] {
    const order = orderKinds(this.codebase, kinds, this.choices);
    if (!order?.isFixed && this.#hidesKinds(kinds)) return [];
    return order ? [order] : [];
  }

  #findDomains(
    kinds: readonly KindOrder[],
    ofProjects: readonly KindOrder[],
    nearTop: readonly string[],
    hasScopes: boolean,
  ): Domains[] {
    const { codebase } = this;
    const [holders, projects] = [new Set(this.#holders), new Set(codebase.projects)];
    const withKinds = kinds.flatMap(({ folders }) =>
      folders.map((folder) => folderOf(folder).replace(/\/src$/, "")),
    );
    const alike = [...new Set([...withKinds, ...holders])].filter((folder) => !projects.has(folder));
    const likely = [...groupBy(alike, folderOf)]
      .filter(([parent, { length }]) => length > 1 && length * 2 >= codebase.foldersIn(parent).length)
      .map(([parent]) => parent);
    const kindFolders = ofProjects.flatMap(({ folders }) => folders.filter((folder) => holders.has(folder)));
    const sortedByKind = new Set([...kindFolders, ...kindFolders.map(folderOf)]);
    // Which library imports which is an accident, unless the folder's name says otherwise.
    const taken = (folder: string): boolean =>
      holders.has(folder) &&
      (HOLDS_DOMAINS.test(nameIn(folder))
        ? kindFolders.includes(folder)
        : hasScopes ||
          !likely.includes(folder) ||
          (sortedByKind.has(folder) && !withKinds.some((each) => folderOf(each) === folder)));
    const found = findDomains(
      codebase,
      { likely: new Set(likely), nearTop: new Set(nearTop), taken },
      this.choices,
    );
    return found
      .filter((each, index) => each.areMeant || index < 2)
      .slice(0, MOST_DOMAIN_FOLDERS)
      .filter(({ folders }) => {
        const members = folders.flatMap((folder) => codebase.foldersIn(folder));
        return !this.#hides(folders.join(", "), members, members, "independence");
      });
  }

  /** The top folders, and in a monorepo without kinds the few projects in each. */
  #outerStacks(hasKinds: boolean): Stack[] {
    const { codebase } = this;
    const { parts, projects } = codebase;
    if (projects.length < 2) return [this.#top];
    const tops = this.#top.names;
    const connected = new Set(codebase.dependenciesAmong(tops).flatMap(({ from, to }) => [from, to]));
    const names = connected.size > 0 ? tops.filter((_, index) => connected.has(index)) : tops;
    const top = { ...this.#top, names };
    const isFewTops = names.length <= MOST_LISTED_PROJECTS;
    if (hasKinds) return isFewTops ? [top] : [];
    // As where `packages` has both an app and what the `plugins` build on.
    if (
      parts.length <= MOST_LISTED_PROJECTS &&
      names.length > 1 &&
      strengthOf(findLayering(codebase, top, [], this.choices)) < 1
    )
      return [{ containers: ["."], names: parts }];
    const inside = this.#holders
      .map((holder) => ({ containers: [holder], names: codebase.foldersIn(holder).map(nameIn) }))
      .filter(
        (stack) =>
          stack.names.length <= MOST_LISTED_PROJECTS &&
          stack.containers.every(
            (holder) => folderOf(holder) === "." || codebase.foldersIn(folderOf(holder)).length === 1,
          ) &&
          sizeOfStack(codebase, stack) * 10 >= codebase.sizeOf("."),
      );
    return [...(isFewTops ? [top] : []), ...inside];
  }

  #hidesKinds({ subject, kinds, folders }: Kinds): boolean {
    return this.#hides(
      `the kinds of ${subject}`,
      kinds.map(({ modules }) => modules),
      folders,
    );
  }

  #hidesStack(stack: Stack, claim: Claim = "order"): boolean {
    const place =
      stack.containers.join() === "."
        ? "the top folders"
        : this.codebase.spellTogether(stack.containers).join(", ");
    const modules = modulesIn(this.codebase, stack);
    return this.#hides(place, modules, [...modules, ...this.codebase.projects], claim);
  }

  /** Whether unresolved imports may hide the truth about some modules. If so, the summary says it. */
  #hides(
    place: string,
    members: readonly Member[],
    places: readonly string[],
    claim: Claim = "order",
  ): boolean {
    const count = this.codebase.hiddenImportsAmong(members, places, claim);
    if (count > 0) this.#hidden.set(place, count);
    return count > 0;
  }

  #noteOnHidden(): string[] {
    if (this.#hidden.size === 0) return [];
    const count = countOf(Math.max(...this.#hidden.values()), "import");
    return [
      `No rule is proposed for ${[...this.#hidden.keys()].join(", ")}: ${count} there cannot be resolved, and may hide what depends on what. Install or generate what is missing, or put the aliases in tsconfig.json, and run init again with --force.`,
    ];
  }
}

/** Says which of the top modules a stack had no room for. */
function noteOnGaps(codebase: Codebase, top: Stack): string[] {
  const layers = modulesIn(codebase, top);
  const gaps = topModules(codebase).filter((module) => !layers.some((layer) => isWithin(module, layer)));
  if (gaps.length === 0) return [];
  const named = gaps.slice(0, MOST_NAMED_GAPS).join(", ");
  const more = gaps.length > MOST_NAMED_GAPS ? ` and ${gaps.length - MOST_NAMED_GAPS} more` : "";
  return [`To keep the layers readable, these have none: ${named}${more}.`];
}

/** Inside each top module, and inside the features or modules that have one shape. */
function innerStacks(codebase: Codebase, pieces: readonly string[], nearTop: readonly string[]): Stack[] {
  const slices = nearTop
    .filter((folder) => HOLDS_DOMAINS.test(nameIn(folder)))
    .flatMap((folder) => codebase.foldersIn(folder))
    .filter((slice) => !pieces.includes(slice));
  return [
    ...stacksInside(codebase, pieces),
    ...stacksInside(codebase, slices).filter(({ containers }) => containers.length > 1),
  ];
}

/** A large share of the project, in folders that play different parts. */
function isWorthLayering(codebase: Codebase, stack: Stack): boolean {
  const { containers, names } = stack;
  const isToolbox = containers.every(
    (each) => HOLDS_HELPERS.test(nameIn(each)) && !codebase.parts.includes(each),
  );
  const isMostlyLoose = containers.some((each) => codebase.childrenOf(each).length > names.length * 2);
  const folders = names.filter((name) => containers.some((each) => codebase.isFolder(childOf(each, name))));
  const isLarge = sizeOfStack(codebase, stack) >= codebase.sizeOf(".") / 5;
  return (
    isReadable(stack) &&
    isLarge &&
    codebase.spellTogether(containers).length <= MOST_INNER_STACKS &&
    !isToolbox &&
    !isMostlyLoose &&
    (folders.length >= 3 || containers.length > 1)
  );
}

/** The top modules do not touch at all, so they have no order. */
function proposeSeparateParts(codebase: Codebase, stack: Stack): DraftContract[] {
  const all = modulesIn(codebase, stack);
  const isSide = (part: string): boolean =>
    all.some((other) => areOppositeSides(kindNamed(nameIn(part)), kindNamed(nameIn(other))));
  // Libraries that do not import each other today may well do so tomorrow.
  const mayBeLibrary = (part: string): boolean =>
    folderOf(part) !== "." || foldersOfProjects(codebase).includes(part);
  const isLarge = (part: string): boolean =>
    (codebase.projects.length === 0 || !mayBeLibrary(part)) &&
    Math.min(codebase.sizeOf(part), codebase.importsOf(part).length) >=
      (all.length > 2 ? LEAST_FILES_OF_A_PART / 2 : LEAST_FILES_OF_A_PART);
  const parts = all.filter((part) => isSide(part) || isLarge(part));
  if (parts.length < 2 || countOfAll(codebase.dependenciesAmong(parts)) > parts.length) return [];
  const heading = {
    id: "independent",
    name: "Independent parts",
    comment: ["None of these imports another today."],
  };
  return [independenceContract(codebase, heading, parts.map(spell))];
}
