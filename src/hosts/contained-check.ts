import { messageOf } from "../base/diagnostic.js";
import { checkFully } from "../commands/editor/check.js";
import type { Marks, EditorNotice, ProjectFiles } from "../commands/editor/marks.js";
import type { PreparedContract } from "../engine/check/prepare.js";
import type { RunsOptions } from "../engine/check/run-contracts.js";
import type { Workspace } from "../engine/workspace.js";

const MAX_PRINTED = 2000;

/** The custom contract that was started last. It is `undefined` while the classes load. */
let speaker: PreparedContract | undefined;
const printed = new Map<PreparedContract | undefined, string>();
let onStrayError: ((notice: EditorNotice) => void) | undefined;

/** Keeps custom contracts from writing to the streams of this process or thread, and from ending it by an error. */
export function containCustomCode(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.write = (text: string | Uint8Array, ...rest: unknown[]): boolean => {
      record(Buffer.from(text).toString());
      for (const done of rest) if (typeof done === "function") process.nextTick(done);
      return true;
    };
  }
  process.on("uncaughtException", (error) => {
    const message = `${contractTitle(speaker)} failed in work that it did not await: ${messageOf(error)}`;
    onStrayError?.({ ...contractLocation(speaker), code: "contract-failed", severity: "error", message });
  });
}

/**
 * A check in which what custom contracts print is marked at their sections. One at a time.
 * `onLateFault` gets the marks anew if a contract fails after its check is over.
 */
export async function containedCheck(
  workspace: Workspace,
  project: ProjectFiles,
  { onLateFault, ...hooks }: RunsOptions & { readonly onLateFault: (marks: Marks) => void },
): Promise<Marks> {
  speaker = undefined;
  printed.clear();
  const strays: EditorNotice[] = [];
  onStrayError = (notice) => strays.push(notice);
  const marks = await checkFully(workspace, project, {
    ...hooks,
    onStart(contract) {
      if (contract.file !== undefined) speaker = contract;
      hooks.onStart?.(contract);
    },
    onOutput(lines) {
      record(lines.map(({ text }) => `${text}\n`).join(""));
    },
  });
  const notices = withPrinted([...marks.notices, ...strays]);
  onStrayError = (notice) => {
    onLateFault(marks.withNotices([...notices, notice]));
  };
  return marks.withNotices(notices);
}

export function contractLocation(
  contract: PreparedContract | undefined,
): Pick<EditorNotice, "file" | "line"> {
  return { file: contract?.section.source?.file, line: contract?.section.line };
}

export function contractTitle(contract: PreparedContract | undefined): string {
  return contract ? `The contract '${contract.common.name}'` : "A file under contract_types";
}

function record(text: string): void {
  printed.set(speaker, ((printed.get(speaker) ?? "") + text).slice(0, MAX_PRINTED));
}

/** What a contract printed before it failed belongs to the failure. */
function withPrinted(notices: readonly EditorNotice[]): EditorNotice[] {
  const all = [...notices];
  for (const [contract, text] of printed) {
    const { file, line } = contractLocation(contract);
    const index = all.findIndex(
      (each) => each.severity === "error" && each.file === file && each.line === line,
    );
    const failure = all[index];
    if (failure) all[index] = { ...failure, message: `${failure.message}\nIt printed: ${text.trimEnd()}` };
    else {
      const message = `${contractTitle(contract)} printed: ${text.trimEnd()}`;
      all.push({ file, line, code: "contract-printed", severity: "information", message });
    }
  }
  return all;
}
