import { expect, test } from "vitest";
import { describePath, describeProject } from "../../src/commands/describe/describe.js";
import { openSession } from "../../src/engine/workspace.js";
import { projectWith } from "../support/check.js";

const server = (options: string) =>
  projectWith(`type = required\nsource_modules = src/server\n${options}`, {
    "src/server/direct": "server-only lodash/fp src/server/auth/user",
    "src/server/indirect": "src/server/direct lodash",
    "src/server/auth/user": "",
    "src/server/types.d": "",
    "src/client": "",
  });

test.each([
  ["server-only", ["auth/user", "indirect"]],
  ["server-only\nallow_indirect_imports = true", ["auth/user"]],
  ["lodash/fp", ["auth/user", "indirect"]],
  ["src/server/auth", ["indirect"]],
  ["src/server/auth, lodash", ["indirect", "auth/user"]],
  ["not-imported-yet", ["auth/user", "direct", "indirect"]],
])("%j is lacking in %j", async (options, files) => {
  const { contracts } = await server(`required_modules = ${options}`).check();
  expect(contracts[0].violations.map(({ file }) => file)).toEqual(
    files.map((file) => `src/server/${file}.ts`),
  );
});

test.each([
  ["src/clint", "Did you mean 'src/client'?"],
  ["!src/client", "only '!' items"],
  ["server-only, src/server", "Every source file lies in 'src/server'"],
  ["src/**", "Every source file lies in 'src/**'"],
])("refuses %j", async (list, message) => {
  await expect(server(`required_modules = ${list}`).check()).rejects.toThrow(message);
});

test("the baseline knows each file", async () => {
  const project = server("required_modules = server-only");
  await project.check({ baseline: "update" });
  project.edit({ "src/server/new": "" });
  expect(await project.violations()).toEqual(["src/server/new does not import server-only"]);
});

test("it is put into words", async () => {
  const session = await openSession({ cwd: server("required_modules = server-only").root, cache: false });
  expect(await describeProject(session)).toContain(
    "Each file of `src/server` must import `server-only` directly.",
  );
  expect(await describePath(session, "src/server/new.ts")).toContain(
    "It must import `server-only` directly.",
  );
  expect(await describePath(session, "src/client.ts")).toContain("No contract binds it.");
});

test("under follow_reexports, an import counts for the barrel and for the file behind it", async () => {
  const project = projectWith(
    "type = required\nsource_modules = src/app\nrequired_modules = src/auth, src/guard\nfollow_reexports = true",
    { "src/app/direct": "src/guard", "src/guard": "" },
  );
  project.write({
    "src/app/through.ts": 'import { guard } from "../auth";',
    "src/auth.ts": 'export * from "./guard";',
    "src/guard.ts": "export const guard = 1;",
  });
  expect(await project.violations()).toEqual(["src/app/direct does not import src/auth"]);
});
