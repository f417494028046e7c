import path from "node:path";
import { CONFIGURATION_NAMES } from "../../base/configuration-names.js";
import { changesTo, changesWith, earlierNames, isShallow, listCommits } from "../../git/history.js";
import { findWorkTree } from "../../git/work-tree.js";
import { isWithin, PROJECT_ROOT } from "../../graph/hierarchy.js";
import { relativeName } from "../../base/native-paths.js";
import { type Diagnostic, UserError } from "../../base/diagnostic.js";
import type { DebtPoint } from "../../formats/stats/stats.js";
import { IGNORE_MARKER } from "../../scan/parse/script.js";
import { isSourceFile } from "../../scan/source-files.js";
import { baselineLocation } from "../../engine/baseline/settle.js";
import type { Session } from "../../engine/session.js";
import { requireConfiguration } from "../../engine/setup.js";
import { parseBaseline } from "../../engine/baseline/baseline-file.js";
import { countDebts } from "../../engine/baseline/baseline-entry.js";
import { Baseline } from "../../engine/baseline/baseline.js";
import { exists, realPathOf } from "../../fs/file-system.js";
import { parseFile } from "../../scan/parse/parse-file.js";
import { type PastConfiguration, pastConfigurations, pastCounts } from "./past-debt.js";

export interface DebtHistory {
  /** A point for each commit that changed the debt, oldest first. */
  readonly history: readonly DebtPoint[];
  readonly warnings: readonly Diagnostic[];
}

/** Reads the committed baseline, `ignore_imports` lines and ignore comments. Nothing is checked out. */
export function debtHistory(session: Session): DebtHistory {
  const root = realPathOf(session.files, session.root);
  const top = findWorkTree(root);
  if (top === undefined)
    throw new UserError({
      code: "no-repository",
      message: "--history reads git's history, but the configuration is not in a git repository.",
    });
  const commits = listCommits(top);
  if (commits.length === 0) return { history: [], warnings: [] };
  const fromTop = (file: string): string =>
    relativeName(top, path.resolve(root, path.relative(session.root, file)));
  const today = {
    folder: fromTop(session.root),
    baseline: fromTop(baselineLocation(session).path),
    ignoredLines: 0,
  };

  const [own = "", ...parts] = requireConfiguration(session).sources.map((source) => fromTop(source.path));
  // An extended configuration in an installed package was never committed, so it is read as it is today.
  const committedParts = inCheckout(parts).filter((file) => !file.split("/").includes("node_modules"));
  const configurations = pastConfigurations(top, pastConfigurationFiles(top, own), committedParts);
  const settings = [today, ...configurations.byCommit.values()].flatMap((each) => each ?? []);
  const baselineFiles = inCheckout(settings.map(({ baseline }) => baseline));
  const baselines = pastCounts(
    top,
    baselineFiles.length > 0 ? changesTo(top, baselineFiles) : [],
    (text, file) => countDebts(new Baseline(parseBaseline(text, file).entries).entries),
  );

  // Searching for ignore comments is the slow part, so it starts at the first commit that has contracts.
  const first = commits.find(({ id }) => configurations.byCommit.get(id) ?? baselines.byCommit.has(id));
  const foldersOf = ({ folder }: PastConfiguration): string[] =>
    inCheckout([
      folder,
      ...session.scan.roots
        .filter((name) => name.startsWith(".."))
        .map((name) => path.posix.join(folder, name)),
    ]);
  const marked = first
    ? changesWith(top, inCheckout(settings.flatMap(foldersOf)), IGNORE_MARKER, first.id)
    : [];
  const counted = marked.filter(({ file }) => isOwnSource(session, relativeName(root, path.join(top, file))));
  const comments = pastCounts(
    top,
    counted,
    (text, file) =>
      parseFile(file, text, "imports").ignoreComments.filter(({ imports }) => imports.length > 0).length,
  );

  const history: DebtPoint[] = [];
  const sources = [configurations, baselines, comments];
  const entries = new Map<string, number | undefined>();
  const excused = new Map<string, number | undefined>();
  let found: PastConfiguration | undefined;
  for (const { id, date } of commits.filter((commit) =>
    sources.some(({ byCommit }) => byCommit.has(commit.id)),
  )) {
    if (configurations.byCommit.has(id)) found = configurations.byCommit.get(id);
    baselines.byCommit.get(id)?.forEach((count, file) => entries.set(file, count));
    comments.byCommit.get(id)?.forEach((count, file) => excused.set(file, count));
    if (!found && entries.get(today.baseline) === undefined) continue;
    const configuration = found ?? today;
    const folders = foldersOf(configuration);
    const baselined = entries.get(configuration.baseline) ?? 0;
    const ignored = [...excused]
      .filter(([file]) => folders.some((folder) => isWithin(file, folder)))
      .reduce((sum, [, count = 0]) => sum + count, configuration.ignoredLines);
    const last = history.at(-1);
    if (last?.baselined !== baselined || last.ignored !== ignored)
      history.push({ commit: id, date, baselined, ignored });
  }

  const warnings = sources
    .flatMap(({ damaged }) => damaged)
    .map(({ commit, file }) => ({
      code: "incomplete-history",
      message: "A damaged version was passed over; the one before it counts.",
      file: `${commit.slice(0, 7)}:${file}`,
    }));
  const shallow = {
    code: "incomplete-history",
    message: "This clone is shallow, so its history is cut short. Run 'git fetch --unshallow' for all of it.",
  };
  return { history, warnings: isShallow(top) ? [shallow, ...warnings] : warnings };
}

/** Where the configuration may have been, likeliest first. Git sees no rename in a change of format. */
function pastConfigurationFiles(top: string, file: string): string[] {
  const names = [file, ...earlierNames(top, file)];
  // A configuration with an unusual name may stand beside one with a usual name, which is then a different one.
  const usual = names.filter((name) => CONFIGURATION_NAMES.includes(path.posix.basename(name)));
  return inCheckout([
    ...names,
    ...usual.flatMap((name) => CONFIGURATION_NAMES.map((other) => path.posix.join(name, "..", other))),
  ]);
}

function inCheckout(paths: readonly string[]): string[] {
  return [...new Set(paths)].filter((each) => isWithin(each, PROJECT_ROOT) && !path.isAbsolute(each));
}

/** A file that is still there counts if it is scanned. One that is gone is judged by its name. */
function isOwnSource({ scan, files }: Session, file: string): boolean {
  if (scan.files.has(file)) return true;
  return (
    isSourceFile(file) &&
    !file.split("/").includes("node_modules") &&
    !exists(files, path.join(scan.root, file))
  );
}
