import { expect, test, vi } from "vitest";
import { Init } from "../../src/commands/init/init.js";
import { agreeOnPlan } from "../../src/hosts/cli/init/dialogue.js";
import { sources } from "../infer/support.js";
import { createProject } from "../support/project.js";

const { answers, shown, CANCEL } = vi.hoisted(() => ({ answers: [], shown: [], CANCEL: Symbol("cancel") }));

vi.mock("@clack/prompts", () => {
  const show = (text) => shown.push(text);
  const valueOf = (options, answer) =>
    answer === CANCEL ? CANCEL : options.find(({ label }) => label === answer).value;
  return {
    intro: show,
    outro: show,
    cancel: show,
    log: { message: show, info: show, warn: show },
    select: ({ options }) => valueOf(options, answers.shift()),
    multiselect: ({ options }) => answers.shift().map((answer) => valueOf(options, answer)),
  };
});

const SHOP = sources({
  "src/ui/page": ["src/logic/order"],
  "src/logic/order": ["src/data/db"],
  "src/jobs/mail": [],
});

async function converse(preset, ...script) {
  answers.splice(0, Infinity, ...script);
  const init = await Init.open({ cwd: createProject(SHOP).root, force: false });
  return agreeOnPlan(init, { preset, order: [], leftOut: [], utilities: [] });
}

test("the dialogue shows the proposal again after each change", async () => {
  const plan = await converse(
    undefined,
    ...["Pick modules", ["src/ui", "src/logic", "src/data"]],
    ...["Mark utilities", ["src/logic", "src/data"]],
    ...["Drop contracts", ["Layers of src"]],
    "Write it",
  );
  expect(plan.text).toMatch(/layers =\n {4}ui\n {4}data : logic\n/);
  expect(plan.text).not.toContain("no-tests");
  expect(shown.filter((text) => text.includes("[importlinter]"))).toHaveLength(4);
});

test("a change that leaves a preset without its folders is not taken", async () => {
  const plan = await converse("layered", "Pick modules", ["src/jobs"], "Write it");
  expect(shown.join()).toContain("The proposal stays as it was.");
  expect(plan.text).toContain("    ui\n    logic\n    data\n");
});

test.each(["Quit", CANCEL])("leaving the dialogue gives no plan", async (answer) => {
  expect(await converse(undefined, answer)).toBeUndefined();
});

test("with no terminal, init takes the defaults and says what it baselined", () => {
  const { status, stdout, stderr } = createProject(SHOP).importLinter(["init", "--order", "data, logic,"]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toContain(
    "1 import goes against these contracts, and is baselined in .importlinter-baseline.json.",
  );
});
