// Paths here are normalised, relative to the project's root (which is `.`), and use forward slashes.

export function childOf(folder: string, name: string): string {
  return folder === "." ? name : `${folder}/${name}`;
}

/** Only for a path that ends in a name. `CachedFileSystem.parentOf` can also climb above the root. */
export function folderOf(path: string): string {
  const slash = path.lastIndexOf("/");
  return slash < 0 ? "." : path.slice(0, slash);
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** The top folder that a path lies in. */
export function topOf(path: string): string {
  return path.split("/", 1)[0] ?? path;
}

/** On Windows, a path on another drive has no relative form, and counts as above the root too. */
export function isAboveRoot(path: string): boolean {
  if (path[1] === ":") return /^[a-z]:(?:\/|$)/i.test(path);
  return path.startsWith("..") && (path.length === 2 || path[2] === "/");
}

/** Whether a folder lies above the root, or belongs to git or a package manager. Those can be huge, so they are not listed. */
export function isForeign(folder: string): boolean {
  return isAboveRoot(folder) || FOREIGN.test(folder);
}

const FOREIGN = /node_modules|(?:^|\/)\.(?:git|yarn)(?:\/|$)/;

export function isRootOrAncestor(path: string): boolean {
  return path === "." || path === ".." || path.endsWith("/..");
}

/** Leading `./` or `../` steps, then names only. */
const PLAIN_PATH = /^(?:\.\/)?(?:\.\.\/)*[^./\\:][^/\\]*(?:\/[^./\\][^/\\]*)*$/;

/** A quick join that serves nearly every specifier. It returns `undefined` for unusual ones, and above the root. */
export function joinPlain(folder: string, written: string): string | undefined {
  if (!PLAIN_PATH.test(written) || isAboveRoot(folder)) return undefined;
  let end = folder === "." ? -1 : folder.length;
  let start = written.startsWith("./") ? 2 : 0;
  for (; written.startsWith("../", start); start += 3) {
    if (end < 0) return undefined;
    end = folder.lastIndexOf("/", end - 1);
  }
  return end < 0 ? written.slice(start) : `${folder.slice(0, end)}/${written.slice(start)}`;
}

/** Recognises the absolute paths of every system, since settings files are shared between systems. */
export function isAbsolute(written: string): boolean {
  return /^(?:\/|[a-z]:[/\\])/i.test(written);
}

export function isRelativeSpecifier(specifier: string): boolean {
  return /^\.\.?(?:[/\\]|$)/.test(specifier);
}

/** What follows the last `node_modules` in a path, if there is one. */
export function afterNodeModules(path: string): string | undefined {
  return path.includes("node_modules") ? /^(?:.*\/)?node_modules\/(.+)$/s.exec(path)?.[1] : undefined;
}

/** Normalises a path that a user typed: it gets forward slashes, and loses empty and `.` parts. */
export function tidyPath(written: string): string {
  const parts = written.split(/[/\\]/).filter((part) => part !== "" && part !== ".");
  return parts.join("/") || ".";
}
