import os from "node:os";
import { onTestFinished, vi } from "vitest";
import { createProject } from "./project.js";

/** A project whose files are the first commit on `main`. */
export function createRepository(files: Record<string, string | Buffer>) {
  vi.stubEnv("GIT_CONFIG_GLOBAL", os.devNull);
  onTestFinished(() => void vi.unstubAllEnvs());
  const project = createProject(files);
  const sh = (script: string) => {
    const { status, stdout, stderr } = project.run("sh", ["-ec", script]);
    if (status !== 0) throw new Error(stdout + stderr);
    return stdout;
  };
  sh("git init -qb main && git add -A && git commit -qm first");
  return { ...project, sh, commit: () => sh("git add -A && git commit -qm next") };
}
