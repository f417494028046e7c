import { quoteForShell } from "../../base/shell.js";

/** Both paths are from the top of the checkout, where git runs a hook, unless they are absolute. */
export interface HookTarget {
  readonly configuration: string;
  /** The command's launcher, for a checkout that has no copy of its own. */
  readonly fallback: string | undefined;
}

const FLAGS = "--staged --quiet";

/** The text of our pre-commit hook. It never calls npx, which would fetch whatever package has the command's name. */
export function hookScript({ configuration, fallback }: HookTarget): string {
  const installer =
    fallback &&
    `  elif [ -f ${quoteForShell(fallback)} ]; then\n    node ${quoteForShell(fallback)} "$@" "$config"\n`;
  return `#!/bin/sh
# Written by 'import-linter install-hook'. Delete this file to remove the hook.
${configurationLine(configuration)}

# Prints the nearest folder, from the configuration's upwards, for which a test holds.
nearest() {
  folder=$config
  while [ "$folder" != . ]; do
    folder=\${folder%/*}
    if "$1" "$folder"; then printf '%s' "$folder" && return; fi
  done
  return 1
}
has_command() { [ -x "$1/node_modules/.bin/lint-imports" ]; }
has_plug_n_play() { [ -f "$1/.pnp.cjs" ]; }
declares_it() { grep -qs '"import-linter" *:' "$1/package.json"; }

lint_imports() {
  if folder=$(nearest has_command); then
    "$folder/node_modules/.bin/lint-imports" "$@" "$config"
  elif nearest has_plug_n_play >/dev/null && folder=$(nearest declares_it); then
    (cd "$folder" && yarn run --binaries-only lint-imports "$@" ".\${config#"$folder"}")
${installer ?? ""}  elif command -v lint-imports >/dev/null; then
    lint-imports "$@" "$config"
  else
    echo "lint-imports is not installed. Install the project's packages, or commit with --no-verify." >&2
    return 2
  fi
}

if [ -f "$config" ]; then
  lint_imports ${FLAGS} --config || exit
else
  printf 'import-linter: %s is not in this checkout, so no imports were checked.\\n' "$config" >&2
fi
`;
}

/** Adds `--staged` to a hook that an earlier release wrote. The user's edits to the hook stay. */
export function withStaged(script: string, configuration: string): string {
  if (!script.split(/\r?\n/).includes(configurationLine(configuration))) return script;
  return script.replace(/^(\s*lint_imports) --quiet(?= --config\b(?!.*--staged))/m, `$1 ${FLAGS}`);
}

/** The line that identifies our hook for this configuration. */
function configurationLine(configuration: string): string {
  return `config=${quoteForShell(`./${configuration}`)}`;
}

/** The command to add to a hook that we did not write. */
export function commandLine(command: readonly string[], configuration: string): string {
  return `${command.map(quoteForShell).join(" ")} ${FLAGS} --config ${quoteForShell(`./${configuration}`)}`;
}

/** Whether a line of a hook checks this configuration, with whatever flags. */
export function checksConfiguration(line: string, configuration: string): boolean {
  const [code = ""] = line.split(/(?:^|\s)#/);
  const argument = `--config ${quoteForShell(`./${configuration}`)}`;
  return (
    line === configurationLine(configuration) ||
    (code.includes("lint-imports") &&
      code
        .split(argument)
        .slice(1)
        .some((rest) => !/^[\w./-]/.test(rest)))
  );
}

/**
 * A script's status is that of its last command, so this line passes on the status of the one before it.
 * The `&& :` keeps that from ending a script under `set -e`, as husky's are.
 */
export function shellLine(command: string): string {
  return `earlier=$?; ${command} || exit; (exit $earlier) && :`;
}

export function lefthookJob(command: string): string {
  const run = /^[\w./ -]+$/.test(command) ? command : JSON.stringify(command);
  return `pre-commit:\n  commands:\n    import-linter:\n      run: ${run}`;
}
