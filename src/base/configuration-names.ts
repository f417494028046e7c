/** In one folder, the first of these that holds a configuration wins. */
export const CONFIGURATION_NAMES = [
  "setup.cfg",
  ".importlinter",
  ".importlinter.toml",
  "pyproject.toml",
  "package.json",
];

/** Other tools use these files too, so most of them hold no configuration of this one. */
export const SHARED_NAMES = new Set(["setup.cfg", "tox.ini", "pyproject.toml", "package.json"]);
