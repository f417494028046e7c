import fs from "node:fs";
import path from "node:path";

/**
 * The real path of the checkout that holds a folder. Git is not asked: in a hook it takes any folder
 * for the top, and in a container it may be missing or distrust the checkout's owner.
 */
export function findWorkTree(folder: string): string | undefined {
  for (let current = fs.realpathSync(folder); ; current = path.dirname(current)) {
    const marker = path.join(current, ".git");
    const isLinked = fs.statSync(marker, { throwIfNoEntry: false })?.isFile();
    if (isLinked || fs.existsSync(path.join(marker, "HEAD"))) return current;
    if (current === path.dirname(current)) return undefined;
  }
}
