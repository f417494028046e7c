import { readSection } from "../../config/sections.js";
import { COMMON_OPTIONS } from "../../config/settings.js";
import { Graph } from "../../graph/import-graph.js";
import type { ImportGraph } from "../../graph/types.js";
import type { ContractContext, ViolationsResult } from "../../contracts/kit/contract.js";
import type { Fields } from "../../config/fields/field.js";
import { type Diagnostic, UserError } from "../../base/diagnostic.js";
import type { RawSection } from "../../config/raw-options.js";
import { coloursFor, printable } from "../../formats/terminal.js";
import { renderViolations } from "../../formats/text/violations.js";
import { toFinding } from "../../engine/check/findings.js";
import { createViews } from "../../engine/views/contract-views.js";
import type { Session } from "../../engine/session.js";

/** A contract whose check needs no `await`. */
interface SynchronousContract {
  readonly fields: Fields;
  new (context: never): { check(graph: ImportGraph): ViolationsResult };
}

type OptionLines = Readonly<Record<string, readonly string[]>>;

/** Throws unless the contract with these options is sound and kept. */
export type AssertContract = (name: string, contractClass: SynchronousContract, options: OptionLines) => void;

export function createAssertion(session: Session): AssertContract {
  const { project } = session;
  const viewOf = createViews(session);

  return (name, contractClass, lines) => {
    // A test has nowhere to show that a name matched nothing, so that fails whatever the alerting says.
    const refuse = (faults: readonly Diagnostic[]): void => {
      const grave = faults.filter(({ severity }) => severity !== "warning");
      if (grave.length > 0)
        throw new UserError(grave.map(({ code, message }) => ({ code, message: `${name}: ${message}` })));
    };
    const section = toSection(lines);
    const { values: options, faults } = readSection(section, contractClass.fields, { project });
    // A test is written without the names of the options.
    refuse(
      faults.map(({ option, ...fault }) => ({
        ...fault,
        message: fault.message.slice(option ? `${option}: `.length : 0),
      })),
    );

    const { id } = section;
    const common = readSection(toSection({}), COMMON_OPTIONS).values;
    const graph = new Graph(viewOf({ id, section, common, contractClass }).store);
    const context: ContractContext<unknown> = { id, name, options, project };
    const { violations, problems = [] } = new contractClass(context as never).check(graph);
    refuse(problems);

    const contractPlace = { file: "", line: 1, column: 1 };
    const found = Array.from(violations, (each) =>
      toFinding(each, { graph, project, contractPlace }).report(),
    );
    if (found.length === 0) return;
    const blocks = renderViolations(found, { colours: coloursFor(false), verbose: true });
    throw new Error([`${printable(name)} BROKEN`, ...blocks.map((block) => block.join("\n"))].join("\n\n"));
  };
}

function toSection(options: OptionLines): RawSection {
  const entries = Object.entries(options).map(
    ([key, texts]) =>
      [key, { line: 1, lines: texts.map((text) => ({ text, line: 1 })), isList: true }] as const,
  );
  return { id: "", line: 1, options: new Map(entries) };
}
