import { UserError } from "../base/diagnostic.js";
import { buildFingerprint } from "../scan/cache/build-fingerprint.js";
import { CacheFolder } from "../scan/cache/cache-folder.js";
import { digestOf } from "../scan/cache/digest.js";
import { hasCustomContracts } from "./setup.js";
import type { Evidence, Workspace } from "./workspace.js";

const LONGEST_OUTPUT = 20_000_000;

/** What is asked of a project, besides the options of its workspace. */
export interface Request {
  /** Requests of one kind replace each other in the cache. */
  readonly kind: unknown;
  readonly details: unknown;
}

/**
 * The output that an earlier process gave to the same request, if every file, folder and source that it
 * looked at or looked for is the same. Otherwise `work` makes it, as plain data, from the workspace alone.
 */
export async function cachedOutput<Output extends { readonly dependsOnGit: boolean }>(
  workspace: Workspace,
  { kind, details }: Request,
  work: () => Promise<Output>,
): Promise<Output> {
  const session = await workspace.session().catch((error: unknown) => {
    // The work finds that fault again, and all others with it.
    if (!(error instanceof UserError)) throw error;
  });
  const cacheDir = session?.scanOptions.cacheDir;
  // The code of a custom contract may rest on anything, so it always runs.
  if (!session || cacheDir === undefined || hasCustomContracts(session)) return work();

  const folder = new CacheFolder(cacheDir);
  const name = `output-${digestOf(JSON.stringify([session.root, session.cwd, kind])).slice(0, 8)}`;
  const key = JSON.stringify([buildFingerprint(), session.cwd, kind, details]);
  const stored = folder.read(name, key);
  // The output is decoded only if it holds.
  const lineEnd = stored?.indexOf("\n");
  if (stored && workspace.agreesWith(JSON.parse(stored.toString("utf8", 0, lineEnd)) as Evidence)) {
    return JSON.parse(stored.toString("utf8", lineEnd)) as Output;
  }
  const output = await work();
  if (output.dependsOnGit) return output;
  // Even to measure a huge output as JSON would hold it in memory several times.
  if (Object.values<unknown>(output).some((part) => typeof part === "string" && part.length > LONGEST_OUTPUT))
    return output;
  const text = JSON.stringify(output);
  if (text.length <= LONGEST_OUTPUT)
    folder.write(name, key, [Buffer.from(`${JSON.stringify(workspace.evidence())}\n${text}`)]);
  return output;
}
