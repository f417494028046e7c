import fs from "node:fs";
import { readIni } from "../../config/ini/read-ini.js";
import type { RawConfiguration } from "../../config/raw-configuration.js";
import { Dependencies } from "../../contracts/dependencies/dependencies.js";
import { formatRule, type PlacedRule } from "../../contracts/dependencies/dependency-rules.js";
import { Graph } from "../../graph/import-graph.js";
import { writeAtomically } from "../../fs/write-file.js";
import { messageOf, type Diagnostic, UserError } from "../../base/diagnostic.js";
import type { RawSection } from "../../config/raw-options.js";
import { decodeText } from "../../base/text-decoding.js";
import type { RuleChanges } from "../../formats/sync.js";
import { createViews } from "../../engine/views/contract-views.js";
import { sortFaults } from "../../engine/faults.js";
import type { Session } from "../../engine/session.js";
import { requireConfiguration } from "../../engine/setup.js";
import { editRules } from "./edit-ini.js";
import { encodingOf } from "./encoding.js";
import { type Plan, planRules } from "./plan.js";
import { isDependenciesSection, readOptions } from "./read-rules.js";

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
  readonly name: string;
  readonly plan: Plan<PlacedRule>;
}

/** Brings the `rules` of each `dependencies` contract in line with the code. */
export function syncRules(session: Session, { add = false, check = false }: SyncFlags): Sync {
  const configuration = requireConfiguration(session);
  const planned = planContracts(session, configuration, add);
  const outdated = planned.filter(({ plan }) => differenceOf(plan).length > 0);
  const written = check ? new Set() : rewrite(configuration, outdated);
  return {
    changes: outdated.map((contract) => ({
      name: contract.name,
      line: contract.section.options.get("rules")?.line ?? contract.section.line,
      difference: differenceOf(contract.plan),
      rules: rulesAfter(contract.plan),
      isWritten: written.has(contract),
    })),
    warnings: planned.flatMap(({ name, plan }) =>
      plan.refused.map(({ details: { imported, file, line }, ban }) => ({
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

function planContracts(
  session: Session,
  configuration: RawConfiguration,
  addOnly: boolean,
): PlannedContract[] {
  const { project, settings, scan } = session;
  const { file } = configuration;
  const contracts = configuration.contracts
    .filter(isDependenciesSection)
    .map((section) => ({ section, ...readOptions(section, project) }));
  if (contracts.length === 0) {
    const message =
      "There is no contract to sync. Add one with 'type = dependencies' and an empty 'rules =', and sync will fill it in.";
    throw new UserError({ message, file });
  }
  // An import that did not resolve would make its allowance look unused.
  const problems = contracts
    .flatMap(
      ({ values, faults }) =>
        sortFaults(faults, file, values.unmatched_modules_alerting ?? settings.unmatched_modules_alerting)
          .problems,
    )
    .concat(session.errors);
  if (problems.length > 0) throw new UserError(problems);

  const viewOf = createViews(session);
  return contracts.map(({ section, values }) => {
    const { store } = viewOf({ id: section.id, section, common: values, contractClass: Dependencies });
    const plan = planRules(project, new Graph(store), { ...values, addOnly, roots: scan.roots });
    return { section, name: values.name, plan };
  });
}

/** Returns the contracts that it could edit in place. */
function rewrite(
  { path, file, format }: RawConfiguration,
  contracts: readonly PlannedContract[],
): Set<PlannedContract> {
  const written = new Set<PlannedContract>();
  if (format !== "ini" || contracts.length === 0 || !fs.statSync(path).isFile()) return written;
  let bytes: Buffer = fs.readFileSync(path);
  const encoding = encodingOf(bytes);
  // From the bottom up, so that the lines above keep their numbers.
  for (const contract of contracts.toReversed()) {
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
    throw new UserError({ message, file }, { cause: error });
  }
  return written;
}

/** An edit can miss, as where `%(key)s` brings in the item to remove. */
function readsAsPlanned(bytes: Buffer, { section, plan }: PlannedContract): boolean {
  const reading = readIni(decodeText(bytes), true);
  const edited = reading?.contracts.find(({ id }) => id === section.id);
  if (!edited || reading?.faults.length) return false;
  const { values, faults } = readOptions(edited);
  return faults.length === 0 && values.rules.map(formatRule).join("\n") === rulesAfter(plan).join("\n");
}

function rulesAfter({ revised, added }: Plan<PlacedRule>): string[] {
  return [...revised.flatMap(({ after }) => after ?? []), ...added].map(formatRule);
}

function differenceOf({ revised, added }: Plan<PlacedRule>): RuleChanges["difference"] {
  return [
    ...revised.map(({ before, after }) => ({
      before: formatRule(before),
      after: after && formatRule(after),
    })),
    ...added.map((rule) => ({ before: undefined, after: formatRule(rule) })),
  ].filter(({ before, after }) => before !== after);
}
