import { createRequire } from "node:module";
import { once } from "./collections.js";

// These libraries are loaded on first use, since most runs need few of them. Their callers are synchronous.
const require = createRequire(import.meta.url);

export const ignoreLibrary = once(() => require("ignore") as typeof import("ignore"));
export const jsoncLibrary = once(() => require("jsonc-parser") as typeof import("jsonc-parser"));
export const tomlLibrary = once(() => require("smol-toml") as typeof import("smol-toml"));
export const yamlLibrary = once(() => require("yaml") as typeof import("yaml"));
export const picomatchLibrary = once(() => require("picomatch") as typeof import("picomatch"));
export const regexppLibrary = once(
  () => require("@eslint-community/regexpp") as typeof import("@eslint-community/regexpp"),
);
export const semverLibrary = once(() => ({
  satisfies: require("semver/functions/satisfies") as (version: string, range: string) => boolean,
}));
