import { AsyncLocalStorage } from "node:async_hooks";
// Not the globals, which a test that calls checkContract() may have faked.
import { performance } from "node:perf_hooks";
import { clearInterval, setInterval } from "node:timers";

/** Ends the work that the calling code belongs to, through any awaits and timers. */
const exits = new AsyncLocalStorage<() => void>();
let isExitGuarded = false;

const MAX_SECONDS = 600;
const MAX_IDLE_SECONDS = 15;
/** Work counts as busy if it uses this much of a second. A timer that only ticks uses less. */
const BUSY_MILLISECONDS = 100;

/**
 * Runs a project's own code, so that it cannot end the process with a pass: by `process.exit`, or by
 * waiting until Node has nothing left to do. Nor can it wait for ever. Each rejects with what `failure` makes of the reason.
 */
export async function runUserCode<T>(
  work: () => T | Promise<T>,
  failure: (reason: Error) => unknown,
  maxSeconds = MAX_SECONDS,
  who = "It",
): Promise<T> {
  guardExit();
  let abort: (error: unknown) => void = () => undefined;
  const aborted = new Promise<never>((_, reject) => (abort = reject));
  const giveUp = (why: string): void => {
    abort(failure(new Error(`${who} ${why}`)));
  };
  const runDry = (): void => {
    giveUp("waits for something that never comes.");
  };
  const exit = (): never => {
    const error = failure(
      new Error(`${who} calls process.exit(). Return a result or throw an error instead.`),
    );
    abort(error);
    throw error;
  };
  process.once("beforeExit", runDry);
  const timer = watchForStall(maxSeconds, giveUp);
  try {
    return await Promise.race([aborted, exits.run(exit, async () => work())]);
  } finally {
    clearInterval(timer);
    process.off("beforeExit", runDry);
  }
}

/** While a timer runs, Node cannot tell that work is stuck. Work that waits for a file, a socket or a process is not stuck. */
function watchForStall(maxSeconds: number, giveUp: (why: string) => void): NodeJS.Timeout {
  const countAwaited = (): number =>
    process.getActiveResourcesInfo().filter((kind) => kind !== "Timeout").length;
  let fewestAwaited = countAwaited();
  let { active } = performance.eventLoopUtilization();
  let seconds = 0;
  let idleSeconds = 0;
  return setInterval(() => {
    const before = active;
    ({ active } = performance.eventLoopUtilization());
    const awaited = countAwaited();
    fewestAwaited = Math.min(fewestAwaited, awaited);
    idleSeconds = awaited > fewestAwaited || active - before > BUSY_MILLISECONDS ? 0 : idleSeconds + 1;
    if (idleSeconds >= MAX_IDLE_SECONDS)
      giveUp(
        `has waited for ${idleSeconds} seconds with nothing but a timer running. Settle each promise that it awaits.`,
      );
    else if (++seconds >= maxSeconds) giveUp(`has not finished in ${maxSeconds} seconds.`);
  }, 1000).unref();
}

function guardExit(): void {
  if (isExitGuarded) return;
  isExitGuarded = true;
  const realExit = process.exit.bind(process);
  process.exit = (...code) => {
    exits.getStore()?.();
    return realExit(...code);
  };
}
