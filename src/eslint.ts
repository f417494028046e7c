export { configs, default, meta, rules } from "./hosts/eslint/plugin.js";
/** @internal Node's `require()` returns this export, so it gives the object that `configs.recommended` registers. */
export { default as "module.exports" } from "./hosts/eslint/plugin.js";
