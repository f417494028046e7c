import { compareText, entry, groupBy } from "../../base/collections.js";
import { parentOf, PROJECT_ROOT } from "../../graph/hierarchy.js";
import type { JudgedImport, ProjectImports } from "../../base/report.js";
import { renderImport, renderList } from "./contracts.js";
import { type Markup, markup } from "./document.js";

/** Its counts take in its subfolders. */
export interface FolderTally {
  readonly name: string;
  total: number;
  bad: number;
  readonly ownBad: JudgedImport[];
  readonly children: FolderTally[];
}

export function tallyFolders({ files, statements }: ProjectImports): FolderTally {
  const folders = new Map<string, FolderTally>();
  const above = (name: string): string => parentOf(name) ?? PROJECT_ROOT;
  const folderNamed = (name: string): FolderTally =>
    entry(folders, name, () => {
      const folder = { name, total: 0, bad: 0, ownBad: [], children: [] };
      if (name !== PROJECT_ROOT) folderNamed(above(name)).children.push(folder);
      return folder;
    });
  const add = (name: string, key: "total" | "bad", count: number): void => {
    folderNamed(above(name))[key] += count;
    if (above(name) !== PROJECT_ROOT) add(above(name), key, count);
  };
  for (const file of files) folderNamed(above(file));
  for (const [file, own] of groupBy(statements, ({ details }) => details.file)) {
    const bad = own.filter(({ breaks }) => breaks.length > 0);
    add(file, "total", own.length);
    add(file, "bad", bad.length);
    folderNamed(above(file)).ownBad.push(...bad);
  }
  return folderNamed(PROJECT_ROOT);
}

export function renderFolders(project: FolderTally): Markup {
  let top = project;
  while (top.children.length === 1 && top.children[0]?.total === top.total) top = top.children[0];
  return markup`<div class="card folders">
    <div class="folder titles"><span>Folder</span><span>Good</span><span>Bad</span><span>Share bad</span></div>
    ${renderFolder(top, true)}</div>`;
}

/** A share that is not nothing or everything never rounds to either. */
export function shareOf({ bad, total }: FolderTally): string {
  if (bad === 0) return "0%";
  const percent = (100 * bad) / total;
  if (percent < 0.1) return "<0.1%";
  return bad < total && percent > 99.9 ? ">99.9%" : `${Number(percent.toFixed(1))}%`;
}

function renderFolder(folder: FolderTally, isOpen = false): Markup {
  const { name, total, bad, ownBad, children } = folder;
  const cells = markup`<span>${name === PROJECT_ROOT ? "The whole project" : name}</span><span>${total - bad}</span><span${bad > 0 && markup` class="bad"`}>${bad}</span><span>${bad > 0 && markup`<meter value="${bad}" max="${total}"></meter>`}${shareOf(folder)}</span>`;
  if (children.length + ownBad.length === 0) return markup`<div class="folder">${cells}</div>\n`;
  const worstFirst = children.toSorted((a, b) => b.bad - a.bad || compareText(a.name, b.name));
  return markup`<details${isOpen && markup` open`}><summary class="folder">${cells}</summary>
    ${worstFirst.map((child) => renderFolder(child))}${renderList(
      "imports",
      ownBad.map(({ details, breaks }) => renderImport(details, breaks)),
    )}</details>`;
}
