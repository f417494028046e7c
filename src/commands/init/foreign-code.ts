import { isWithin } from "../../graph/hierarchy.js";
import { childOf, folderOf, nameIn } from "../../scan/disk/paths.js";
import type { Layout } from "../../scan/layout/layout.js";
import { isTypeScriptSource } from "../../scan/source-files.js";
import { BUILD_OUTPUT, isTestFolder, SAMPLES, VENDORED } from "./folder-names.js";

/** Whether a folder holds what was built, copied in or written as a sample. */
export function isForeign(
  layout: Layout,
  folder: string,
  packages: readonly string[],
  files: ReadonlyMap<string, readonly string[]>,
): boolean {
  if (folder === ".") return false;
  const [parent, name] = [folderOf(folder), nameIn(folder)];
  const isBuilt = (): boolean => !files.get(folder)?.some(isTypeScriptSource);
  // `src/features/vendor` may well be a feature, so that name alone is not enough.
  if (VENDORED.test(name) && !packages.includes(folder)) {
    return (
      isBuilt() ||
      (name !== "vendors" && ([".", "src", "lib"].includes(nameIn(parent)) || packages.includes(parent))) ||
      !/^vendors?$/.test(name)
    );
  }
  const config = layout.configs.nearestTo(childOf(folder, "a.ts"));
  const isLeftOutByCompiler = config && [...config.exclude, ...config.outDirs].includes(folder);
  if (isLeftOutByCompiler && !isTestFolder(name) && !packages.includes(folder) && isBuilt()) return true;
  if (parent !== "." && !packages.includes(parent)) return false;
  if (SAMPLES.test(name)) return true;
  if (packages.some((each) => isWithin(each, folder))) return false;
  if (BUILD_OUTPUT.test(name)) return parent === "." || isBuilt();
  if (/^(?:lib|esm?|cjs|umd)$/.test(name) && isBuilt() && mirrors(folder, childOf(parent, "src"), files))
    return true;
  return /^(?:\..*|public|static)$/.test(name);
}

/** Output has the names of its sources, or is one bundle. */
function mirrors(output: string, source: string, files: ReadonlyMap<string, readonly string[]>): boolean {
  const stemsIn = (folder: string): string[] =>
    (files.get(folder) ?? []).map((file) => nameIn(file).split(".")[0] ?? "");
  const [built, written] = [stemsIn(output), new Set(stemsIn(source))];
  return built.filter((stem) => written.has(stem)).length * 2 > built.length;
}
