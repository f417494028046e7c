import fs from "node:fs";
import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** The suites that wait for a browser, a server or many processes, or compare many results with a slower reference. */
const SLOW = [
  "tests/cases/*.test.ts",
  "tests/hosts/*.test.ts",
  "tests/page/{explorer,report}*.test.ts",
  "tests/**/*.slow.test.ts",
];

/** A file that mocks a module needs modules of its own. All others share theirs, so the compiler loads once. */
const WITH_MOCKS = fs
  .readdirSync("tests", { recursive: true })
  .map((file) => `tests/${file.replaceAll("\\", "/")}`)
  .filter(
    (file) => file.endsWith(".test.ts") && /^ *vi\.(mock|doMock)\(/m.test(fs.readFileSync(file, "utf8")),
  );

const project = (name, options) => ({ extends: true, test: { name, ...options } });

export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: availableParallelism(),
    // This fails a test that asserts only inside a loop that turns out to be empty.
    expect: { requireAssertions: true },
    unstubEnvs: true,
    projects: [
      project("quick", {
        include: ["tests/**/*.test.ts"],
        exclude: [...SLOW, ...WITH_MOCKS],
        isolate: false,
      }),
      project("mocks", { include: WITH_MOCKS, exclude: SLOW }),
      project("slow", { include: SLOW }),
    ],
  },
});
