import { cancel, intro, log, multiselect, outro, select } from "@clack/prompts";
import { printable, printableLines, printableText } from "../../../base/printable.js";
import type { Choices } from "../../../infer/choices.js";
import type { Init } from "../../../commands/init/init.js";
import type { Plan } from "../../../draft/plan.js";
import { UserError } from "../../../base/diagnostic.js";
import { countOf } from "../../../base/wording.js";
import { coloursOf } from "../streams.js";

interface Answers {
  readonly choices: Choices;
  /** The ids of the contracts that the user dropped. */
  readonly dropped: readonly string[];
}

/** `undefined` means that the question was cancelled. */
type Question = (init: Init, answers: Answers) => Promise<Answers | undefined>;

/** Shows the proposal, and again after each change, until the user takes it or leaves. */
export async function agreeOnPlan(init: Init, choices: Choices): Promise<Plan | undefined> {
  let answers: Answers = { choices, dropped: [] };
  let plan = await init.plan(choices);
  intro("import-linter init");
  show(plan);
  for (;;) {
    const hasModules = init.modules.length > 1;
    const step = await select<Question | "write" | "quit">({
      message: "What next?",
      options: [
        { value: "write", label: "Write it" },
        ...(hasModules
          ? [{ value: pickModules, label: "Pick modules", hint: "the others get no rule" }]
          : []),
        ...(hasModules
          ? [{ value: markUtilities, label: "Mark utilities", hint: "anything may import them" }]
          : []),
        { value: dropContracts, label: "Drop contracts" },
        { value: "quit", label: "Quit" },
      ],
    });
    if (step === "write") {
      outro("Agreed.");
      return plan;
    }
    const changed = typeof step === "function" ? await step(init, answers) : undefined;
    if (!changed) {
      cancel("Nothing was written.");
      return undefined;
    }
    try {
      plan = await init.plan(changed.choices, changed.dropped);
      answers = changed;
      show(plan);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      log.warn(printableText(`${error.message}\nThe proposal stays as it was.`));
    }
  }
}

function show({ text, report, notes }: Plan): void {
  const colours = coloursOf(process.stdout);
  const paint = (line: string): string =>
    line.startsWith("#") ? colours.dim(line) : line.startsWith("[") ? colours.bold(line) : line;
  log.message(printableLines(text.trimEnd()).map(paint).join("\n"));
  const broken = report.contracts
    .filter(({ kept }) => !kept)
    .map(({ name, violations }) => `  ${printable(name)}: ${violations.length}`);
  log.info(
    broken.length === 0
      ? "No import goes against it."
      : ["Imports that go against it, and will be baselined:", ...broken].join("\n"),
  );
  for (const note of notes) log.warn(printable(note));
}

const pickModules: Question = async (init, answers) => {
  const names = init.modules.map(({ name }) => name);
  const picked = await multiselect({
    message: "Which modules should the contracts cover?",
    options: moduleOptions(init, []),
    initialValues: names.filter((name) => !answers.choices.leftOut.includes(name)),
  });
  if (typeof picked === "symbol") return undefined;
  const leftOut = names.filter((name) => !picked.includes(name));
  const utilities = answers.choices.utilities.filter((name) => picked.includes(name));
  return { ...answers, choices: { ...answers.choices, leftOut, utilities } };
};

const markUtilities: Question = async (init, answers) => {
  const utilities = await multiselect({
    message: "Which modules may be imported by anything?",
    options: moduleOptions(init, answers.choices.leftOut),
    initialValues: [...answers.choices.utilities],
    required: false,
  });
  return typeof utilities === "symbol"
    ? undefined
    : { ...answers, choices: { ...answers.choices, utilities } };
};

const dropContracts: Question = async (init, answers) => {
  const { contracts } = await init.plan(answers.choices);
  const ids = contracts.map(({ id }) => id);
  const kept = await multiselect({
    message: "Which contracts do you keep?",
    options: contracts.map(({ id, name }) => ({ value: id, label: printable(name) })),
    initialValues: ids.filter((id) => !answers.dropped.includes(id)),
  });
  return typeof kept === "symbol"
    ? undefined
    : { ...answers, dropped: ids.filter((id) => !kept.includes(id)) };
};

function moduleOptions(
  init: Init,
  without: readonly string[],
): { value: string; label: string; hint: string }[] {
  return init.modules
    .filter(({ name }) => !without.includes(name))
    .map(({ name, files }) => ({ value: name, label: printable(name), hint: countOf(files, "file") }));
}
