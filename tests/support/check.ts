import { checkProject } from "../../src/engine/workspace.js";
import { coloursFor } from "../../src/formats/terminal.js";
import { renderText } from "../../src/formats/text/text.js";
import { createProject } from "./project.js";

/** Source files from `{ "src/a": "src/b zod" }`: each module, and what it imports, one a line. */
export function sources(modules: Record<string, string>) {
  return Object.fromEntries(
    Object.entries(modules).map(([module, imports]) => {
      const up = "../".repeat(module.split("/").length - 1) || "./";
      const specifiers = imports
        .split(" ")
        .filter(Boolean)
        .map((name) => (name in modules ? up + name : name));
      return [`${module}.ts`, specifiers.map((specifier) => `import "${specifier}";\n`).join("")];
    }),
  );
}

/** A configuration whose one contract, `x`, has its own options from line 5 on. */
export function configuration(contract: string, settings = "root_package = src") {
  const unindented = contract.trim().replace(/^ +(?=\w+ =)/gm, "");
  return {
    ".importlinter": `[importlinter]\n${settings}\n[importlinter:contract:x]\nname = X\n${unindented}\n`,
  };
}

export function projectWith(contract: string, modules: Record<string, string>, settings?: string) {
  const project = createProject({ ...configuration(contract, settings), ...sources(modules) });
  const check = async (options = {}) =>
    (await checkProject({ cwd: project.root, cache: false, ...options })).report;
  return {
    ...project,
    check,
    edit: (more: Record<string, string>) => project.write(sources(Object.assign(modules, more))),
    text: async (options = {}) =>
      renderText(await check(options), { colours: coloursFor(false), verbose: false, ...options }),
    /** Each violation of the first contract, as its chain or its message. */
    async violations(options = {}) {
      return (await check(options)).contracts[0].violations.map(({ imports, message }) =>
        imports.length > 0
          ? [imports[0].importer, ...imports.map(({ imported }) => imported)].join(" > ")
          : message,
      );
    },
  };
}
