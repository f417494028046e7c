import { AsyncLocalStorage } from "node:async_hooks";

/** Ends the work that the calling code belongs to, through any awaits and timers. */
const exits = new AsyncLocalStorage<() => void>();
let isExitGuarded = false;

/**
 * Runs a project's own code, so that it cannot end the process with a pass: by `process.exit`, or by
 * waiting until Node has nothing left to do. Either rejects with what `failure` makes of the reason.
 */
export async function runUserCode<T>(
  work: () => T | Promise<T>,
  failure: (reason: Error) => unknown,
  mostSeconds?: number,
  who = "It",
): Promise<T> {
  guardExit();
  let abort: (error: unknown) => void = () => undefined;
  const aborted = new Promise<never>((_, reject) => (abort = reject));
  const giveUp = (): void => {
    abort(failure(new Error(`${who} waits for something that never comes.`)));
  };
  const exit = (): never => {
    const error = failure(
      new Error(`${who} calls process.exit(). Return a result or throw an error instead.`),
    );
    abort(error);
    throw error;
  };
  process.once("beforeExit", giveUp);
  const timer = mostSeconds && setTimeout(giveUp, mostSeconds * 1000).unref();
  try {
    return await Promise.race([aborted, exits.run(exit, async () => work())]);
  } finally {
    clearTimeout(timer);
    process.off("beforeExit", giveUp);
  }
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
