import path from "node:path";
import type { Ignore } from "ignore";
import { entry } from "../../base/collections.js";
import { ignoreLibrary } from "../../base/libraries.js";
import type { Disk } from "../disk/disk.js";
import { childOf, folderOf, isRootOrAncestor, nameIn } from "../disk/paths.js";

interface Rules {
  readonly matcher: Ignore;
  /** The way down to the folder from that of the topmost `.gitignore`, with a slash at its end. */
  readonly prefix: string;
}

/** Git's rules for `.gitignore` files, which apply here without a repository too. */
export class GitIgnore {
  readonly #byFolder = new Map<string, Rules | null>();

  constructor(private readonly disk: Disk) {}

  ignores(target: string, isFolder: boolean): boolean {
    if (isRootOrAncestor(target)) return false;
    const rules = this.#rulesIn(folderOf(target));
    return rules !== null && ignoredBy(rules, nameIn(target) + (isFolder ? "/" : ""));
  }

  #rulesIn(folder: string): Rules | null {
    return entry(this.#byFolder, folder, () => {
      const inherited = this.#inheritedBy(folder);
      const text = this.disk.entryIn(folder, ".gitignore") && this.disk.text(childOf(folder, ".gitignore"));
      if (typeof text !== "string") return inherited;
      const prefix = inherited?.prefix ?? "";
      // One matcher for all levels, or a nested file could not bring back a folder that an outer one ignores.
      const matcher = ignoreLibrary()({ ignorecase: false, allowRelativePaths: true });
      if (inherited) matcher.add(inherited.matcher);
      for (const line of text.split(/\r?\n/)) {
        if (line.trim() !== "" && !line.startsWith("#")) matcher.add(rebase(line, prefix));
      }
      return { matcher, prefix };
    });
  }

  #inheritedBy(folder: string): Rules | null {
    const parent = this.disk.parentOf(folder);
    const outer = parent === undefined || this.disk.entryIn(folder, ".git") ? null : this.#rulesIn(parent);
    if (!outer) return null;
    if (!isRootOrAncestor(folder))
      return { matcher: outer.matcher, prefix: `${outer.prefix}${nameIn(folder)}/` };
    // A project that an outer folder ignores as a whole is no part of that folder's repository.
    const name = `${path.basename(path.resolve(this.disk.absolute(folder)))}/`;
    return ignoredBy(outer, name) ? null : { matcher: outer.matcher, prefix: outer.prefix + name };
  }
}

function ignoredBy({ matcher, prefix }: Rules, name: string): boolean {
  return matcher.ignores(prefix + name);
}

/** The same rule as it would be written in the topmost file. */
function rebase(line: string, prefix: string): string {
  if (prefix === "") return line;
  const sign = line.startsWith("!") ? "!" : "";
  const pattern = line.slice(sign.length);
  const isAnchored = pattern.trimEnd().slice(0, -1).includes("/");
  const folder = prefix.replace(/[\\*?[\]]/g, "\\$&");
  return `${sign}/${folder}${isAnchored ? pattern.replace(/^\//, "") : `**/${pattern}`}`;
}
