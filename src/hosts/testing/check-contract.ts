import path from "node:path";
import { UserError } from "../../base/diagnostic.js";
import { configurationFilesIn } from "../../config/load.js";
import type { ContractClass } from "../../contracts/kit/contract.js";
import { openSession } from "../../engine/workspace.js";
import { type JsonViolation, toJsonViolation } from "../../formats/json-report.js";
import { memoryFiles } from "../../fs/overlay.js";
import { reportScanProblems, reworded, sectionOf } from "./section.js";

export interface ContractTest {
  /** As in a configuration: text, numbers, booleans, and lists or sets of those. */
  readonly options?: Readonly<Record<string, unknown>>;
  /** The whole project, by path. A `tsconfig.json`, `package.json` or `.importlinter` among them counts. */
  readonly files: Readonly<Record<string, string>>;
}

/** Runs a contract class on files that exist only in memory. It rejects wherever the command would exit with 2. */
export async function checkContract(
  contractClass: ContractClass & { readonly name: string },
  test: ContractTest,
): Promise<{ readonly violations: readonly JsonViolation[] }> {
  requireArguments(contractClass, test);
  const { options = {}, files: contents } = test;
  const root = path.resolve("/project");
  const files = memoryFiles(root, contents);
  if (configurationFilesIn(root, files).length === 0)
    files.set(path.join(root, ".importlinter"), "[importlinter]\nroot_package = .\n");
  const session = await openSession({ cwd: root, files, cache: false });
  reportScanProblems(session);

  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const lines = Object.fromEntries(given.map(([key, value]) => [key, optionLines(value)]));
  const runner = await session.workspace.sectionRunner();
  try {
    const section = sectionOf(contractClass.name || "Contract", lines);
    const { violations } = await runner.runCustom(section, { contractClass, file: "" });
    return { violations: violations.map((finding) => toJsonViolation(finding.report())) };
  } catch (error) {
    throw reworded(error, ({ message }) => message);
  }
}

/** Checks the arguments, since a test in JavaScript has no types that would. */
function requireArguments(contractClass: unknown, test: unknown): void {
  const needs = (what: string): UserError =>
    new UserError({ code: "invalid-arguments", message: `checkContract() needs ${what}.` });
  if (typeof contractClass !== "function") throw needs("a contract class first. Check how it is imported");
  const files = Object.entries(
    Object((Object(test) as Partial<ContractTest>).files) as Record<string, unknown>,
  );
  if (files.length === 0) throw needs('files, such as { files: { "src/a.ts": "" } }');
  for (const [file, text] of files)
    if (typeof text !== "string" && !(text instanceof Uint8Array))
      throw needs(`the text of '${file}' as a string, and each file under its whole path`);
}

function optionLines(value: unknown): string[] {
  if (Array.isArray(value) || value instanceof Set)
    return [...(value as Iterable<unknown>)].flatMap(optionLines);
  const { importer, imported } = Object(value) as Record<string, unknown>;
  if (typeof importer === "string" && typeof imported === "string") return [`${importer} -> ${imported}`];
  return String(value).split(/\r?\n/);
}
