import { printable } from "../../../base/printable.js";
import type { Written } from "../../../draft/plan.js";
import { countOf } from "../../../base/wording.js";
import type { Colours } from "../../../formats/terminal.js";

export function renderSummary(
  { file, isAdded, roots, report, baselineFile, notes }: Written,
  colours: Colours,
): string {
  const { contracts, files } = report;
  const total = contracts.reduce((sum, { baselined }) => sum + baselined, 0);
  const lines = [
    `${isAdded ? "Added to" : "Wrote"} ${colours.bold(file)} for ${countOf(files, "file")} in ${printable(roots.join(", ").replace(/^\.$/, "this folder"))}:`,
    "",
    ...contracts.map(
      ({ name, baselined }) =>
        `  ${printable(name)}${baselined > 0 ? colours.yellow(` (${baselined} baselined)`) : ""}`,
    ),
    "",
    ...(baselineFile === undefined
      ? ["No import goes against these contracts: 0 baselined."]
      : [
          `${countOf(total, "import goes", "imports go")} against these contracts, and ${total === 1 ? "is" : "are"} baselined in ${colours.bold(baselineFile)}.`,
          "Only new ones will fail. 'lint-imports --no-baseline' shows them all.",
        ]),
    ...notes.map(printable),
    "",
    `Next: read ${file}, run 'lint-imports', and commit ${baselineFile === undefined ? "the file" : "both files"}.`,
  ];
  return `${lines.join("\n")}\n`;
}
