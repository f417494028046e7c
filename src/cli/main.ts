import { Command, CommanderError } from "commander";
import { VERSION } from "../model/version.js";
import { printableLines } from "../reporters/terminal.js";
import { defineAffected } from "./commands/affected.js";
import { defineDescribe } from "./commands/describe.js";
import { defineDrawgraph } from "./commands/drawgraph.js";
import { defineExplore } from "./commands/explore.js";
import { defineInit } from "./commands/init.js";
import { defineInstallHook } from "./commands/install-hook.js";
import { defineLint } from "./commands/lint.js";
import { defineMap } from "./commands/map.js";
import { defineReport } from "./commands/report.js";
import { defineStats } from "./commands/stats.js";
import { defineSync } from "./commands/sync.js";
import { defineWhy } from "./commands/why.js";
import { EXIT, printFailure } from "./streams.js";

export async function runLintImports(argv: readonly string[]): Promise<void> {
  const program = createProgram("lint-imports");
  defineLint(program, "lint-imports");
  await run(program, argv);
}

export async function runImportLinter(argv: readonly string[]): Promise<void> {
  const program = createProgram("import-linter").description("Keeps a codebase's architecture true.");
  program.addHelpText("after", "\nExamples:\n  $ import-linter init\n  $ import-linter why src/domain pg");
  defineLint(program.command("lint"), "import-linter lint");
  defineInit(program.command("init"));
  defineWhy(program.command("why"));
  defineReport(program.command("report"));
  defineMap(program.command("map"));
  defineSync(program.command("sync"));
  defineAffected(program.command("affected"));
  defineDescribe(program.command("describe"));
  defineDrawgraph(program.command("drawgraph"));
  defineStats(program.command("stats"));
  defineInstallHook(program.command("install-hook"));
  defineExplore(program.command("explore"));
  await run(program, argv);
}

function createProgram(name: string): Command {
  return new Command(name)
    .version(`import-linter ${VERSION}`, "--version", "show the version")
    .helpOption("-h, --help", "show this help")
    .showHelpAfterError("Add --help to see the options.")
    .configureOutput({
      outputError(text, write) {
        write(printableLines(text).join("\n"));
      },
    })
    .exitOverride();
}

async function run(program: Command, argv: readonly string[]): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      // The reader has seen enough, as `head` does. The verdict stands.
      if (error.code !== "EPIPE") process.exitCode = EXIT.fault;
      if (argv.includes("--watch")) process.exit();
    });
  }
  const detail = { debug: argv.includes("--debug"), verbose: argv.includes("--verbose") };
  // Such as the failure of work that a custom contract started and did not await.
  process.on("uncaughtException", (error) => {
    printFailure(error, detail);
    process.exit(EXIT.fault);
  });
  try {
    await program.parseAsync(argv);
  } catch (error) {
    if (!(error instanceof CommanderError)) printFailure(error, detail);
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.kept : EXIT.fault;
  }
}
