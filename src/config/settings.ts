import type { Diagnostic } from "../base/diagnostic.js";
import type { OptionsOf } from "./fields/field.js";
import { fields } from "./fields/fields.js";
import type { RawSection } from "./raw-configuration.js";
import { readSection } from "./sections.js";

const ALERTING_LEVELS = ["error", "warn", "none"] as const;
export type Alerting = (typeof ALERTING_LEVELS)[number];

export const ROOT_SETTINGS = ["root_package", "root_packages"] as const;

const FILE_LIST = fields.list(fields.string(), { default: [] });

export const SETTINGS = {
  root_package: fields.list(fields.string(), { default: [] }),
  root_packages: fields.list(fields.string(), { default: [] }),
  extends: FILE_LIST,
  include: FILE_LIST,
  exclude: fields.list(fields.string(), { default: [] }),
  aliases: fields.list(fields.importExpression(), { default: [] }),
  include_external_packages: fields.boolean({ default: true }),
  exclude_type_checking_imports: fields.boolean({ default: false }),
  exclude_dynamic_imports: fields.boolean({ default: false }),
  follow_reexports: fields.boolean({ default: false }),
  contract_types: fields.list(fields.string(), { default: [] }),
  baseline: fields.string({ default: ".importlinter-baseline.json" }),
  unmatched_modules_alerting: fields.enum(ALERTING_LEVELS, { default: "error" }),
  unresolved_imports_alerting: fields.enum(ALERTING_LEVELS, { default: "warn" }),
  unmatched_baseline_alerting: fields.enum(ALERTING_LEVELS, { default: "warn" }),
  unmatched_ignore_comments_alerting: fields.enum(ALERTING_LEVELS, { default: "none" }),
};

const severityWord = fields.enum(["error", "warn"], { default: "error" });

/** Under `[DEFAULT]` or as a `%(variable)s`, another word is meant for a custom contract's own field. */
const severity: typeof severityWord = {
  ...severityWord,
  read: (option, context) =>
    severityWord.read(
      option,
      option.inherited || option.isVariable ? { ...context, report: () => undefined } : context,
    ),
};

/** What every contract has, whatever its type. Where one is absent, the setting of that name holds. */
export const COMMON_OPTIONS = {
  name: fields.string(),
  type: fields.string(),
  severity,
  ignore_imports: fields.list(fields.importExpression(), { default: [] }),
  unmatched_ignore_imports_alerting: fields.enum(ALERTING_LEVELS, { default: "error" }),
  broken_contract_guidance: fields.text({ required: false }),
  exclude_type_checking_imports: fields.boolean({ required: false }),
  exclude_dynamic_imports: fields.boolean({ required: false }),
  follow_reexports: fields.boolean({ required: false }),
  unmatched_modules_alerting: fields.enum(ALERTING_LEVELS, { required: false }),
};

/** The options under `[importlinter]`. */
export type Settings = OptionsOf<typeof SETTINGS>;
export type CommonOptions = OptionsOf<typeof COMMON_OPTIONS>;

export function readSettings(section: RawSection): { settings: Settings; faults: readonly Diagnostic[] } {
  const { values, faults } = readSection(section, SETTINGS);
  return { settings: values, faults };
}

export function isSetting(key: string): boolean {
  return Object.hasOwn(SETTINGS, key);
}

export function hasRoots({ options }: RawSection): boolean {
  return ROOT_SETTINGS.some((key) => options.has(key));
}

/** These are needed before the other settings are known. A `[DEFAULT]` of the same name is meant for groups and contracts. */
export function filesNamedBy(section: RawSection, key: "extends" | "include"): readonly string[] {
  const option = section.options.get(key);
  if (!option || option.inherited || option.isVariable) return [];
  return FILE_LIST.read(option, { project: undefined, report: () => undefined }) ?? [];
}
