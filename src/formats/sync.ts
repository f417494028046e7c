import { printable } from "../base/printable.js";
import { type Colours, joinBlocks } from "./terminal.js";

/** How the rules of one `dependencies` contract differ from the code. */
export interface RuleChanges {
  readonly name: string;
  /** The file that has the rules. */
  readonly source: RulesFile;
  /** Where to override them, if that file is one that the configuration only extends. */
  readonly extendedBy: (RulesFile & { readonly id: string }) | undefined;
  /** The line of the `rules` option. */
  readonly line: number;
  readonly difference: readonly { readonly before: string | undefined; readonly after: string | undefined }[];
  /** All the rules, as they should be. */
  readonly rules: readonly string[];
  readonly isWritten: boolean;
}

interface RulesFile {
  readonly file: string;
  readonly format: "ini" | "toml" | "json";
}

export interface SyncStyle {
  readonly check: boolean;
  readonly colours: Colours;
}

export function renderSync(changes: readonly RuleChanges[], { check, colours }: SyncStyle): string {
  if (changes.length === 0) return "The rules need no change.\n";
  const blocks = changes.flatMap(({ name, source, extendedBy, line, difference, rules, isWritten }) => {
    const { file, format } = source;
    const lines = difference.flatMap(({ before, after }) => [
      ...(before === undefined ? [] : [colours.red(`- ${printable(before)}`)]),
      ...(after === undefined ? [] : [colours.green(`+ ${printable(after)}`)]),
    ]);
    const shown = [colours.bold(printable(`${name} (${file}:${line})`)), ...lines];
    if (check || isWritten) return [shown];
    if (extendedBy) {
      const shared = `${file} may serve other projects too, so it is left as it is. Paste this into a contract with the id '${extendedBy.id}' in ${extendedBy.file}:`;
      return [shown, [printable(shared)], toPaste(rules, extendedBy.format).map(printable)];
    }
    const advice = `These rules cannot be edited in place. Paste this over them at ${file}:${line}:`;
    return [shown, [printable(advice)], toPaste(rules, format).map(printable)];
  });
  if (check) blocks.push(["The rules differ from the code. Run 'import-linter sync' to update them."]);
  const updated = new Set(changes.flatMap(({ isWritten, source }) => (isWritten ? source.file : [])));
  if (updated.size > 0) blocks.push(Array.from(updated, (file) => printable(`Updated ${file}.`)));
  return joinBlocks(blocks);
}

function toPaste(rules: readonly string[], format: RulesFile["format"]): string[] {
  if (format === "ini") return ["rules =", ...rules.map((rule) => `    ${rule}`)];
  const items = rules.map((rule, index) => `  ${JSON.stringify(rule)}${index < rules.length - 1 ? "," : ""}`);
  return [format === "json" ? '"rules": [' : "rules = [", ...items, "]"];
}
