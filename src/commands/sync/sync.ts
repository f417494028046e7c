// `sync` brings the `rules` of contracts in line with the code. Each contract type plans its own changes, and
// `edit-ini.ts` makes them in the text of the configuration.

import * as builtIn from "../../contracts/built-in.js";
import { groupBy } from "../../base/collections.js";
import { type Diagnostic, messageOf, UserError } from "../../base/diagnostic.js";
import { decodeText, encodingOf } from "../../base/text-decoding.js";
import { withoutComment } from "../../base/value-syntax.js";
import { fields } from "../../config/fields/fields.js";
import { readIni } from "../../config/ini/read-ini.js";
import type { ConfigurationFile, RawConfiguration, RawSection } from "../../config/raw-configuration.js";
import { readSection, sourceOf } from "../../config/sections.js";
import { COMMON_OPTIONS } from "../../config/settings.js";
import type { ContractClass } from "../../contracts/kit/contract.js";
import {
  formatRule,
  type PlacedRule,
  type SyncPlan,
  type RuleSync,
} from "../../contracts/kit/synced-rules.js";
import { splitBySeverity } from "../../engine/faults.js";
import type { Session } from "../../engine/session.js";
import { requireConfiguration } from "../../engine/setup.js";
import { createViews } from "../../engine/views/contract-views.js";
import type { RuleChanges } from "../../formats/sync.js";
import { kindFollowingLinks } from "../../fs/file-system.js";
import { writeAtomically } from "../../fs/write-file.js";
import { Graph } from "../../graph/import-graph.js";
import { editRules } from "./edit-ini.js";

export interface SyncFlags {
  /** Remove nothing. */
  readonly add?: boolean | undefined;
  /** Write nothing. */
  readonly check?: boolean | undefined;
}

export interface Sync {
  /** One for each contract whose rules differ from the code. */
  readonly changes: readonly RuleChanges[];
  /** The imports that the rules still do not allow. */
  readonly warnings: readonly Diagnostic[];
}

interface PlannedContract {
  readonly section: RawSection;
  /** The file that has its rules. */
  readonly source: ConfigurationFile;
  readonly name: string;
  readonly plan: SyncPlan<PlacedRule>;
  readonly sync: RuleSync;
}

const SYNCED_TYPES = Object.entries<ContractClass & { sync?(): Promise<RuleSync> }>(builtIn).filter(
  ([, type]) => "sync" in type,
);

/** Brings the `rules` of each contract whose type has a `sync` in line with the code. */
export async function syncRules(session: Session, { add = false, check = false }: SyncFlags): Promise<Sync> {
  const configuration = requireConfiguration(session);
  const planned = await planContracts(session, configuration, add);
  const outdated = planned.filter(({ plan }) => differenceOf(plan).length > 0);
  // A file that is only extended may serve other projects too.
  const isOwn = ({ section, source }: PlannedContract): boolean =>
    source.path === (section.inclusion?.session ?? configuration.session).source?.path;
  const byFile = groupBy(check ? [] : outdated.filter(isOwn), ({ source }) => source);
  const written = new Set(
    [...byFile].flatMap(([source, contracts]) => [...rewrite(session, source, contracts)]),
  );
  return {
    changes: outdated.map((contract) => ({
      name: contract.name,
      source: contract.source,
      extendedBy: isOwn(contract) ? undefined : ownerOf(configuration, contract.section),
      line: contract.section.options.get("rules")?.line ?? contract.section.line,
      difference: differenceOf(contract.plan),
      rules: rulesAfter(contract.plan),
      isWritten: written.has(contract),
    })),
    warnings: planned.flatMap(({ name, plan }) =>
      plan.refused.map(({ details: { imported, file, line }, ban }) => ({
        code: "stays-broken",
        message:
          ban === undefined
            ? `'${name}' stays broken: no rule can name ${imported}. Allow it with a wildcard.`
            : `'${name}' stays broken: a rule says ${ban}, and this imports ${imported}. Remove the import or the ban.`,
        file,
        line,
      })),
    ),
  };
}

async function planContracts(
  session: Session,
  configuration: RawConfiguration,
  addOnly: boolean,
): Promise<PlannedContract[]> {
  const { projectOf, settings, scan } = session;
  const { file } = configuration;
  const contracts = [];
  for (const section of configuration.contracts) {
    const { type } = readSection(
      section,
      { type: fields.string({ default: "" }) },
      { otherKeys: "any" },
    ).values;
    const [, contractClass] =
      SYNCED_TYPES.find(([name]) => name === withoutComment(type).toLowerCase()) ?? [];
    const sync = await contractClass?.sync?.();
    if (!contractClass || !sync) continue;
    const options = { ...contractClass.fields, ...COMMON_OPTIONS, rules: sync.rulesToSync };
    contracts.push({
      section,
      contractClass,
      sync,
      ...readSection(section, options, { project: projectOf(section) }),
    });
  }
  if (contracts.length === 0) {
    const types = SYNCED_TYPES.map(([name]) => `'type = ${name}'`).join(" or ");
    const message = `There is no contract to sync. Add one with ${types} and an empty 'rules =', and sync will fill it in.`;
    throw new UserError({ code: "nothing-to-sync", message, file });
  }
  // An import that did not resolve would make its allowance look unused.
  const problems = contracts
    .flatMap(
      ({ values, faults }) =>
        splitBySeverity(
          faults,
          file,
          values.unmatched_modules_alerting ?? settings.unmatched_modules_alerting,
        ).problems,
    )
    .concat(session.errors);
  if (problems.length > 0) throw new UserError(problems);

  const viewOf = createViews(session);
  return contracts.map(({ section, values, contractClass, sync }) => {
    const { store } = viewOf({ id: section.id, section, common: values, contractClass });
    const plan = sync.planRules(projectOf(section), new Graph(store), values as never, {
      addOnly,
      roots: scan.roots,
    });
    return { section, source: sourceOf(section, "rules") ?? configuration, name: values.name, plan, sync };
  });
}

/** Returns the contracts that it could edit in place. */
function rewrite(
  { files }: Session,
  { path, file, format }: ConfigurationFile,
  contracts: readonly PlannedContract[],
): Set<PlannedContract> {
  const written = new Set<PlannedContract>();
  let bytes = format === "ini" && kindFollowingLinks(files, path) === "file" ? files.read(path) : undefined;
  if (!bytes) return written;
  const encoding = encodingOf(bytes);
  // From the bottom up, so that the lines above keep their numbers.
  for (const contract of contracts.toSorted((a, b) => b.section.line - a.section.line)) {
    const option = contract.section.options.get("rules");
    if (!option || option.inherited) continue;
    const edited = encoding.encode(editRules(encoding.decode(bytes), option.line, contract.plan));
    if (!readsAsPlanned(edited, contract)) continue;
    bytes = edited;
    written.add(contract);
  }
  try {
    if (written.size > 0) writeAtomically(path, bytes);
  } catch (error) {
    const message = `It cannot be written (${messageOf(error)}). 'sync --check' shows what to change.`;
    throw new UserError({ code: "cannot-write", message, file }, { cause: error });
  }
  return written;
}

/** Reads the edited file back. An edit can fail, for example where `%(key)s` brings in the item to remove. */
function readsAsPlanned(bytes: Buffer, { section, plan, sync }: PlannedContract): boolean {
  const reading = readIni(decodeText(bytes), true);
  const edited = reading?.contracts.find(({ id }) => id === ownId(section));
  if (!edited || reading?.faults.length) return false;
  const { values, faults } = readSection(edited, { rules: sync.rulesToSync }, { otherKeys: "any" });
  return faults.length === 0 && values.rules.map(formatRule).join("\n") === rulesAfter(plan).join("\n");
}

/** The id without the prefix that an including file adds. */
function ownId({ id, inclusion }: RawSection): string {
  return id.slice(inclusion?.prefix.length);
}

function ownerOf(
  configuration: RawConfiguration,
  section: RawSection,
): NonNullable<RuleChanges["extendedBy"]> {
  return { ...(section.inclusion?.session.source ?? configuration), id: ownId(section) };
}

function rulesAfter({ revised, added }: SyncPlan<PlacedRule>): string[] {
  return [...revised.flatMap(({ after }) => after ?? []), ...added].map(formatRule);
}

function differenceOf({ revised, added }: SyncPlan<PlacedRule>): RuleChanges["difference"] {
  return [
    ...revised.map(({ before, after }) => ({
      before: formatRule(before),
      after: after && formatRule(after),
    })),
    ...added.map((rule) => ({ before: undefined, after: formatRule(rule) })),
  ].filter(({ before, after }) => before !== after);
}
