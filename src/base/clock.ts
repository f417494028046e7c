/** Milliseconds since the process started. This avoids `performance`, which takes a few milliseconds to load. */
export function now(): number {
  return process.uptime() * 1000;
}
