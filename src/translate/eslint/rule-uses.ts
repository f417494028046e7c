import { at, groupBy } from "../../base/collections.js";
import { type FileSet, intersect, isEmpty, mayOverlap, union, without } from "../kit/file-sets.js";
import { type ConfigObject, asObject, asList } from "../kit/values.js";
import type { EslintConfiguration } from "./blocks.js";

/** A rule as it is switched on for some files. */
export interface RuleUse {
  readonly rule: string;
  readonly severity: "error" | "warn";
  readonly options: ConfigObject | undefined;
  readonly settings: ConfigObject;
  readonly scope: FileSet;
}

interface Region {
  readonly files: FileSet;
  /** Undefined where the rule is off. */
  readonly severity: RuleUse["severity"] | undefined;
  readonly options: unknown;
}

/** Each rule that is on, once for each set of options that it has somewhere. */
export function usesOf({ blocks, ignored }: EslintConfiguration, isWanted: RegExp): RuleUse[] {
  const names = new Set(
    blocks.flatMap(({ rules }) => Object.keys(rules)).filter((name) => isWanted.test(name)),
  );
  return [...names]
    .flatMap((rule) => {
      let regions: Region[] = [];
      for (const { files, rules } of blocks.filter((block) => block.rules[rule] !== undefined)) {
        const [level, options] = asList(rules[rule]);
        const severity = severityOf(level);
        // A severity alone keeps the options that the files had.
        const kept =
          options === undefined
            ? regions.map((region) => ({ ...region, severity, files: intersect(region.files, files) }))
            : [];
        regions = [
          ...regions.map((region) => ({ ...region, files: without(region.files, files) })),
          ...kept,
          { severity, options, files: without(files, ...kept.map((region) => region.files)) },
        ].filter((region) => !isEmpty(region.files));
      }
      const on = regions.flatMap(({ severity, ...region }) => (severity ? { ...region, severity } : []));
      const alike = groupBy(on, ({ severity, options }) => JSON.stringify([severity, options]));
      return Array.from(alike.values(), (same): RuleUse => {
        const { severity, options } = at(same, 0);
        const scope = without(union(...same.map(({ files }) => files)), ignored);
        const settings = Object.assign(
          {},
          ...blocks.filter(({ files }) => mayOverlap(files, scope)).map((block) => block.settings),
        ) as ConfigObject;
        return {
          rule,
          severity,
          options: options === undefined ? undefined : asObject(options),
          settings,
          scope,
        };
      });
    })
    .filter(({ scope }) => !isEmpty(scope));
}

function severityOf(value: unknown): RuleUse["severity"] | undefined {
  const word = typeof value === "number" ? ["off", "warn", "error"][value] : String(value).toLowerCase();
  return word === "warn" || word === "error" ? word : undefined;
}
