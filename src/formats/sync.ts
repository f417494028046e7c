import { type Colours, printable } from "./terminal.js";

/** How the rules of one `dependencies` contract differ from the code. */
export interface RuleChanges {
  readonly name: string;
  /** Of `rules`, in the configuration. */
  readonly line: number;
  readonly difference: readonly { readonly before: string | undefined; readonly after: string | undefined }[];
  /** All of them, as they should be. */
  readonly rules: readonly string[];
  readonly isWritten: boolean;
}

export interface SyncStyle {
  readonly file: string;
  readonly format: "ini" | "toml" | "json";
  readonly check: boolean;
  readonly colours: Colours;
}

export function renderSync(
  changes: readonly RuleChanges[],
  { file, format, check, colours }: SyncStyle,
): string {
  if (changes.length === 0) return "The rules need no change.\n";
  const blocks = changes.flatMap(({ name, line, difference, rules, isWritten }) => {
    const lines = difference.flatMap(({ before, after }) => [
      ...(before === undefined ? [] : [colours.red(`- ${printable(before)}`)]),
      ...(after === undefined ? [] : [colours.green(`+ ${printable(after)}`)]),
    ]);
    const shown = [colours.bold(printable(`${name} (${file}:${line})`)), ...lines];
    if (check || isWritten) return [shown];
    const advice = `These rules cannot be edited in place. Paste this over them at ${file}:${line}:`;
    return [shown, [printable(advice)], toPaste(rules, format).map(printable)];
  });
  if (check) blocks.push(["The rules differ from the code. Run 'import-linter sync' to update them."]);
  if (changes.some(({ isWritten }) => isWritten)) blocks.push([printable(`Updated ${file}.`)]);
  return `${blocks.map((block) => block.join("\n")).join("\n\n")}\n`;
}

function toPaste(rules: readonly string[], format: SyncStyle["format"]): string[] {
  if (format === "ini") return ["rules =", ...rules.map((rule) => `    ${rule}`)];
  const items = rules.map((rule, index) => `  ${JSON.stringify(rule)}${index < rules.length - 1 ? "," : ""}`);
  return [format === "json" ? '"rules": [' : "rules = [", ...items, "]"];
}
