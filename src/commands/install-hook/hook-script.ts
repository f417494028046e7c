/** Both paths are from the top of the checkout, where git runs a hook, unless they are absolute. */
export interface HookTarget {
  readonly configuration: string;
  /** The command's launcher, for a checkout that has no copy of its own. */
  readonly fallback: string | undefined;
}

/** It never calls npx, which would fetch whatever package has the command's name. */
export function hookScript({ configuration, fallback }: HookTarget): string {
  const installed = fallback && `  elif [ -f ${quote(fallback)} ]; then\n    node ${quote(fallback)} "$@"\n`;
  return `#!/bin/sh
# Written by 'import-linter install-hook'. Delete this file to remove the hook.
${configurationLine(configuration)}

lint_imports() {
  folder=\${config%/*}
  while [ "$folder" != . ] && [ ! -x "$folder/node_modules/.bin/lint-imports" ]; do
    folder=\${folder%/*}
  done
  if [ -x "$folder/node_modules/.bin/lint-imports" ]; then
    "$folder/node_modules/.bin/lint-imports" "$@"
${installed ?? ""}  elif command -v lint-imports >/dev/null; then
    lint-imports "$@"
  else
    echo "lint-imports is not installed. Install the project's packages, or commit with --no-verify." >&2
    return 2
  fi
}

if [ -f "$config" ]; then
  lint_imports --quiet --config "$config" || exit
else
  printf 'import-linter: %s is not in this checkout, so no imports were checked.\\n' "$config" >&2
fi
`;
}

/** The line by which our hook for this configuration is known. */
export function configurationLine(configuration: string): string {
  return `config=${quote(`./${configuration}`)}`;
}

/** What does the same in somebody else's hook. */
export function lineToAdd(command: string, configuration: string): string {
  return `${quote(command)} --quiet --config ${quote(`./${configuration}`)} || exit`;
}

function quote(word: string): string {
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
