// `explore` puts the graph and its violations into one HTML page. The code that runs in the browser is in `src/page`.
import { blamedImports } from "../../base/report.js";
import { createHash } from "node:crypto";
import path from "node:path";
import { at, entry } from "../../base/collections.js";
import { printable, printableText } from "../../base/printable.js";
import { parentOf, PROJECT_ROOT } from "../../graph/hierarchy.js";
import {
  allRows,
  flagsAt,
  type GraphStore,
  importAt,
  importedAt,
  importerAt,
  isExternal,
} from "../../graph/store.js";
import type {
  ExplorerContract,
  ExplorerData,
  ExplorerLayer,
  ExplorerModules,
  ExplorerViolation,
} from "../../page/data/explorer-data.js";
import { globList } from "../../base/glob-list.js";
import { describeProblem } from "../../base/diagnostic.js";
import { TESTS_AND_SUPPORT } from "../../base/test-files.js";
import { forbiddenDirections } from "../../engine/directions.js";
import { renderExplorer } from "../../formats/html/document.js";
import {
  type ArchitectureMarks,
  findArchitectureMarks,
  findRow,
  type MarkedContract,
  type MarkedLayer,
} from "../kit/architecture-marks.js";
import { folderArgument } from "../kit/arguments.js";
import { readPageAsset } from "../kit/page-assets.js";
import type { Session } from "../../engine/session.js";
import type { Snapshot } from "../../engine/workspace.js";
import { cutPreferenceAt } from "../../graph/cut-preferences.js";
import type { Scan } from "../../scan/scan.js";

/** Each module's position in the page's data, by name. */
type Positions = ReadonlyMap<string, number>;

/** A page that holds the whole project, and opens at the module. */
export async function explore(
  session: Snapshot,
  module: string | undefined,
): Promise<{ page: string } & Pick<ArchitectureMarks, "errors" | "warnings">> {
  const start = folderArgument(session, module);
  const marks = await findArchitectureMarks(session);
  const assets = { style: readPageAsset("explorer.css"), script: readPageAsset("explorer.js") };
  const page = renderExplorer(explorerDataOf(session, marks, start), assets);
  return { page, errors: marks.errors, warnings: marks.warnings };
}

function explorerDataOf(session: Session, marks: ArchitectureMarks, start: string): ExplorerData {
  const { scan } = session;
  const { modules, positions } = describeModules(scan);
  const texts = new Map<string, number>();
  const contracts = marks.contracts.map((contract): ExplorerContract => ({
    id: contract.id,
    name: printable(contract.name),
    severity: contract.severity,
    guidance: contract.guidance === undefined ? undefined : printableText(contract.guidance),
    place: printable(`${contract.place.file}:${contract.place.line}`),
    layers: marks.layers
      .filter((layer) => layer.contract === contract)
      .map((layer) => describeLayer(scan.store, layer, positions)),
    violations: describeViolations(scan, contract, positions, texts),
    failing: contract.failing,
    baselined: contract.baselined,
  }));
  return {
    project: printable(path.basename(session.root)),
    start: positions.get(start) ?? 0,
    modules,
    ...describeImports({ ...scan.store, isForbidden: forbiddenDirections(session) }, positions, modules),
    contracts,
    texts: Array.from(texts.keys(), printableText),
    warnings: [...session.errors, ...marks.errors, ...marks.warnings, ...session.warnings]
      .map(describeProblem)
      .map(printableText),
  };
}

/** `texts` numbers each message, and grows. */
function describeViolations(
  { store, files }: Scan,
  { violations, isOpaque }: MarkedContract,
  positions: Positions,
  texts: Map<string, number>,
): ExplorerViolation[] {
  const numberOf = (text: string): number => entry(texts, text, () => texts.size);
  const seen = new Map<string, number>();
  return violations.map((violation) => {
    const { message, footnote, imports, file, line, hasOwnPlace } = violation;
    const key = isOpaque ? "" : violation.key;
    // Two statements can share a key.
    const count = (seen.get(key) ?? 0) + 1;
    seen.set(key, count);
    const hash = createHash("sha256").update(key).digest("base64url").slice(0, 8);
    const common = {
      id: count > 1 ? `${hash}.${count}` : hash,
      message: numberOf(message),
      footnote: footnote === undefined ? undefined : numberOf(footnote),
    };
    const chain = imports.flatMap((step) => findRow(store, step) ?? []);
    if (chain.length > 0 && chain.length === imports.length)
      return blamedImports(violation).length > 1
        ? { ...common, chain, sideBySide: true }
        : { ...common, chain };
    const module = hasOwnPlace ? positions.get(files.get(file) ?? file) : undefined;
    return { ...common, chain: [], place: printable(`${file}:${line}`), module };
  });
}

function describeModules(scan: Scan): { modules: ExplorerModules; positions: Positions } {
  const isTest = globList(TESTS_AND_SUPPORT);
  const positions = new Map([[PROJECT_ROOT, 0]]);
  const [labels, parents] = [[PROJECT_ROOT], [-1]];
  const tests: number[] = [];
  const unscanned: number[] = [];
  const endings: (string | null)[] = [null];
  const add = (name: string, parent: number, label = name): number => {
    parents.push(parent);
    endings.push(null);
    return labels.push(printable(label)) - 1;
  };
  const positionOf = (name: string): number =>
    entry(positions, name, () => {
      const parent = positionOf(parentOf(name) ?? PROJECT_ROOT);
      return add(name, parent, path.posix.basename(name));
    });
  for (const module of scan.store.modules) {
    const { name, file } = module;
    if (isExternal(module)) positions.set(name, add(name, -1));
    else if (file === undefined) positionOf(name);
    else {
      endings[positionOf(name)] = file.startsWith(name) ? file.slice(name.length) : "";
      if (isTest(file)) tests.push(positionOf(name));
      if (!module.scanned) unscanned.push(positionOf(name));
    }
  }
  const tags: Record<number, string[]> = {};
  for (const [folder, own] of scan.projects().tags)
    if (own.length > 0) tags[positionOf(folder)] = own.map(printable);
  return { modules: { labels, parents, endings, tests, unscanned, tags }, positions };
}

function describeImports(
  store: GraphStore,
  positions: Positions,
  { endings }: ExplorerModules,
): Pick<ExplorerData, "imports" | "aliases"> {
  const { modules } = store;
  const moved = modules.map(({ name }) => positions.get(name) ?? 0);
  // The page knows an import by its row, so the rows keep their order.
  const rows = allRows(store).sort((a, b) => a - b);
  const importers = rows.map((row) => at(moved, importerAt(store, row)));
  const otherFiles: Record<number, string> = {};
  const specifiers = new Map<string, Set<string>>();
  const lines = importers.map((position, row) => {
    const { importer, imported, specifier, file, line } = importAt(store, row);
    if (!specifier.startsWith(".") && !isExternal(at(modules, importedAt(store, row))))
      entry(specifiers, specifier, () => new Set<string>()).add(imported);
    if (file !== importer + (endings[position] ?? "")) otherFiles[row] = printable(file);
    return line;
  });
  const imports = {
    importerSteps: importers.map((position, row) => position - (importers[row - 1] ?? 0)),
    importeds: rows.map((row) => at(moved, importedAt(store, row))),
    lines,
    flags: rows.map((row) => flagsAt(store, row) | cutPreferenceAt(store, row)),
    otherFiles,
  };
  return { imports, aliases: findAliases(specifiers) };
}

/** What is left of each specifier and its module without the end that they share. */
function findAliases(specifiers: ReadonlyMap<string, ReadonlySet<string>>): ExplorerData["aliases"] {
  const aliases = new Map<string, [string, string]>();
  for (const [specifier, modules] of specifiers) {
    for (const module of modules) {
      const written = specifier.replace(/\?.*|(\/index)?(\.[cm]?[jt]sx?)?$/, "").split("/");
      const meant = module.split("/");
      while (written.length > 1 && meant.length > 0 && written.at(-1) === meant.at(-1)) {
        written.pop();
        meant.pop();
      }
      const [alias, name] = [printable(written.join("/")), printable(meant.join("/"))];
      if (alias !== name) aliases.set(`${alias}\n${name}`, [alias, name]);
    }
  }
  return [...aliases.values()];
}

function describeLayer(
  store: GraphStore,
  { name, modules: selected }: MarkedLayer,
  positions: Positions,
): ExplorerLayer {
  // A folder lies in the layer if all that it holds does, as one of projects that share a tag.
  const modules = new Set(selected);
  const innermostFirst = store.modules
    .filter((each) => each.kind === "folder" && each.file === undefined)
    .reverse();
  for (const folder of innermostFirst)
    if (store.hierarchy.branchesOf(folder.name).every((child) => modules.has(child)))
      modules.add(folder.name);
  const members = [...modules];
  const locate = (names: readonly string[]): number[] => names.flatMap((each) => positions.get(each) ?? []);
  return {
    name: printable(name),
    included: locate(members.filter((member) => !modules.has(parentOf(member) ?? ""))),
    excluded: locate(
      members.flatMap((member) => store.hierarchy.branchesOf(member)).filter((child) => !modules.has(child)),
    ),
  };
}
