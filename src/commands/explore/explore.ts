import path from "node:path";
import { at, entry } from "../../base/collections.js";
import { parentOf, PROJECT_ROOT } from "../../graph/hierarchy.js";
import { type GraphStore, isExternal } from "../../graph/store.js";
import type {
  ExplorerData,
  ExplorerImports,
  ExplorerLayer,
  ExplorerModules,
  ExplorerViolation,
} from "../../page/data/explorer-data.js";
import { globList } from "../../base/glob-list.js";
import { describeProblem } from "../../base/diagnostic.js";
import type { ReportedViolation } from "../../base/report.js";
import { TEST_FILES, TEST_SUPPORT_FILES } from "../../base/test-files.js";
import { renderExplorer } from "../../formats/html/document.js";
import { printable, printableLines } from "../../formats/terminal.js";
import {
  type ArchitectureMarks,
  findArchitectureMarks,
  findRow,
  type MarkedLayer,
} from "../kit/architecture-marks.js";
import { folderArgument } from "../kit/arguments.js";
import { blamedImports } from "../kit/breaking-imports.js";
import { readPageAsset } from "../kit/page-assets.js";
import type { Session } from "../../engine/session.js";

/** Each module's position in the page's data, by name. */
type Positions = ReadonlyMap<string, number>;

/** A page that holds the whole project, and opens at the module. */
export async function explore(
  session: Session,
  module: string | undefined,
): Promise<{ page: string } & Pick<ArchitectureMarks, "errors" | "warnings">> {
  const start = folderArgument(session, module);
  const marks = await findArchitectureMarks(session);
  const assets = { style: readPageAsset("explorer.css"), script: readPageAsset("explorer.js") };
  const page = renderExplorer(describeProject(session, marks, start), assets);
  return { page, errors: marks.errors, warnings: marks.warnings };
}

function describeProject(session: Session, marks: ArchitectureMarks, start: string): ExplorerData {
  const { store } = session.scan;
  const { modules, positions } = describeModules(store);
  const messages = new Map<string, number>();
  const describeViolation = (violation: ReportedViolation): ExplorerViolation => {
    const rows = violation.imports.map((step) => findRow(store, step));
    const chain = rows.every((row) => row !== undefined) ? rows : [];
    const place = printable(`${violation.file}:${violation.line}`);
    const message = entry(messages, violation.message, () => messages.size);
    if (chain.length === 0) return { message, chain, place };
    return blamedImports(violation).length > 1 ? { message, chain, sideBySide: true } : { message, chain };
  };
  const contracts = marks.contracts.map((contract) => ({
    id: contract.id,
    name: printable(contract.name),
    guidance: contract.guidance === undefined ? undefined : printableText(contract.guidance),
    layers: marks.layers
      .filter((layer) => layer.contract === contract)
      .map((layer) => describeLayer(store, layer, positions)),
    violations: contract.violations.map(describeViolation),
    failing: contract.failing,
    severity: contract.severity,
    baselined: contract.baselined,
  }));
  return {
    project: printable(path.basename(session.root)),
    start: positions.get(start) ?? 0,
    modules,
    imports: describeImports(store, positions, modules),
    contracts,
    messages: Array.from(messages.keys(), printableText),
    warnings: [...session.errors, ...marks.errors, ...marks.warnings, ...session.warnings]
      .map(describeProblem)
      .map(printableText),
  };
}

function describeModules(store: GraphStore): { modules: ExplorerModules; positions: Positions } {
  const isTest = globList([...TEST_FILES, ...TEST_SUPPORT_FILES]);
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
  for (const module of store.modules) {
    const { name, file } = module;
    if (isExternal(module)) positions.set(name, add(name, -1));
    else if (file === undefined) positionOf(name);
    else {
      endings[positionOf(name)] = file.startsWith(name) ? file.slice(name.length) : "";
      if (isTest(file)) tests.push(positionOf(name));
      if (!module.scanned) unscanned.push(positionOf(name));
    }
  }
  return { modules: { labels, parents, endings, tests, unscanned }, positions };
}

function describeImports(
  { modules, table }: GraphStore,
  positions: Positions,
  { endings }: ExplorerModules,
): ExplorerImports {
  const moved = modules.map(({ name }) => positions.get(name) ?? 0);
  const importers = Array.from(table.importers, (id) => at(moved, id));
  const otherFiles: Record<number, string> = {};
  const lines = importers.map((position, row) => {
    const { importer, file, line } = table.details(row);
    if (file !== importer + (endings[position] ?? "")) otherFiles[row] = printable(file);
    return line;
  });
  return {
    importerSteps: importers.map((position, row) => position - (importers[row - 1] ?? 0)),
    importeds: Array.from(table.importeds, (id) => at(moved, id)),
    lines,
    flags: Array.from(table.flags),
    otherFiles,
  };
}

function describeLayer(
  store: GraphStore,
  { name, modules }: MarkedLayer,
  positions: Positions,
): ExplorerLayer {
  const members = [...modules];
  const locate = (names: readonly string[]): number[] => names.flatMap((each) => positions.get(each) ?? []);
  return {
    name: printable(name),
    tops: locate(members.filter((member) => !modules.has(parentOf(member) ?? ""))),
    gaps: locate(
      members.flatMap((member) => store.hierarchy.branchesOf(member)).filter((child) => !modules.has(child)),
    ),
  };
}

function printableText(text: string): string {
  return printableLines(text).join("\n");
}
