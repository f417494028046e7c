/**
 * Every number that steers inference, with its reason. They are judgements about what a team would recognise as its
 * architecture, so changing one changes what `init` proposes and never what a check finds. A share is from 0 to 1.
 */
export const THRESHOLDS = {
  // Which files are the project's own.

  /** Packages that are a smaller share of a top folder are part of an app, and do not make a monorepo of it. */
  minPackageShare: 0.25,
  /** A folder holds build output if more than this share of its files have the name of a source file. */
  minBuiltShare: 0.5,
  /** An inner folder such as `src` stands for its parent if it holds this share of the parent's files. */
  minSourceFolderShare: 0.8,

  // Which files are tests.

  /** A project with fewer tests may lose them all, so its rules must not fail when there are none. */
  fewTests: 10,
  /** Production code may import test helpers by mistake. More importers than this make a folder production code. */
  maxStrayImporters: 2,
  /** A folder this large with no test file in it may be a feature about tests, whatever its name. */
  minFeatureFiles: 20,

  // When the graph is evidence at all.

  /** No order is proposed where unresolved imports exceed this share of the resolved ones. */
  maxUnresolvedForOrder: 0.1,
  /** A single unseen import disproves independence, so it tolerates fewer. */
  maxUnresolvedForIndependence: 0.02,
  /** An unresolved import that names no known folder is probably of a package, so it counts for less. */
  weightOfUnknownImport: 0.25,
  /** One import that reaches more modules than this is counted, but its chains are not built, which saves time. */
  maxChainsPerImport: 10,

  // How layers are ordered.

  /** One import for every so many files of the smaller module is an accident, and says nothing about the order. */
  filesPerStrayImport: 100,
  /** So many imports in one direction are a habit of the team and not a mistake. */
  manyImports: 10,
  /** The cost of one import that goes into the baseline. A rule between two modules is worth 1 or more. */
  exceptionCost: 1.5,
  /** With fewer imports against the whole order, each costs less, because they are soon fixed. */
  fewExceptions: 20,
  /** A rule against a habit would be fought, so those imports cost this many times more. */
  habitCostFactor: 3,
  /** Imports against a rule are no habit while they are under this share of the imports that follow it. */
  minHabitShare: 0.05,
  /** If no order pays at the usual cost, the cost is multiplied by this. A long baseline is better than no rule. */
  fallbackCostFactor: 0.1,
  /** Every so many imports that follow a rule add 1 to its worth, so that a main dependency survives a few exceptions. */
  importsPerWorth: 25,
  /** Type imports are left free only if that improves the order by this share of its rules. */
  minGainWithoutTypes: 1 / 8,
  /** The search for a better order stops after so many rounds, which bounds its time. */
  maxSearchRounds: 20,

  // Which layers are worth writing.

  /** Nobody reads a contract with more layers. */
  maxLayers: 120,
  /** If a folder has more files than this beside its subfolders, only the subfolders become layers. */
  maxLooseFiles: 12,
  /** The order of more projects than this is mostly an accident. */
  maxOrderedProjects: 12,
  /** Two folders share one contract if they have this share of their subfolders' names in common. */
  minLikeness: 0.6,
  /** The inside of a top folder gets layers only if it holds this share of the code. */
  minInnerShare: 0.2,
  /** Layers inside a folder, and kinds, must give a rule for this share of the pairs of their members. */
  minStrength: 0.5,
  /** At most so many contracts order the inside of top folders, and each names at most so many containers. */
  maxInnerStacks: 3,
  /** Inner layers are added only until the proposal fills about a page. */
  maxLines: 80,
  /** Two top folders that never meet are a rule only if both have so many files and imports. Three or more need half. */
  minIndependentFiles: 10,

  // Kinds: names that repeat across projects or features, such as `ui` and `data-access`.

  /** Among more parent folders than this, a name that occurs twice may be chance, so it must occur three times. */
  fewFolders: 8,
  /** More names than this are not kinds but topics. */
  maxKinds: 12,
  /** Kinds of folder must hold this share of the code to be worth a contract. */
  minKindShare: 0.05,
  /** The most contracts about kinds of folder. */
  maxKindContracts: 2,
  /** Only so many of the best candidates are worked out, which bounds the time. */
  maxKindCandidates: 8,
  /** The share of the folders' code that must have a kind, with well-known names for kinds and with others. */
  minSortedWithUsualNames: 0.4,
  minSortedWithOtherNames: 0.7,
  /** The same for the libraries of a monorepo. */
  minLibrariesWithUsualNames: 0.35,
  minLibrariesWithOtherNames: 0.6,
  /** Kinds have no order if more than this share of their imports go through barrels that export several kinds. */
  maxBarrelShare: 0.25,
  /** If more folders than this would be of two kinds, the patterns are wrong. */
  maxKindExceptions: 6,
  /** Up to so many folders that lie deeper than the rest are named, because a `*` there would match too much. */
  maxNamedParents: 3,
  /** The usual order of two names counts as so many imports, so that a few stray imports do not reverse it. */
  weightOfUsualOrder: 3,
  /** Imports between browser and server code are mistakes while they are at most this share of a kind's imports. */
  maxCrossSideShare: 0.25,
  /** The team has not meant an order that more than this share of the imports go against. */
  maxShareAgainst: 0.2,
  /** A kind gets a `forbidden` contract beside the layers only if it holds this share of the kinds' code. */
  minBannedShare: 0.1,
  /** The most such contracts. */
  maxBans: 2,

  // Tags and cycles between projects.

  /** A set of tags describes the architecture only if this share of the projects have one. */
  minTaggedShare: 0.5,
  /** If more projects than this have two tags of one set, the tags are not alternatives. */
  maxTwiceTagged: 3,
  /** So many imports from one scope to another are intended. */
  minIntendedImports: 3,
  /** Cycles between projects are banned only if at most this share of the imports between them lie on one. */
  maxShareOnCycles: 0.1,
  /** `tag:*` stands for the projects only if it selects this share of them. */
  minKnownProjects: 0.8,

  // Domains: sibling folders that should stay apart, such as those in `src/features`.

  /** The share of the code that they must hold, unless their parent has a name such as `features`. */
  minDomainShare: 0.15,
  /** The share of their imports that may cross between them: with such a name, with a shape that repeats, and with neither. */
  maxCrossingsIfNamed: 0.04,
  maxCrossingsIfAlike: 0.01,
  maxCrossingsOtherwise: 0.05,
  /** A shared folder is below the domains if it imports them at most this share as often as they import it. */
  maxImportsFromShared: 0.1,
  /** Each domain costs a search of the graph, so among more than this only direct imports count. */
  maxSearchedDomains: 200,
  /** The most contracts about domains. */
  maxDomainContracts: 4,
} as const;
