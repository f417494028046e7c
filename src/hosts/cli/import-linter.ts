import { defineAffected } from "./commands/affected.js";
import { defineDescribe } from "./commands/describe.js";
import { defineDiff } from "./commands/diff.js";
import { defineDrawgraph } from "./commands/drawgraph.js";
import { defineExplore } from "./commands/explore.js";
import { defineInit } from "./commands/init.js";
import { defineInstallHook } from "./commands/install-hook.js";
import { defineLint } from "./commands/lint.js";
import { defineLsp } from "./commands/lsp.js";
import { defineMap } from "./commands/map.js";
import { defineMove, defineTryMove } from "./commands/move.js";
import { defineReport } from "./commands/report.js";
import { defineStats } from "./commands/stats.js";
import { defineSuggest } from "./commands/suggest.js";
import { defineSync } from "./commands/sync.js";
import { defineWhy } from "./commands/why.js";
import { createProgram, run } from "./program.js";

export async function runImportLinter(argv: readonly string[]): Promise<void> {
  const program = createProgram("import-linter").description("Keeps a codebase's architecture true.");
  program.addHelpText("after", "\nExamples:\n  $ import-linter init\n  $ import-linter why src/domain pg");
  program.commandsGroup("Help:").helpCommand("help [command]", "show a command's options");

  program.commandsGroup("Start:");
  defineInit(program.command("init"));
  defineInstallHook(program.command("install-hook"));
  defineSync(program.command("sync"));

  program.commandsGroup("Check:");
  defineLint(program.command("lint"), "import-linter lint");
  defineLsp(program.command("lsp"));

  program.commandsGroup("Mend:");
  defineSuggest(program.command("suggest"));
  defineMove(program.command("move"));
  defineTryMove(program.command("try-move", { hidden: true }));

  program.commandsGroup("Review a change:");
  defineDiff(program.command("diff"));
  defineAffected(program.command("affected"));

  program.commandsGroup("Ask:");
  defineWhy(program.command("why"));
  defineReport(program.command("report"));
  defineDescribe(program.command("describe"));
  defineMap(program.command("map"));

  program.commandsGroup("See the whole:");
  defineExplore(program.command("explore"));
  defineDrawgraph(program.command("drawgraph"));
  defineStats(program.command("stats"));
  await run(program, argv);
}
