import type { Output } from "../../contracts/kit/contract.js";
import type { RenderedLine } from "../../base/report.js";

const INDENT = "    ";

/** The output that a custom contract prints to. It keeps the lines for a reporter. */
export function recordOutput(lines: RenderedLine[], verbose: boolean): Output {
  let indent = "";
  function printer(style: RenderedLine["style"]): (text?: unknown) => void {
    // Contracts that are written in JavaScript pass numbers and objects too.
    return (text = "") => {
      for (const line of String(text).split(/\r?\n/)) lines.push({ text: indent + line, style });
      indent = "";
    };
  }
  return {
    print: printer("plain"),
    printError: printer("error"),
    printWarning: printer("warning"),
    printHeading(text, level = 3) {
      const rule = (level === 1 ? "=" : "-").repeat(text.length);
      printer("heading")([...(level < 3 ? [rule] : []), text, rule, ""].join("\n"));
    },
    newLine: printer("plain").bind(undefined, ""),
    indentCursor: () => void (indent += INDENT),
    verbosePrint: verbose ? printer("plain") : () => undefined,
  };
}
