// The words of the status item.
import path from "node:path";

/** What the server sends in its `importLinter/status` notification. */
export interface ServerStatus {
  readonly projects?: readonly {
    readonly configuration: string;
    readonly state: "starting" | "checking" | "failed";
  }[];
  /** Why the checks have stopped. */
  readonly stopped?: string;
}

export interface FolderStatus extends ServerStatus {
  readonly folder: string;
  /** The package whose server is running but has sent no status. An older release never sends one. */
  readonly copy?: string;
  /** Why no server was started. */
  readonly off?: string;
}

interface Line {
  readonly state: keyof typeof ICONS;
  readonly label: string;
  readonly sentence: string;
}

/** The item shows the first of these states that any folder or project is in. */
const ICONS = {
  stopped: "error",
  failed: "warning",
  starting: "sync~spin",
  checking: "check",
  off: "circle-slash",
};

export function describeStatus(folders: readonly FolderStatus[]): { text: string; tooltip: string } {
  const lines = folders.flatMap(linesOf);
  const tooltip = lines.map(({ sentence }) => sentence).join("\n") || "No folder is open.";
  for (const [state, icon] of Object.entries(ICONS)) {
    const [first, ...others] = lines.filter((line) => line.state === state);
    const more = others.length > 0 && state !== "off" ? ` and ${others.length} more` : "";
    if (first) return { text: `$(${icon}) Import Linter: ${first.label}${more}`, tooltip };
  }
  return { text: `$(${ICONS.off}) Import Linter: off`, tooltip };
}

function linesOf({ folder, projects, copy, off, stopped }: FolderStatus): Line[] {
  const line = (state: Line["state"], label: string, sentence: string): Line => ({
    state,
    label,
    sentence: `${path.basename(folder)}: ${sentence}`,
  });
  if (stopped !== undefined) return [line("stopped", "stopped", stopped)];
  if (off !== undefined) return [line("off", "not installed", off)];
  if (copy !== undefined) return [line("checking", "on", `The server of ${copy} is running.`)];
  if (!projects) return [line("starting", "starting", "The server is starting.")];
  if (projects.length === 0)
    return [
      line("off", "no configuration", "There is no configuration. Run 'import-linter init' to write one."),
    ];
  return projects.map(({ configuration, state }) => {
    const name = path.relative(folder, configuration);
    return state === "failed"
      ? line(
          state,
          `faults in ${name}`,
          `${name} cannot be checked in full until the faults under Problems are mended.`,
        )
      : line(state, name, `Checking ${name}.`);
  });
}
