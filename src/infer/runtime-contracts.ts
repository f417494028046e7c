// The contracts about what happens when the code runs, which are proposed beside any layers.
import { type DraftContract, type DraftGroups, inOneLineIfShort } from "../draft/draft.js";
import { topOf } from "../scan/disk/paths.js";
import { escapePath } from "../select/escape-path.js";
import type { Codebase } from "./codebase.js";

const SERVER_FILES = "**/*.server";
const CLIENT_FILES = "**/*.client";
/** Next.js refuses to build a client component that leads to one of these. */
const NOT_IN_NEXT_CLIENT = ["next/headers", "node:fs", "node:child_process"];
/** Folders that only the server may load, in React Router and in SvelteKit. */
const SERVER_FOLDERS = ["**/.server", "**/src/lib/server"];
/**
 * What runs in the browser in a framework without `use client`. Its routes are not listed, because they may import
 * server code for their loaders, which the framework then strips.
 */
const CLIENT_WITHOUT_DIRECTIVE = ["**/.client", "**/components", "**/*.svelte", "**/+{page,layout}"];

/** Keeps server code out of the browser, in a project that marks either side. */
export function browserContract(codebase: Codebase): DraftContract[] {
  const exists = (expression: string): boolean => codebase.project.select(expression).size > 0;
  const hasServerComponents = exists("server-only") || codebase.hasDirective("use client");
  const clients = hasServerComponents ? [] : CLIENT_WITHOUT_DIRECTIVE.filter(exists);
  const serverFolders = SERVER_FOLDERS.filter(exists);
  const hasBothSides =
    (exists(SERVER_FILES) || exists("**/.server")) && (exists(CLIENT_FILES) || clients.length > 0);
  if (!hasServerComponents && !hasBothSides) return [];

  const groups: DraftGroups = hasServerComponents
    ? { client: { directives: "use client" }, "server-actions": { directives: "use server" } }
    : {};
  const server = [SERVER_FILES, ...serverFolders];
  const ignored = [codebase.tests.ignoreOptions.ignore_imports ?? []].flat();
  return [
    {
      id: "no-server-code-in-browser",
      name: "No server code in the browser",
      type: "forbidden",
      comment: [
        `Code for the browser may not load server code, even through other files. Types ${hasServerComponents ? "and server actions " : ""}may cross.`,
        "The lines that end in `none` let a pattern wait for its first file.",
      ],
      groups,
      options: {
        source_modules: inOneLineIfShort(
          hasServerComponents
            ? ["$client", CLIENT_FILES]
            : [CLIENT_FILES, ...clients, ...server.map((each) => `!${each}`)],
        ),
        forbidden_modules: inOneLineIfShort([
          ...(hasServerComponents ? ["server-only"] : []),
          ...server,
          ...(hasServerComponents && exists("next") ? NOT_IN_NEXT_CLIENT : []),
        ]),
        imports: "runtime",
        ignore_imports: [...(hasServerComponents ? ["** -> $server-actions"] : []), ...ignored],
        unmatched_modules_alerting: "none",
        unmatched_ignore_imports_alerting: "none",
      },
    },
  ];
}

/** Bans the cycles that can crash, in a project that has cycles. Its other cycles are too many to fix, and do no harm. */
export function crashingCyclesContract(codebase: Codebase): DraftContract[] {
  if (!codebase.hasCycles()) return [];
  return [
    {
      id: "no-crashing-cycles",
      name: "No cycles that can crash",
      type: "acyclic",
      comment: ["Files may import each other, unless one can then read a name before it has its value."],
      options: {
        modules: inOneLineIfShort([...new Set(codebase.parts.map(topOf))].map(escapePath)),
        allow_harmless_cycles: "true",
        ...codebase.tests.ignoreOptions,
      },
    },
  ];
}
