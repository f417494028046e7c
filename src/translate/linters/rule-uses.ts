import { at, groupBy } from "../../base/collections.js";
import { type FileSet, intersect, isEmpty, mayOverlap, union, without } from "../kit/file-sets.js";
import { asList, asObject, type ConfigObject } from "../kit/values.js";
import type { Block, LinterConfig } from "./blocks.js";

/** A rule as it is switched on for some files. */
export interface RuleUse<Options = ConfigObject> {
  readonly rule: string;
  readonly severity: "error" | "warn";
  readonly options: Options | undefined;
  readonly settings: ConfigObject;
  readonly scope: FileSet;
}

/** Files for which a rule has one severity and one set of options. */
interface Region<Options> {
  readonly files: FileSet;
  /** `undefined` means that the rule is off. */
  readonly severity: RuleUse["severity"] | undefined;
  readonly options: Options | undefined;
}

export function rulesNamed(blocks: readonly Block[], name: RegExp): string[] {
  return [...new Set(blocks.flatMap(({ rules }) => Object.keys(rules)))].filter((rule) => name.test(rule));
}

/** Each rule of that name, once for each set of options with which it is on somewhere. */
export function usesOf(config: LinterConfig, name: RegExp): RuleUse[] {
  return rulesNamed(config.blocks, name).flatMap((rule) =>
    usesOfRule(config, rule, ([first]) => asObject(first)),
  );
}

/** Applies the blocks in turn. Files count as alike if `readOptions` gives the same for them. */
export function usesOfRule<Options>(
  { blocks, ignored }: LinterConfig,
  rule: string,
  readOptions: (written: readonly unknown[]) => Options,
): RuleUse<Options>[] {
  const keyOf = ({ severity, options }: Region<Options>): string => JSON.stringify([severity, options]);
  let regions: Region<Options>[] = [];
  for (const { files, rules } of blocks.filter((block) => block.rules[rule] !== undefined)) {
    const [level, ...written] = asList(rules[rule]);
    const severity = severityOf(level);
    const options = written.length > 0 ? readOptions(written) : undefined;
    // A severity alone keeps the options that the files had.
    const kept =
      written.length > 0
        ? []
        : regions.map((each) => ({ ...each, severity, files: intersect(each.files, files) }));
    const added = [...kept, { severity, options, files: without(files, ...kept.map((each) => each.files)) }];
    // A region that the block does not change stays in one piece, which keeps its patterns short.
    const isUnchanged = (region: Region<Options>): boolean =>
      keyOf(region) === keyOf({ files, severity, options: written.length > 0 ? options : region.options });
    const earlier = regions.map((each) =>
      isUnchanged(each) ? each : { ...each, files: without(each.files, files) },
    );
    regions = Array.from(groupBy([...earlier, ...added], keyOf).values(), (same) => ({
      ...at(same, 0),
      files: union(...same.map((each) => each.files)),
    })).filter((each) => !isEmpty(each.files));
  }
  return regions.flatMap(({ files, severity, options }) => {
    const scope = without(files, ignored);
    const settings = blocks.filter((block) => mayOverlap(block.files, scope)).map((block) => block.settings);
    if (severity === undefined || isEmpty(scope)) return [];
    return { rule, severity, options, scope, settings: Object.assign({}, ...settings) as ConfigObject };
  });
}

function severityOf(value: unknown): RuleUse["severity"] | undefined {
  const word = typeof value === "number" ? ["off", "warn", "error"][value] : String(value).toLowerCase();
  return word === "warn" || word === "error" ? word : undefined;
}
