/** Milliseconds since the process started. The first use of `performance` would cost a few itself. */
export function now(): number {
  return process.uptime() * 1000;
}
