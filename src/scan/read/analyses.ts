import { readSourceLoads } from "../entry-points/text-paths.js";
import { parseScripts, readDeclarationTable } from "../parse/declaration-table.js";
import { readFileFlow } from "../parse/file-flow.js";
import { readEvidentUses } from "../parse/quick/evident-uses.js";
import type { ScriptTree } from "../parse/syntax-tree.js";

/** What can be read from a file on demand. Each result is plain data, and is cached by the file's content. */
export const ANALYSES = {
  loads: (_file: string, text: string): ReturnType<typeof readSourceLoads> => readSourceLoads(text),
  table: (file: string, text: string): ReturnType<typeof readDeclarationTable> =>
    readDeclarationTable(file, text, parseOnce(file, text)),
  flow: (file: string, text: string): ReturnType<typeof readFileFlow> =>
    readFileFlow(file, text, parseOnce(file, text)),
  evidentUses: (_: string, text: string): ReturnType<typeof readEvidentUses> => readEvidentUses(text),
};

export type AnalysisName = keyof typeof ANALYSES;
export type Analysis<Name extends AnalysisName> = ReturnType<(typeof ANALYSES)[Name]>;

let latest: { file: string; text: string; scripts: ScriptTree[] } | undefined;

/** The analyses of one file are often asked for one after the other. */
function parseOnce(file: string, text: string): ScriptTree[] {
  if (latest?.file !== file || latest.text !== text)
    latest = { file, text, scripts: parseScripts(file, text) };
  return latest.scripts;
}
