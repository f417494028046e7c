import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { runUserCode } from "../../src/engine/plugins/user-code.js";

vi.mock("node:timers", () => ({
  setInterval: (tick, every) => setInterval(tick, every),
  clearInterval: (timer) => clearInterval(timer),
}));
vi.mock("node:perf_hooks", () => ({ performance: { eventLoopUtilization: () => ({ active: 0 }) } }));

let running = ["Timeout"];

beforeEach(() => {
  running = ["Timeout"];
  vi.useFakeTimers();
  vi.spyOn(process, "getActiveResourcesInfo").mockImplementation(() => running);
});

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

/** What has come of the work after each of these spans of seconds. */
async function statesOf(work: () => Promise<string>, ...spans: number[]) {
  let state = "waiting";
  void runUserCode(work, (reason) => reason.message)
    .catch((message) => message)
    .then((end) => (state = end));
  const states = [];
  for (const seconds of spans) {
    await vi.advanceTimersByTimeAsync(seconds * 1000);
    states.push(state);
  }
  return states;
}

const after = (seconds: number) => new Promise<string>((done) => setTimeout(done, seconds * 1000, "done"));

test("work that waits with nothing but a timer running is given up", async () => {
  expect(await statesOf(() => new Promise(() => {}), 10, 20)).toEqual([
    "waiting",
    expect.stringContaining("nothing but a timer"),
  ]);
});

test("work that waits for another process gets ten minutes", async () => {
  const withChild = (seconds: number) => () => {
    running = ["Timeout", "ProcessWrap"];
    return after(seconds);
  };
  expect(await statesOf(withChild(300), 301)).toEqual(["done"]);
  running = ["Timeout"];
  expect(await statesOf(withChild(9000), 601)).toEqual([expect.stringContaining("600 seconds")]);
});
