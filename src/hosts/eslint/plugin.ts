// The ESLint plug-in. Its rules ask `bridge.ts` for a file's marks, which waits for the thread in `worker.ts`.
import path from "node:path";
import type { ESLint, Linter, Rule } from "eslint";
import { entry } from "../../base/collections.js";
import { offsetFinder, type Position } from "../../base/lines.js";
import { decodeText } from "../../base/text-decoding.js";
import { VERSION } from "../../base/version.js";
import type { Mark } from "../../commands/editor/marks.js";
import { disk } from "../../fs/disk.js";
import { exists, readOrUndefined, realPathOf } from "../../fs/file-system.js";
import type { TextRange } from "../../scan/source-facts.js";
import { isSourceFile } from "../../scan/source-files.js";
import { Bridge, type FixableMark } from "./bridge.js";

const NAME = "import-linter";
const LINTER_CONFIGURATIONS = [
  ...["js", "mjs", "cjs", "ts", "mts", "cts"].map((ending) => `eslint.config.${ending}`),
  ".oxlintrc.json",
];

/** A mark with its offsets in the text that ESLint has. Lines would not do, as ESLint also ends one at U+2028. */
type PlacedMark = Mark & {
  readonly start: number;
  readonly end: number;
  readonly suggest: Rule.SuggestionReportDescriptor[];
};

/** Started with the plug-in, so that the scan runs while ESLint loads its parsers. */
let bridge = new Bridge(realPathOf(disk, process.cwd()));
/** The two rules share one answer. */
let last: { readonly program: object; readonly marks: readonly PlacedMark[] } | undefined;
const realFolders = new Map<string, string>();
const namedConfigurations = new Map<string, string>();
let lastWholeFile: string | undefined;

function marksOf(context: Rule.RuleContext): readonly PlacedMark[] {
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
    config: typeof config === "string" ? findNamedConfiguration(config, file, cwd) : undefined,
  });
  return placeMarks(marks, isBlock || isScript ? (saved ?? "") : sourceCode.text, sourceCode.text);
}

/** The setting is a path from ESLint's own configuration, and ESLint does not say where that is. */
function findNamedConfiguration(config: string, file: string, cwd: string): string {
  return entry(namedConfigurations, [config, path.dirname(file), cwd].join("\0"), () => {
    const hasLinterConfiguration = (folder: string): boolean =>
      LINTER_CONFIGURATIONS.some((name) => exists(disk, path.join(folder, name)));
    const folders = [...foldersFrom(path.dirname(file)).filter(hasLinterConfiguration), ...foldersFrom(cwd)];
    const found = folders.find((folder) => exists(disk, path.resolve(folder, config)));
    return path.resolve(found ?? cwd, config);
  });
}

/** A folder and its ancestors, nearest first. */
function foldersFrom(folder: string): string[] {
  return folder === path.dirname(folder) ? [folder] : [folder, ...foldersFrom(path.dirname(folder))];
}

function savedText(file: string): string | undefined {
  const bytes = readOrUndefined(disk, file);
  return bytes && decodeText(bytes);
}

/** Places the marks of a file in a block of it, which is usually the whole. Marks outside the block are dropped. */
function placeMarks(marks: readonly FixableMark[], whole: string, block: string): PlacedMark[] {
  const blockStart = marks.length > 0 ? whole.indexOf(block) : -1;
  if (blockStart < 0) return [];
  const find = offsetFinder(whole);
  // A custom contract may name any place, even one beyond the end of the file.
  const offsetOf = (position: Position): number => Math.min(find(position), whole.length);
  const inBlock = (range: TextRange): [number, number] | undefined => {
    const start = offsetOf(range) - blockStart;
    const end = offsetOf({ line: range.endLine, column: range.endColumn }) - blockStart;
    return start < 0 || end > block.length ? undefined : [start, end];
  };
  return marks.flatMap(({ fixes = [], ...mark }) => {
    const place = inBlock(mark.range);
    const suggest = fixes.flatMap(({ title, text, ...fix }) => {
      const range = inBlock(fix.range);
      return range ? { messageId: "remedy", data: { title }, fix: () => ({ range, text }) } : [];
    });
    return place ? { ...mark, start: place[0], end: place[1], suggest } : [];
  });
}

function ruleFor(severity: Mark["severity"], description: string): Rule.RuleModule {
  return {
    meta: {
      type: "problem",
      docs: { description, recommended: true },
      schema: [],
      hasSuggestions: true,
      messages: { violation: "{{message}} ({{code}})", fault: "{{message}}", remedy: "{{title}}" },
    },
    create: (context) => ({
      Program(program) {
        if (last?.program !== program) last = { program, marks: marksOf(context) };
        for (const { start, end, suggest, message, code = "", isViolation, ...mark } of last.marks) {
          if (mark.severity !== severity) continue;
          context.report({
            messageId: isViolation ? "violation" : "fault",
            data: { message: message.replace(/\s*\n\s*/g, " "), code },
            suggest,
            loc: {
              start: context.sourceCode.getLocFromIndex(start),
              end: context.sourceCode.getLocFromIndex(end),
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
// `require()` returns this object, and `require().default` must give it too.
Object.defineProperty(plugin, "default", { value: plugin });

export default plugin;
