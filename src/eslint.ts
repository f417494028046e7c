export { configs, default, meta, rules } from "./hosts/eslint/plugin.js";
