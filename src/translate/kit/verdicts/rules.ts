import { covers, isPackage, matches, withSampleNames, PLACEHOLDER, withStars } from "../globs.js";
import type { Sample, Kind, Kinds } from "./kinds.js";

/*
 * Policies that override each other, and rules that are functions, cannot be translated line by line. So we
 * ask them about a made-up import for each case that they tell apart, and keep the fewest rules with the
 * same answers: a wide case first, and a narrower one only where its answer differs.
 */

export interface Policy {
  readonly kinds: Kinds;
  /** The kinds that can be imported, including packages. */
  readonly targets: readonly Kind[];
  readonly allows: (importer: string, imported: string) => boolean;
  /** Whether the original lists what is allowed or what is banned. Bans are written only where they are exact. */
  readonly style: "allow" | "ban";
}

type Verdict = Sample & { readonly isAllowed: boolean };

/** Files of one kind that have the same verdict. */
export interface TargetGlob {
  readonly kind: Kind;
  readonly glob: string;
  readonly except: string[];
}

/** What some importers may import. */
export interface Rule {
  readonly importer: Sample;
  readonly verdicts: readonly Verdict[];
  readonly allowed: readonly TargetGlob[];
  /** Globs for narrower importers to which the rule does not apply. */
  readonly except: string[];
  /** A wider rule, if this one only allows more than that. */
  readonly adds: Rule | undefined;
}

/** Returns the rules that restrict something, and in `free` the globs of files that may import anything. */
export function rulesFrom({ kinds, targets, allows, style }: Policy): { rules: Rule[]; free: string[] } {
  const importers = kinds.all.filter(({ glob }) => !isPackage(glob));
  const table = importers
    .flatMap((kind) => kinds.importerSamples(kind))
    .map((importer) => ({
      importer,
      verdicts: targets
        .flatMap((target) => kinds.targetSamples(target, importer))
        .map((each) => ({ ...each, isAllowed: allows(importer.sample, each.sample) })),
    }));
  const restricts = ({ verdicts }: Pick<Rule, "verdicts">): boolean =>
    verdicts.some(({ isAllowed }) => !isAllowed);
  const free = [...new Set(importers.flatMap(({ parts = [] }) => parts))].filter(
    (part) =>
      part.startsWith("**/") && !table.some((row) => matches(part, row.importer.sample) && restricts(row)),
  );

  const rules: Rule[] = [];
  for (const { importer, verdicts } of table.filter(
    (row) => !free.some((part) => covers(part, row.importer.glob)),
  )) {
    const wider = rules.filter(
      ({ importer: { kind, glob }, except }) =>
        kind === importer.kind && isIn({ glob, except }, importer.sample, withStars),
    );
    const bases = wider.filter(({ adds }) => !adds);
    const byWider = (target: Sample): boolean =>
      bases.every((base) =>
        wider.some((rule) => (rule.adds ?? rule) === base && allowsSample(rule, importer, target)),
      );
    if (bases.length > 0 && verdicts.every((each) => byWider(each) === each.isAllowed)) continue;
    // A list with a ban cannot be extended, since the ban would win.
    const isOpen =
      style === "allow" &&
      bases.length === 1 &&
      wider.every(({ allowed }) => allowed.every(({ except }) => except.length === 0));
    const onlyAdds = isOpen && verdicts.every((each) => each.isAllowed || !byWider(each));
    if (!onlyAdds) for (const rule of wider) rule.except.push(withStars(importer.glob));
    rules.push({
      importer,
      verdicts,
      allowed: targetGlobsOf(verdicts, true),
      except: [],
      adds: onlyAdds ? bases[0] : undefined,
    });
  }
  return { rules: rules.filter((rule) => restricts(rule) || rule.adds), free };
}

/** Whether a rule allows an import by a narrower importer, whose values fill the rule's placeholders. */
export function allowsSample({ importer: own, allowed }: Rule, importer: Sample, target: Sample): boolean {
  const fill = (glob: string): string =>
    withSampleNames(glob.replace(PLACEHOLDER, (name) => importer.values[own.values.indexOf(name)] ?? name));
  return allowed.some(
    (targetGlob) => targetGlob.kind === target.kind && isIn(targetGlob, target.sample, fill),
  );
}

export function isIn(
  { glob, except }: Omit<TargetGlob, "kind">,
  path: string,
  fill = withSampleNames,
): boolean {
  return matches(fill(glob), path) && !except.some((each) => matches(fill(each), path));
}

export function targetGlobsOf(verdicts: readonly Verdict[], wanted: boolean): TargetGlob[] {
  const targetGlobs: TargetGlob[] = [];
  for (const { kind, glob, sample, isAllowed } of verdicts) {
    const holding = targetGlobs.filter((targetGlob) => targetGlob.kind === kind && isIn(targetGlob, sample));
    if (isAllowed !== wanted) for (const targetGlob of holding) targetGlob.except.push(glob);
    else if (holding.length === 0) targetGlobs.push({ kind, glob, except: [] });
  }
  return targetGlobs;
}
