import { spawn } from "node:child_process";
import path from "node:path";
import { explainWriteFailure, makeTemporaryFolder } from "../../fs/write-file.js";
import { printProblems } from "./streams.js";

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer.exe" };

/** A path in a new folder that only this user can read, since the page names all of a project's files. */
export function temporaryPage(): string {
  const explain = (reason: string): string =>
    `No temporary file can be made (${reason}). Name a file with --output.`;
  return path.join(explainWriteFailure(undefined, explain, makeTemporaryFolder), "explore.html");
}

/** Does not wait for the browser. */
export function openInBrowser(file: string): void {
  spawn(OPENERS[process.platform] ?? "xdg-open", [file], { detached: true, stdio: "ignore" })
    .on("error", () => {
      printProblems(
        [{ code: "no-browser", message: "No browser could be started. Open the file above in one." }],
        "warning",
      );
    })
    .unref();
}
