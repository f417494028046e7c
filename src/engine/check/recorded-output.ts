import type { Output } from "../../contracts/kit/contract.js";
import type { RenderedLine } from "../../base/report.js";

const INDENT = "    ";

/** The output that a custom contract prints to. It keeps the lines for a reporter. */
export function recordOutput(lines: RenderedLine[], verbose: boolean): Output {
  let indent = "";
  // Contracts written in JavaScript pass numbers and objects too.
  const write = (text: unknown, style: RenderedLine["style"]): void => {
    for (const line of String(text).split(/\r?\n/)) lines.push({ text: indent + line, style });
    indent = "";
  };
  return {
    print: (text = "") => {
      write(text, "plain");
    },
    printError: (text) => {
      write(text, "error");
    },
    printWarning: (text) => {
      write(text, "warning");
    },
    printHeading(text, level = 3) {
      const rule = (level === 1 ? "=" : "-").repeat(text.length);
      write([...(level < 3 ? [rule] : []), text, rule, ""].join("\n"), "heading");
    },
    newLine: () => {
      write("", "plain");
    },
    indentCursor: () => {
      indent += INDENT;
    },
    verbosePrint(text) {
      if (verbose) write(text, "plain");
    },
  };
}
