import { compareText, entry, groupBy } from "../../base/collections.js";
import type { JudgedImport, ProjectImports } from "../../base/report.js";
import {
  compareCounts,
  countByStatus,
  STATUS_SIGNS,
  type StatusCounts,
  STATUSES,
  type ViolationStatus,
  worstOf,
} from "../../base/violation-status.js";
import { parentOf, PROJECT_ROOT } from "../../graph/hierarchy.js";
import { renderImport, renderList } from "./contracts.js";
import { type Markup, markup } from "./document.js";

const COLUMN_TITLES = { new: "New", warning: "Warnings", baselined: "Baselined" };

/** The imports of a folder, counted together with those of its subfolders. */
export interface FolderTally {
  readonly name: string;
  total: number;
  /** The imports that break a contract, each by the worst of its violations. */
  readonly bad: StatusCounts;
  readonly ownBad: JudgedImport[];
  readonly children: FolderTally[];
}

export function tallyFolders({ files, statements }: ProjectImports): FolderTally {
  const folders = new Map<string, FolderTally>();
  const above = (name: string): string => parentOf(name) ?? PROJECT_ROOT;
  const folderNamed = (name: string): FolderTally =>
    entry(folders, name, () => {
      const folder = { name, total: 0, bad: countByStatus(), ownBad: [], children: [] };
      if (name !== PROJECT_ROOT) folderNamed(above(name)).children.push(folder);
      return folder;
    });
  const foldersAbove = (name: string): FolderTally[] =>
    name === PROJECT_ROOT ? [] : [folderNamed(above(name)), ...foldersAbove(above(name))];
  for (const file of files) folderNamed(above(file));
  for (const [file, own] of groupBy(statements, ({ details }) => details.file)) {
    const bad = countByStatus(own.flatMap(({ breaks }) => breaks.slice(0, 1)));
    for (const folder of foldersAbove(file)) {
      folder.total += own.length;
      for (const status of STATUSES) folder.bad[status] += bad[status];
    }
    folderNamed(above(file)).ownBad.push(...own.filter(({ breaks }) => breaks.length > 0));
  }
  return folderNamed(PROJECT_ROOT);
}

export function countBad({ bad }: FolderTally): number {
  return bad.new + bad.warning + bad.baselined;
}

/** The percentage of bad imports. It is shown as 0% or 100% only if it is exactly that. */
export function shareOf(folder: FolderTally): string {
  const bad = countBad(folder);
  if (bad === 0) return "0%";
  const percent = (100 * bad) / folder.total;
  if (percent < 0.1) return "<0.1%";
  return bad < folder.total && percent > 99.9 ? ">99.9%" : `${Number(percent.toFixed(1))}%`;
}

export function renderFolders(project: FolderTally): Markup {
  let top = project;
  while (top.children.length === 1 && top.children[0]?.total === top.total) top = top.children[0];
  const columns = STATUSES.filter((status) => status === "new" || project.bad[status] > 0);

  function renderFolder(folder: FolderTally): Markup {
    const { ownBad, children } = folder;
    const cells = renderCells(folder, columns);
    if (children.length + ownBad.length === 0) return markup`<div class="folder">${cells}</div>\n`;
    const worstFirst = children.toSorted(
      (a, b) => compareCounts(a.bad, b.bad) || compareText(a.name, b.name),
    );
    const contents = [...STATUSES, undefined].map((status) => [
      renderList("imports", ownBad.filter(({ breaks }) => breaks[0]?.status === status).map(renderBadImport)),
      worstFirst.filter((child) => worstOf(child.bad) === status).map(renderFolder),
    ]);
    return markup`<details${folder === top && markup` open`}><summary class="folder">${cells}</summary>
      ${contents}</details>`;
  }

  const titles = ["Folder", ...columns.map((status) => COLUMN_TITLES[status]), "Good", "Share bad"];
  return markup`<div class="card folders">
    <div class="folder titles">${titles.map((title) => markup`<span>${title}</span>`)}</div>
    ${renderFolder(top)}</div>`;
}

function renderCells(folder: FolderTally, columns: readonly ViolationStatus[]): Markup {
  const { name, total, bad } = folder;
  const worst = worstOf(bad);
  const counts = columns.map((status) =>
    bad[status] > 0 ? markup`<span class="${status}">${bad[status]}</span>` : markup`<span>0</span>`,
  );
  const bar =
    worst &&
    markup`<meter class="${worst}" value="${countBad(folder)}" max="${total}" aria-hidden="true"></meter>`;
  return markup`<span>${name === PROJECT_ROOT ? "The whole project" : name}</span>${counts}<span>${total - countBad(folder)}</span><span>${bar}${shareOf(folder)}</span>`;
}

function renderBadImport({ details, breaks }: JudgedImport): Markup {
  const tags = breaks.map(
    ({ contract, status }) =>
      markup`<span class="tag ${status}">${STATUS_SIGNS[status]} ${contract}${status !== "new" && ` (${status})`}</span>`,
  );
  return renderImport(details, tags);
}
