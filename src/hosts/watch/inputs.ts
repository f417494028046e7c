import path from "node:path";
import { HOMES } from "../../config/load.js";
import { UserError } from "../../base/diagnostic.js";
import { isSourceFile } from "../../scan/source-files.js";
import { baselineLocation } from "../../engine/baseline/settle.js";
import { loadContractTypes } from "../../engine/plugins/contract-types.js";
import type { Session } from "../../engine/session.js";
import { type ProjectOptions, readSetup } from "../../engine/setup.js";

/** All that a run reads, as absolute paths. */
export interface Inputs {
  readonly roots: readonly string[];
  readonly files: ReadonlySet<string>;
  readonly cacheDir: string | undefined;
}

const SETTINGS_FILE = /^(\.gitignore|pnpm-workspace\.yaml|package\.json|[jt]sconfig.*\.json)$/;

/** Without a session the project is at fault, and any change under its folder may be the remedy. */
export async function inputsOf(
  options: ProjectOptions,
  session: Session | undefined,
  before?: Inputs,
): Promise<Inputs> {
  const cwd = path.resolve(options.cwd ?? ".");
  const named = typeof options.config === "string" ? [path.resolve(cwd, options.config)] : [];
  try {
    const setup = session ?? readSetup(options);
    const absolute = (file: string): string => path.resolve(setup.root, file);
    const { files: contracts } = await loadContractTypes(setup);
    const others = session
      ? new Set([...session.scan.files.keys()].flatMap((file) => session.scan.compilerConfigsOf(file)))
      : (before?.files ?? []);
    return {
      roots: session ? session.scan.roots.map(absolute) : [setup.root],
      files: new Set([...named, ...contracts, baselineLocation(setup).path, ...others].map(absolute)),
      cacheDir: setup.scanOptions.cacheDir,
    };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return before ?? { roots: [cwd], files: new Set(named), cacheDir: undefined };
  }
}

/** Any file that comes or goes can change what an import resolves to; an edit matters less often. */
export function affectsResult({ roots, files }: Inputs, file: string, cameOrWent: boolean): boolean {
  const name = path.basename(file);
  if (files.has(file) || HOMES.includes(name) || SETTINGS_FILE.test(name)) return true;
  const holds = (folder: string, inner: string): boolean => (inner + path.sep).startsWith(folder + path.sep);
  if (roots.some((root) => holds(root, file))) return cameOrWent || isSourceFile(file);
  // A new sibling of a root, or of a folder on the way to one, may be a new root of a glob.
  return (
    cameOrWent &&
    roots.some(
      (root) =>
        holds(file, root) || (path.dirname(path.dirname(root)) === path.dirname(file) && roots.length > 1),
    )
  );
}
