/** In one folder, the first of these that holds a configuration wins. */
export const CONFIGURATION_NAMES = [
  "setup.cfg",
  ".importlinter",
  ".importlinter.toml",
  "pyproject.toml",
  "package.json",
];

/** Files that other tools read too, so that most of them hold nothing of ours. */
export const SHARED_NAMES = new Set(["setup.cfg", "tox.ini", "pyproject.toml", "package.json"]);
