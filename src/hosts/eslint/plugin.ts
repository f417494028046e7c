import path from "node:path";
import type { ESLint, Linter, Rule } from "eslint";
import { VERSION } from "../../base/version.js";
import type { Mark } from "../../commands/editor/marks.js";
import { askWorker } from "./bridge.js";

const NAME = "import-linter";

/** The two rules share one answer. */
const answers = new WeakMap<object, readonly Mark[]>();

function marksOf({
  sourceCode,
  filename,
  physicalFilename,
  cwd,
  settings,
}: Rule.RuleContext): readonly Mark[] {
  // Text without a file's name is in no module.
  if (/^<\w+>$/.test(physicalFilename)) return [];
  const { config } = Object(settings[NAME]) as { config?: unknown };
  const marks =
    answers.get(sourceCode) ??
    askWorker({
      file: path.resolve(cwd, physicalFilename),
      text: sourceCode.text,
      isBlock: filename !== physicalFilename,
      cwd,
      config: typeof config === "string" ? path.resolve(cwd, config) : undefined,
    });
  answers.set(sourceCode, marks);
  return marks;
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
      Program() {
        for (const { range, message, code = "", isViolation, ...mark } of marksOf(context)) {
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
