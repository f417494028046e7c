import { Graph } from "../graph/import-graph.js";
import { infoOf } from "../graph/store.js";
import type { Diagnostic } from "../base/diagnostic.js";
import { warnOfUnincluded } from "../config/load.js";
import { idPrefixesOf, type RawSection } from "../config/raw-configuration.js";
import type { Project } from "../select/project.js";
import { unresolvedWarnings } from "../scan/resolve/warnings.js";
import type { Scan } from "../scan/scan.js";
import { Selector } from "../select/selector.js";
import type { ProblemsAndWarnings } from "./faults.js";
import { readGroups } from "./groups.js";
import type { Setup } from "./setup.js";

/** The warnings that `unresolved_imports_alerting = none` silences too. */
const ABOUT_UNSEEN_IMPORTS = new Set([
  "auto-imports",
  "computed-aliases",
  "package-or-file",
  "missing-local-package",
]);

/** A scanned project. Every command starts from one. */
export interface Session extends Setup {
  readonly scan: Scan;
  readonly project: Project;
  /** The project as a section sees it: one of an included file reads names from that file's folder. */
  readonly projectOf: (section: RawSection) => Project;
  /** Faults that fail the run, though it can still give its answer. */
  readonly errors: readonly Diagnostic[];
  readonly graphMilliseconds: number;
}

/** What module expressions and groups select. It stays valid while the settings and the modules are the same. */
export interface Selections extends ProblemsAndWarnings {
  readonly selector: Selector;
}

export function readSelections(setup: Setup, scan: Scan): Selections {
  const groups = new Map<string, () => readonly string[]>();
  const scope = { folder: ".", prefixes: [""], includedAt: setup.configuration?.includedAt };
  const selector = new Selector(scan, groups, setup.settings.include_external_packages, scope);
  const { problems, warnings } = readGroups(
    setup,
    scan,
    projectsBySection(createProject(scan, selector), selector),
    groups,
  );
  const { configuration } = setup;
  const unincluded = configuration ? warnOfUnincluded(configuration, scan.configurationFiles, setup) : [];
  return { selector, problems, warnings: [...warnings, ...unincluded] };
}

/** The session as one section sees it. */
export function sessionFor(session: Session, section: RawSection): Session {
  return section.inclusion ? { ...session, project: session.projectOf(section) } : session;
}

/** Faults in the configuration are not thrown, but collected in `problems`. */
export function createSession(
  setup: Setup,
  scan: Scan,
  { selector, problems, warnings }: Selections,
  graphMilliseconds: number,
): Session {
  const project = createProject(scan, selector);
  const alerting = setup.settings.unresolved_imports_alerting;
  const scanWarnings = scan.warnings.filter(
    ({ code = "" }) => alerting !== "none" || !ABOUT_UNSEEN_IMPORTS.has(code),
  );
  const unresolved = unresolvedWarnings(scan.unresolved);
  return {
    ...setup,
    scan,
    project,
    projectOf: projectsBySection(project, selector),
    problems: [...setup.problems, ...problems],
    warnings: [...setup.warnings, ...warnings, ...scanWarnings, ...(alerting === "warn" ? unresolved : [])],
    errors: alerting === "error" ? unresolved : [],
    graphMilliseconds,
  };
}

export function createProject(scan: Scan, selector: Selector): Project {
  return {
    root: scan.root,
    unfilteredGraph: new Graph(scan.store),
    ...namesThrough(selector),
    moduleInfo: (name) => infoOf(scan.store, name),
    tagsOf: (folder) => scan.projects().tags.get(folder),
    entryPoints: () => scan.entryPoints(),
    packageAt: (folder) => scan.packageAt(folder),
    packagesLoadedBy: (file) => scan.packagesLoadedBy(file),
    importFormAt: (details) => scan.importFormAt(details),
    unresolvedImports: () => scan.unresolvedImports(),
    manifests: () => scan.manifests(),
    declarationsOf: (file) => scan.declarationsOf(file),
    declarationSource: scan,
  };
}

function projectsBySection(top: Project, selector: Selector): Session["projectOf"] {
  return (section) => {
    if (!section.inclusion) return top;
    const scope = { folder: section.inclusion.folder, prefixes: idPrefixesOf(section) };
    return { ...top, ...namesThrough(selector.from(scope)) };
  };
}

function namesThrough(selector: Selector): Pick<Project, "folder" | "select" | "selectUnits" | "diagnose"> {
  return {
    folder: selector.scope.folder,
    select: (expressions) => selector.select(expressions),
    selectUnits: (expressions, options) => selector.selectUnits(expressions, options),
    diagnose: (expression, options) => selector.diagnose(expression, options),
  };
}
