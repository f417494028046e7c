import { spawnSync } from "node:child_process";

/** Runs a whole process. One that fails must not pass for a fast one, so it throws. */
export function runOnce({ label, command: [program, ...parameters], cwd, env, before, succeeded }, timeout) {
  before?.();
  const start = performance.now();
  const result = spawnSync(program, parameters, {
    cwd,
    // With it, each start of Node reads all certificates, which would hide the differences.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env },
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: Infinity,
    timeout,
  });
  const seconds = (performance.now() - start) / 1000;
  if (result.error?.code === "ETIMEDOUT") throw new Error(`${label} was stopped after ${timeout / 1000} s.`);
  if (result.error || !succeeded(result)) {
    throw new Error(
      `${label} failed: ${result.error?.message ?? (result.stderr || result.stdout).trim().slice(0, 500)}`,
    );
  }
  return { ...result, seconds };
}

/** The median time of each run. They take turns, so that a change in the machine's load hits all alike. */
export function medianSeconds(runs, rounds) {
  const entries = Object.entries(runs).map(([key, run]) => ({ key, run, times: [] }));
  // Round 0 only fills the caches, the operating system's too.
  for (let round = 0; round <= rounds; round++) {
    console.error(round === 0 ? "Warming up" : `Round ${round} of ${rounds}`);
    for (const { run, times } of entries) {
      if (times.reduce((sum, each) => sum + each, 0) > (run.enoughSeconds ?? Infinity)) continue;
      const { seconds } = runOnce(run);
      if (round > 0) times.push(seconds);
    }
  }
  return Object.fromEntries(entries.map(({ key, times }) => [key, median(times)]));
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
