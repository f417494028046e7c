import { printable } from "../../base/printable.js";
import type { ReportedViolation } from "../../base/report.js";
import type { ContractClass } from "../../contracts/kit/contract.js";
import type { SectionRunner } from "../../engine/check/section-runner.js";
import { coloursFor } from "../../formats/terminal.js";
import { renderViolations } from "../../formats/text/violations.js";
import { type OptionLines, reworded, sectionOf } from "./section.js";

/** Throws unless the built-in contract with these options is sound and kept. */
export type AssertContract = (name: string, contractClass: ContractClass, options: OptionLines) => void;

export function createAssertion(runner: SectionRunner): AssertContract {
  return (name, contractClass, options) => {
    let found: ReportedViolation[];
    try {
      const { violations } = runner.runBuiltIn(
        { ...sectionOf("rule", options), isImplied: true },
        { contractClass },
      );
      found = violations.map((finding) => finding.report());
    } catch (error) {
      throw reworded(error, ({ message }) => `${name}: ${message}`);
    }
    if (found.length === 0) return;
    const blocks = renderViolations(found, { colours: coloursFor(false), verbose: true });
    throw new Error([`${printable(name)} BROKEN`, ...blocks.map((block) => block.join("\n"))].join("\n\n"));
  };
}
