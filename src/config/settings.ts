import type { Diagnostic } from "../base/diagnostic.js";
import type { Field, OptionsOf } from "./fields/field.js";
import { fields } from "./fields/fields.js";
import type { RawSection } from "./raw-configuration.js";
import { readSection } from "./sections.js";

const ALERTING_LEVELS = ["error", "warn", "none"] as const;
export type Alerting = (typeof ALERTING_LEVELS)[number];

export const ROOT_SETTINGS = ["root_package", "root_packages"] as const;

const FILE_LIST = fields.list(fields.string(), { default: [] });

export const IMPORT_LEVELS = ["all", "runtime", "eager"] as const;
export type ImportLevel = (typeof IMPORT_LEVELS)[number];

/** Under `[DEFAULT]` or as a `%(variable)s`, a value that the option does not take is meant for a custom contract's own field. */
function sharedWithCustomFields<F extends Field<unknown>>(field: F): F {
  const read: F["read"] = (option, context) =>
    field.read(
      option,
      option.inherited || option.isVariable ? { ...context, report: () => undefined } : context,
    );
  return { ...field, read };
}

export const SETTINGS = {
  root_package: fields.list(fields.string(), {
    default: [],
    description: "The folders to scan. One of the two is required.",
  }),
  root_packages: fields.list(fields.string(), {
    default: [],
    description: "The folders to scan. One of the two is required.",
  }),
  extends: { ...FILE_LIST, description: "Files or packages with shared settings and contracts." },
  include: { ...FILE_LIST, description: "Paths or globs of the teams' own configurations." },
  exclude: fields.list(fields.string(), {
    default: [],
    description: "Modules or file globs not to scan. An import of such a file still counts.",
  }),
  aliases: fields.list(fields.importExpression(), {
    default: [],
    description: "Aliases that only a bundler knows, such as `@ui/* -> src/ui/*`.",
  }),
  include_external_packages: fields.boolean({
    default: true,
    description: "If false, packages are left out of the graph.",
  }),
  imports: sharedWithCustomFields(
    fields.enum(IMPORT_LEVELS, {
      default: "all",
      description:
        "Which imports count: `all`, those that the compiler emits (`runtime`), or those of them that load at once (`eager`).",
    }),
  ),
  exclude_type_checking_imports: fields.boolean({
    default: false,
    description: "Imports marked `type` do not count.",
  }),
  exclude_dynamic_imports: fields.boolean({ default: false, description: "`import()` does not count." }),
  follow_reexports: fields.boolean({
    default: false,
    description: "An import from a barrel counts as one of the file that declares the name.",
  }),
  contract_types: fields.list(fields.string(), { default: [], description: "Your custom contract types." }),
  baseline: fields.string({
    default: ".importlinter-baseline.json",
    description: "The path of the baseline.",
  }),
  unmatched_modules_alerting: fields.enum(ALERTING_LEVELS, {
    default: "error",
    description: "How to report a rule that checks nothing.",
  }),
  unresolved_imports_alerting: fields.enum(ALERTING_LEVELS, {
    default: "warn",
    description: "How to report an import that leads nowhere.",
  }),
  unmatched_baseline_alerting: fields.enum(ALERTING_LEVELS, {
    default: "warn",
    description: "How to report a baseline entry that has been fixed.",
  }),
  unmatched_ignore_comments_alerting: fields.enum(ALERTING_LEVELS, {
    default: "none",
    description: "How to report an ignore comment that suppresses nothing.",
  }),
};

/** The options that every contract has, whatever its type. */
export const COMMON_OPTIONS = {
  name: fields.string({
    description: "What the report calls the contract. The baseline and `--contract` use its id.",
  }),
  type: fields.string({ description: "A built-in type, or one from `contract_types`." }),
  severity: sharedWithCustomFields(
    fields.enum(["error", "warn"], {
      default: "error",
      description: "With `warn`, its violations do not fail the run.",
    }),
  ),
  ignore_imports: fields.list(fields.importExpression(), {
    default: [],
    description:
      "Lines of `importer -> imported` that do not count. Here `src/a` is the index file alone, `src/a/**` the folder's contents, and `**` anything.",
  }),
  unmatched_ignore_imports_alerting: fields.enum(ALERTING_LEVELS, {
    default: "error",
    description: "How to report a line of `ignore_imports` that matches nothing.",
  }),
  broken_contract_guidance: fields.text({
    required: false,
    description: "Text to show when the contract is broken.",
  }),
  imports: sharedWithCustomFields(
    fields.enum(IMPORT_LEVELS, { required: false, description: "Overrides the setting of the same name." }),
  ),
  exclude_type_checking_imports: fields.boolean({
    required: false,
    description: "Overrides the setting of the same name.",
  }),
  exclude_dynamic_imports: fields.boolean({
    required: false,
    description: "Overrides the setting of the same name.",
  }),
  follow_reexports: fields.boolean({
    required: false,
    description: "Overrides the setting of the same name.",
  }),
  unmatched_modules_alerting: fields.enum(ALERTING_LEVELS, {
    required: false,
    description: "Overrides the setting of the same name.",
  }),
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

/** Reads `extends` or `include` ahead of the other settings. A `[DEFAULT]` of that name is for other sections. */
export function filesNamedBy(section: RawSection, key: "extends" | "include"): readonly string[] {
  const option = section.options.get(key);
  if (!option || option.inherited || option.isVariable) return [];
  return FILE_LIST.read(option, { project: undefined, report: () => undefined }) ?? [];
}
