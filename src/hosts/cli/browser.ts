import { spawn } from "node:child_process";
import path from "node:path";
import { makeTemporaryFolder } from "../../fs/write-file.js";
import { messageOf, UserError } from "../../base/diagnostic.js";
import { printProblems } from "./streams.js";

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer.exe" };

/** A path in a new folder that only this user can read, since the page names all of a project's files. */
export function temporaryPage(): string {
  try {
    return path.join(makeTemporaryFolder(), "explore.html");
  } catch (error) {
    throw new UserError(
      {
        code: "cannot-write",
        message: `No temporary file can be made (${messageOf(error)}). Name a file with --output.`,
      },
      {
        cause: error,
      },
    );
  }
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
