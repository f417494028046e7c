// This folder finds the structure that a codebase already has. A kind is a sort of file or folder that repeats, such as
// `*.service.ts` (`kinds.ts`), domains are sibling folders that are kept apart (`domains.ts`), and a stack is a set of
// modules to be ordered as layers (`stacks.ts`, `layers.ts`).
import { groupBy } from "../../base/collections.js";
import { isWithinAny } from "../../graph/hierarchy.js";
import { folderOf, baseName } from "../../scan/disk/paths.js";
import type { Choices } from "../choices.js";
import { type Codebase, sum } from "../codebase.js";
import { lengthOf, type Proposal } from "../../draft/draft.js";
import { HOLDS_DOMAINS } from "../folder-names.js";
import {
  innerStacks,
  isWorthLayering,
  noteOnGaps,
  outerStacks,
  proposeSeparateParts,
} from "./choose-stacks.js";
import { type Domains, findDomains, proposeDomains } from "./domains.js";
import { resolveOrder } from "./fixed-order.js";
import { type KindOrder, orderKinds, proposeKindLayers } from "./kind-layers.js";
import type { Kinds } from "./kind-patterns.js";
import { kindsOfFolders } from "./folder-kinds.js";
import { kindsOfProjects } from "./kinds.js";
import { findLayering, type Layering, proposeLayers, strengthOf } from "./layers.js";
import { proposeNoCycles, proposeScopes, readTags } from "./projects.js";
import { isReadable, sourceFolderOf, type Stack, topModules, topStack } from "./stacks.js";
import {
  type Area,
  areaOfFolders,
  areaOfKinds,
  areaOfStack,
  UnresolvedImports,
} from "./unresolved-imports.js";
import { THRESHOLDS } from "../thresholds.js";

/** Proposes the contracts that nearly all imports already follow. */
export function inferContracts(codebase: Codebase, choices: Choices): Proposal {
  return new Inference(codebase, choices).propose();
}

/** Looks for kinds first, and then for domains. Modules are listed as layers only where neither covers them. */
class Inference {
  readonly #top: Stack;
  readonly #unresolved: UnresolvedImports;

  constructor(
    private readonly codebase: Codebase,
    private readonly choices: Choices,
  ) {
    this.#top = topStack(codebase);
    this.#unresolved = new UnresolvedImports(codebase);
  }

  propose(): Proposal {
    const { codebase, choices } = this;
    const unresolved = this.#unresolved;
    const tags = readTags(codebase);
    const ofProjects = this.#orderProjectKinds(tags.kinds);
    const kinds = [...ofProjects, ...this.#orderFolderKinds()];
    const scopes = unresolved
      .dropObscured(tags.scopes, areaOfKinds)
      .flatMap((set) => proposeScopes(codebase, set, choices));
    const topFolders = topModules(codebase).filter(
      (each) => !choices.leftOut.includes(each) && codebase.isFolder(each),
    );
    const sources = topFolders.map((folder) => sourceFolderOf(codebase, folder));
    const nearTop = [
      ...this.#top.containers,
      ...sources,
      ...sources.flatMap((each) => codebase.foldersIn(each)),
    ];
    const domains = this.#findDomains(kinds, ofProjects, nearTop, scopes.length > 0);

    const covered = new Set([
      ...domains.filter(({ areApart }) => areApart).flatMap(({ folders }) => folders),
      ...kinds.flatMap(({ folders }) => folders.map(folderOf)),
    ]);
    const isFree = ({ containers }: Stack): boolean => !containers.some((each) => covered.has(each));
    const outer = outerStacks(codebase, this.#top, ofProjects.length + scopes.length > 0, choices);
    const inner = innerStacks(codebase, topFolders, nearTop);
    const isOrdered = choices.order.length === 0 || kinds.some(({ isFixed }) => isFixed);
    const fixed = isOrdered ? undefined : resolveOrder(codebase, choices.order, [...outer, ...inner]);
    const layeringOf = (stack: Stack): Layering =>
      findLayering(codebase, stack, stack === fixed?.stack ? fixed.names : [], choices);
    const usable = (stacks: readonly Stack[]): Stack[] =>
      unresolved.dropObscured(stacks.filter(isFree).filter(isReadable), (stack) =>
        areaOfStack(codebase, stack),
      );

    const main = [...new Set([...usable(outer), ...(fixed ? [fixed.stack] : [])])]
      .map(layeringOf)
      .filter((layering) => strengthOf(layering) > 0);
    const further = usable(
      inner.filter((stack) => stack !== fixed?.stack && isWorthLayering(codebase, stack)),
    )
      .map(layeringOf)
      .filter((layering) => layering.lines.length > 2 && strengthOf(layering) >= THRESHOLDS.minStrength)
      .slice(0, THRESHOLDS.maxInnerStacks);
    const ordered = main.filter(({ lines }) => lines.length > 1);
    const layers = [...ordered, ...further].map((layering, index) =>
      proposeLayers(codebase, layering, index === 0),
    );
    const unordered = main.filter(({ lines }) => lines.length === 1).map(({ stack }) => stack);
    const others = [
      ...kinds.flatMap((order) => proposeKindLayers(codebase, order, choices)),
      ...scopes,
      ...unresolved
        .dropObscured(unordered, (stack) => areaOfStack(codebase, stack), "independence")
        .flatMap((stack) => proposeSeparateParts(codebase, stack)),
      ...domains.flatMap((each) => proposeDomains(codebase, each, choices)),
      ...unresolved
        .dropObscured([codebase.projects], (projects) => areaOfFolders("the projects", projects))
        .flatMap(() => proposeNoCycles(codebase, choices)),
    ];
    const length = (): number => sum([...layers, ...others].map(lengthOf));
    while (layers.length > ordered.length + 1 && length() > THRESHOLDS.maxLines) layers.pop();

    const isTopLayered =
      main.some(({ stack }) => stack.containers === this.#top.containers) &&
      codebase.projectParents.length === 0;
    const notes = [...(isTopLayered ? noteOnGaps(codebase, this.#top) : []), ...unresolved.notes()];
    return { contracts: [...layers, ...others], notes };
  }

  /** Orders the projects by each set of tags or, without tags, by the likeliest kinds in their paths. */
  #orderProjectKinds(tagged: readonly Kinds[]): KindOrder[] {
    const byTags = tagged.flatMap((kinds) => this.#order(kinds));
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
      const hasRoom = orders.length < THRESHOLDS.maxKindContracts;
      if (hasRoom && !isRead && !hasSameNames) orders.push(...this.#order(kinds));
    }
    return orders;
  }

  #order(kinds: Kinds): KindOrder[] {
    const order = orderKinds(this.codebase, kinds, this.choices);
    if (order?.isFixed) return [order];
    return this.#unresolved.dropObscured([kinds], areaOfKinds).flatMap(() => order ?? []);
  }

  #findDomains(
    kinds: readonly KindOrder[],
    ofProjects: readonly KindOrder[],
    nearTop: readonly string[],
    hasScopes: boolean,
  ): Domains[] {
    const { codebase } = this;
    const [projectParents, projects] = [new Set(codebase.projectParents), new Set(codebase.projects)];
    const withKinds = kinds.flatMap(({ folders }) =>
      folders.map((folder) => folderOf(folder).replace(/\/src$/, "")),
    );
    const alike = [...new Set([...withKinds, ...projectParents])].filter((folder) => !projects.has(folder));
    const likely = [...groupBy(alike, folderOf)]
      .filter(([parent, { length }]) => length > 1 && length * 2 >= codebase.foldersIn(parent).length)
      .map(([parent]) => parent);
    const kindFolders = ofProjects.flatMap(({ folders }) =>
      folders.filter((folder) => projectParents.has(folder)),
    );
    const sortedByKind = new Set([...kindFolders, ...kindFolders.map(folderOf)]);
    // Which library imports which is an accident, unless the folder's name says otherwise.
    const isCovered = (folder: string): boolean =>
      projectParents.has(folder) &&
      (HOLDS_DOMAINS.test(baseName(folder))
        ? kindFolders.includes(folder)
        : hasScopes ||
          !likely.includes(folder) ||
          (sortedByKind.has(folder) && !withKinds.some((each) => folderOf(each) === folder)));
    const found = findDomains(
      codebase,
      { likely: new Set(likely), nearTop: new Set(nearTop), isCovered },
      this.choices,
    );
    const best = found
      .filter((each, index) => each.areIntended || index < 2)
      .slice(0, THRESHOLDS.maxDomainContracts);
    const areaOf = ({ folders }: Domains): Area =>
      areaOfFolders(
        folders.join(", "),
        folders.flatMap((folder) => codebase.foldersIn(folder)),
      );
    return this.#unresolved.dropObscured(best, areaOf, "independence");
  }
}
