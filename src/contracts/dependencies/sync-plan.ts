import { posix } from "node:path";
import { compareText, entry } from "../../base/collections.js";
import { splitAtCommas } from "../../base/value-syntax.js";
import { createField } from "../../config/fields/field.js";
import { ancestorsOf, isWithin, parentOf, PROJECT_ROOT } from "../../graph/hierarchy.js";
import type { ImportDetails, ImportGraph } from "../../graph/types.js";
import { isNegated, isTag } from "../../select/expression.js";
import type { Project } from "../../select/project.js";
import { escapePath } from "../../select/escape-path.js";
import { hasScannedFile, isImportOf, modulesOf } from "../../select/units.js";
import {
  formatRule,
  type PlacedRule,
  type SyncPlan,
  type Rule,
  type SyncScope,
} from "../kit/synced-rules.js";
import { type AllowListOptions, AllowLists, type DisallowedImport } from "./allow-lists.js";
import { diagnoseItem, diagnoseSubject, parseRule } from "./dependency-rules.js";
import { asWildcard, selectBound } from "./placeholders.js";

interface Draft extends Rule {
  items: readonly string[];
}

export const rulesToSync = createField<readonly PlacedRule[], undefined>(undefined, (option, context) =>
  option.lines.flatMap(({ text, line }) => {
    if (/^([#;](\s|$)|$)/.test(text)) return [];
    const rule = parseRule(text);
    const mistakes = "mistake" in rule ? [rule.mistake] : unfixableErrors(context.project, { ...rule, line });
    for (const message of mistakes) context.report({ message, severity: "error" }, line);
    return "mistake" in rule ? [] : [{ ...rule, line }];
  }),
);

/** Works out the smallest change that makes the rules match the code. */
export function planRules<R extends Rule>(
  project: Project,
  graph: ImportGraph,
  options: AllowListOptions<R> & { readonly exhaustive: boolean },
  { addOnly, roots }: SyncScope,
): SyncPlan<R> {
  const { rules } = options;
  const exceptions = rules.map(({ subject }) => subject).filter(isNegated);
  // A rule for an empty group or tag is kept, since it will hold for files that are added later.
  const isEmptyGroup = (subject: string): boolean =>
    (subject.startsWith("$") || isTag(subject)) && project.diagnose(subject)?.severity === "unmatched";
  const isGone = ({ subject }: Rule): boolean =>
    isNegated(subject)
      ? diagnoseSubject(project, subject)?.severity === "unmatched"
      : !selectBound(project, subject, exceptions).some(({ unit }) => hasScannedFile(project, unit));
  const drafts = new Map<R, Draft>(
    rules
      .filter((rule) => addOnly || isEmptyGroup(rule.subject) || !isGone(rule))
      .map((rule) => [rule, { subject: rule.subject, items: rule.items }]),
  );
  const added: Draft[] = [];
  const listsNow = (): AllowLists<Draft> =>
    new AllowLists(project, { ...options, rules: [...drafts.values(), ...added] });

  let lists = listsNow();
  if (options.exhaustive || [...drafts.values()].every(({ subject }) => isNegated(subject))) {
    for (const subject of subjectsForUncovered(project, lists, roots)) added.push({ subject, items: [] });
    if (added.length > 0) lists = listsNow();
  }
  const disallowed = lists.findDisallowed(graph);
  if (!addOnly) {
    for (const { rule, item } of lists.findUnused(graph))
      rule.items = rule.items.filter((each) => each !== item);
    for (const draft of drafts.values())
      draft.items = draft.items.filter(
        (item) => !isNegated(item) || diagnoseItem(project, item)?.severity !== "unmatched",
      );
  }
  const refused = allow(project, disallowed, lists, added);
  return {
    revised: rules.map((before) => ({ before, after: drafts.get(before) })),
    added: added.sort((a, b) => compareText(a.subject, b.subject)),
    refused,
  };
}

/** Adds each import to a rule for its unit alone, so that no other unit gains it. It returns those that stay banned. */
function allow(
  project: Project,
  disallowed: readonly DisallowedImport<Draft>[],
  lists: AllowLists<Draft>,
  added: Draft[],
): SyncPlan<Rule>["refused"] {
  const ownRules = new Map<string, Draft>();
  for (const { rule, unit } of lists.covers.toReversed())
    if (!/[*{]|^tag:/.test(rule.subject) || rule.subject === writeSubject(project, unit.name))
      ownRules.set(unit.name, rule);

  const spellings = new Map<string, string | null>();
  const gains = new Map<Draft, Set<string>>();
  const refused = disallowed.filter(({ details, cover: { unit }, ban, target }) => {
    const item = entry(spellings, target, () => writeItem(project, target, details) ?? null);
    if (ban !== undefined || item === null) return true;
    const rule = entry(ownRules, unit.name, () => {
      const draft: Draft = { subject: writeSubject(project, unit.name), items: [] };
      added.push(draft);
      return draft;
    });
    entry(gains, rule, () => new Set<string>()).add(item);
    return false;
  });
  for (const [rule, items] of gains) rule.items = [...rule.items, ...[...items].sort(compareText)];
  return refused;
}

/** For each uncovered file, finds the widest module around it that lies under a root and contains nothing with a rule. */
function subjectsForUncovered(
  project: Project,
  lists: AllowLists<Draft>,
  roots: readonly string[],
): string[] {
  const taken = new Set<string | undefined>([undefined, PROJECT_ROOT, ...(roots.length === 1 ? roots : [])]);
  if (project.folder !== PROJECT_ROOT)
    for (const name of [`${project.folder}/src`, project.folder, ...ancestorsOf(project.folder)])
      taken.add(name);
  for (const module of modulesOf(lists.covers.map(({ unit }) => unit)))
    for (const name of [module, ...ancestorsOf(module)]) taken.add(name);
  const subjects = lists.findUncovered().map(({ name, file = name }) => {
    if (taken.has(name)) return file;
    let widest = name;
    const isFree = (folder: string): boolean =>
      !taken.has(folder) && roots.some((root) => isWithin(folder, root));
    while (isFree(parentOf(widest) ?? PROJECT_ROOT)) widest = parentOf(widest) ?? widest;
    return widest;
  });
  return [...new Set(subjects)].map((name) => writeSubject(project, name));
}

/** The errors in a rule's names that `sync` cannot mend by removing a missing module. */
function unfixableErrors(project: Project | undefined, { subject, items }: PlacedRule): string[] {
  if (!project) return [];
  const onTheLeft =
    splitAtCommas(subject).length > 1
      ? diagnoseSubject(project, subject)
      : project.diagnose(asWildcard(subject), { projectOnly: true });
  return [onTheLeft, ...items.map((item) => diagnoseItem(project, item))].flatMap((diagnosis) =>
    diagnosis?.severity === "error" ? [diagnosis.message] : [],
  );
}

/** Finds a way to write an import's target on the right of a rule, if there is one. */
function writeItem(project: Project, target: string, details: ImportDetails): string | undefined {
  const isExternal = project.moduleInfo(details.imported)?.file === undefined;
  const candidates = isExternal
    ? [target, `npm:${target}`, target.replace(/[^\w:@.-].*/s, "**")]
    : waysToWrite(project, target);
  return candidates.find(
    (item) =>
      parsesBack({ subject: "a", items: [item] }) &&
      !project.diagnose(item) &&
      project.selectUnits(item).some((unit) => isImportOf(unit, details)),
  );
}

/** Finds a way to write a unit on the left of a rule. */
function writeSubject(project: Project, unit: string): string {
  const isValid = (subject: string): boolean =>
    !/^!|\{/.test(subject) &&
    parsesBack({ subject, items: [] }) &&
    !project.diagnose(subject) &&
    project.selectUnits(subject).some(({ name }) => name === unit);
  return waysToWrite(project, unit).find(isValid) ?? unit;
}

/** The ways to write a path from the folder of the file that has the rules. */
function waysToWrite({ folder }: Project, fromTop: string): string[] {
  if (folder !== PROJECT_ROOT && fromTop.startsWith("$"))
    return [fromTop.replace(`$${folder}:`, "$"), fromTop];
  const name = folder === PROJECT_ROOT ? fromTop : posix.relative(`/${folder}`, `/${fromTop}`) || ".";
  return [name, `./${name}`, escapePath(name)];
}

function parsesBack(rule: Rule): boolean {
  const text = formatRule(rule);
  return !/\p{Cc}|^[#;[]/u.test(text) && JSON.stringify(parseRule(text)) === JSON.stringify(rule);
}
