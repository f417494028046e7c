import path from "node:path";
import type { ESLint, Linter, Rule } from "eslint";
import { entry } from "../../base/collections.js";
import { positionFinder } from "../../base/lines.js";
import { decodeText } from "../../base/text-decoding.js";
import { VERSION } from "../../base/version.js";
import type { Mark } from "../../commands/editor/marks.js";
import { disk } from "../../fs/disk.js";
import { realPathOf } from "../../fs/file-system.js";
import { isSourceFile } from "../../scan/source-files.js";
import { Bridge } from "./bridge.js";

const NAME = "import-linter";

/** Started with the plug-in, so that the scan runs while ESLint loads its parsers. */
let bridge = new Bridge(realPathOf(disk, process.cwd()));
/** The two rules share one answer. */
let last: { readonly program: object; readonly marks: readonly Mark[] } | undefined;
const realFolders = new Map<string, string>();
let lastWholeFile: string | undefined;

function marksOf(context: Rule.RuleContext): readonly Mark[] {
  const { sourceCode, filename, physicalFilename, settings } = context;
  const given = path.resolve(context.cwd, physicalFilename);
  const isBlock = filename !== physicalFilename;
  // Some processors hand over the whole file and then its scripts, which must not be reported twice.
  if (!isSourceFile(given) || (isBlock && lastWholeFile === given)) return [];
  lastWholeFile = isBlock ? undefined : given;

  const cwd = entry(realFolders, context.cwd, () => realPathOf(disk, context.cwd));
  const file = given.startsWith(context.cwd + path.sep)
    ? cwd + given.slice(context.cwd.length)
    : realPathOf(disk, given);
  const { config } = Object(settings[NAME]) as { config?: unknown };
  const saved = savedText(file);
  // Oxlint hands over a component's script under the component's own name.
  const isScript = /\.(vue|svelte|astro)$/.test(file) && saved?.includes(sourceCode.text) === true;
  if (bridge.hasEnded) bridge = new Bridge(cwd);
  const marks = bridge.marksFor({
    file,
    text: isBlock || isScript || sourceCode.text === saved ? undefined : sourceCode.text,
    cwd,
    config: typeof config === "string" ? path.resolve(cwd, config) : undefined,
  });
  return isBlock || isScript ? inBlock(marks, saved ?? "", sourceCode.text) : marks;
}

function savedText(file: string): string | undefined {
  try {
    const bytes = disk.read(file);
    return bytes && decodeText(bytes);
  } catch {
    return undefined;
  }
}

/** The marks that lie in a block, at their places in it. A block that is not in the saved file has none. */
function inBlock(marks: readonly Mark[], whole: string, block: string): Mark[] {
  const offset = whole.indexOf(block);
  if (offset < 0) return [];
  const positionOf = positionFinder(whole);
  const [start, end] = [positionOf(offset), positionOf(offset + block.length)];
  const shift = (line: number): number => (line === start.line ? start.column - 1 : 0);
  return marks.flatMap(({ range: { line, column, endLine, endColumn }, ...mark }) => {
    if (line < start.line || endLine > end.line || column <= shift(line)) return [];
    const range = {
      line: line - start.line + 1,
      column: column - shift(line),
      endLine: endLine - start.line + 1,
      endColumn: endColumn - shift(endLine),
    };
    return { ...mark, range };
  });
}

function ruleFor(severity: Mark["severity"], description: string): Rule.RuleModule {
  return {
    meta: {
      type: "problem",
      docs: { description, recommended: true },
      schema: [],
      messages: { violation: "{{message}} ({{code}})", fault: "{{message}}" },
    },
    create: (context) => ({
      Program(program) {
        if (last?.program !== program) last = { program, marks: marksOf(context) };
        for (const { range, message, code = "", isViolation, ...mark } of last.marks) {
          if (mark.severity !== severity) continue;
          context.report({
            messageId: isViolation ? "violation" : "fault",
            data: { message: message.replace(/\s*\n\s*/g, " "), code },
            loc: {
              start: { line: range.line, column: range.column - 1 },
              end: { line: range.endLine, column: range.endColumn - 1 },
            },
          });
        }
      },
    }),
  };
}

export const meta = { name: NAME, version: VERSION };

// ESLint gives each rule one severity, so what only warns needs a rule of its own.
export const rules: Record<"contracts" | "warnings", Rule.RuleModule> = {
  contracts: ruleFor("error", "Keep imports within the contracts of import-linter"),
  warnings: ruleFor(
    "warning",
    "Show what import-linter warns of: contracts with severity = warn, and unresolved imports",
  ),
};

const plugins: Record<string, ESLint.Plugin> = {};

export const configs: { readonly recommended: Linter.Config } = {
  recommended: {
    name: `${NAME}/recommended`,
    plugins,
    rules: { [`${NAME}/contracts`]: "error", [`${NAME}/warnings`]: "warn" },
  },
};

const plugin = { meta, rules, configs };
plugins[NAME] = plugin;

export default plugin;
