import { groupBy } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { relativeName } from "../../base/native-paths.js";
import { didYouMean, withSuggestion } from "../../base/wording.js";
import type { Fields } from "../../config/fields/field.js";
import { contractIdsAt } from "../../config/include.js";
import type { RawSection } from "../../config/raw-configuration.js";
import { placeOfOption, readSection } from "../../config/sections.js";
import { COMMON_OPTIONS, type CommonOptions } from "../../config/settings.js";
import type { Project } from "../../select/project.js";
import { hasUnmatchedLine, splitBySeverity } from "../faults.js";
import { type ContractType, loadContractTypes, type TypesByName } from "../plugins/contract-types.js";
import { requireConfiguration, type Setup } from "../setup.js";

/** A contract section whose options have been given their types. */
export interface PreparedContract extends ContractType {
  readonly id: string;
  readonly section: RawSection;
  readonly common: CommonOptions;
  /** As the class's `fields` declare them. */
  readonly options: Readonly<Record<string, unknown>>;
  readonly warnings: readonly Diagnostic[];
  readonly hasUnmatchedLine: boolean;
}

export interface PreparedContracts {
  /** The contracts whose options are valid enough for them to run. */
  readonly contracts: readonly PreparedContract[];
  readonly problems: readonly Diagnostic[];
}

const HOW_TO_ADD_A_CONTRACT = {
  ini: "an [importlinter:contract:ID] section",
  toml: "a [[tool.importlinter.contracts]] table",
  json: 'a list under "contracts"',
};

/** Reads the contracts with these ids, or all. Without a project, only the form of options is checked. */
export async function prepareContracts(
  setup: Setup,
  projectOf: ((section: RawSection) => Project) | undefined,
  wanted: readonly string[] = [],
  { builtInOnly = false } = {},
): Promise<PreparedContracts> {
  const configuration = requireConfiguration(setup);
  const { contracts: sections, file, format, session } = configuration;
  const ids = wanted.flatMap((name) =>
    contractIdsAt(configuration, name, relativeName(setup.root, setup.cwd)),
  );
  const { typesFor, problems: typeProblems } = await loadContractTypes(setup, { builtInOnly });
  const problems = [...typeProblems];
  const known = sections.map(({ id }) => id);
  if (sections.length === 0 && !configuration.problems.some(({ code }) => code === "missing-file")) {
    const message = `There are no contracts. Add ${HOW_TO_ADD_A_CONTRACT[format]}, or run 'import-linter init --force'.`;
    problems.push({ code: "no-contracts", message, file, line: session.line });
  }
  for (const id of ids.filter((each) => !known.includes(each))) {
    problems.push({
      code: "unknown-contract",
      message: `There is no contract with the id '${id}'.${didYouMean(id, known) || ` The ids are ${known.join(", ")}.`}`,
      file,
    });
  }

  const contracts = sections.flatMap((section) => {
    const isWanted = ids.length === 0 || ids.includes(section.id);
    const one = prepareContract(
      setup,
      section,
      typesFor(section),
      isWanted ? projectOf?.(section) : undefined,
    );
    for (const problem of one.problems) problems.push(problem);
    return isWanted ? one.contracts : [];
  });
  return { contracts: withDistinctNames(contracts, sections), problems };
}

/** Contracts of several included files may have the same name. Each then gets its file's prefix, to tell them apart. */
function withDistinctNames(
  contracts: readonly PreparedContract[],
  sections: readonly RawSection[],
): PreparedContract[] {
  const nameOf = ({ options }: RawSection): string | undefined => options.get("name")?.lines[0]?.text;
  const byName = groupBy(sections, nameOf);
  return contracts.map((contract) => {
    const { section, common } = contract;
    const isShared =
      section.inclusion &&
      byName.get(nameOf(section))?.some(({ inclusion }) => inclusion !== section.inclusion);
    return isShared
      ? { ...contract, common: { ...common, name: `${section.inclusion.prefix} ${common.name}` } }
      : contract;
  });
}

export function prepareContract(
  { configuration, settings }: Pick<Setup, "configuration" | "settings">,
  section: RawSection,
  types: TypesByName,
  project: Project | undefined,
): PreparedContracts {
  const { contract, faults, common } = readContract(section, types, project);
  const alerting = common.unmatched_modules_alerting ?? settings.unmatched_modules_alerting;
  const { problems, warnings } = splitBySeverity(faults, configuration?.file, alerting);
  return {
    contracts: contract ? [{ ...contract, warnings, hasUnmatchedLine: hasUnmatchedLine(faults) }] : [],
    problems: problems.map((problem) => ({ ...problem, contract: { id: section.id, name: common.name } })),
  };
}

/** A class's own field wins over a common option. */
function commonBeside(ownFields: Fields): Fields {
  const own = Object.keys(ownFields)
    .map((key) => key.toLowerCase())
    .filter((key) => key !== "name" && key !== "type");
  return Object.fromEntries(Object.entries(COMMON_OPTIONS).filter(([key]) => !own.includes(key)));
}

function readContract(
  section: RawSection,
  types: TypesByName,
  project: Project | undefined,
): {
  contract?: Omit<PreparedContract, "warnings" | "hasUnmatchedLine">;
  common: CommonOptions;
  faults: Diagnostic[];
} {
  const typeName = readSection(section, { type: COMMON_OPTIONS.type }, { otherKeys: "any" }).values.type as
    string | undefined;
  const bareName = typeName?.replace(/\s+[#;].*/, "");
  const name = [...types.keys()].find((each) => each === bareName || each === bareName?.toLowerCase());
  const type = name === undefined ? undefined : types.get(name);
  const ownFields = type?.contractClass.fields ?? {};
  const { values, faults, misspelt } = readSection(
    section,
    { ...ownFields, ...commonBeside(ownFields) },
    {
      project,
      otherKeys: type ? [] : "any",
    },
  );
  // A common option that the class declares too still has its effect, if the text is a value of it.
  const shared = readSection(section, COMMON_OPTIONS, { otherKeys: "any" }).values;
  const common: CommonOptions = {
    ...shared,
    type: name ?? "",
    severity: "severity" in commonBeside(ownFields) ? shared.severity : "error",
    imports: "imports" in commonBeside(ownFields) ? shared.imports : undefined,
  };
  if (bareName !== undefined && name === undefined) {
    const unknown = withSuggestion(
      {
        code: "unknown-type",
        message: `Unknown type '${bareName}'.`,
        severity: "error",
        ...placeOfOption(section, "type"),
      },
      bareName,
      types.keys(),
      ` The types are ${[...types.keys()].join(", ")}; contract_types adds your own.`,
    );
    return { common, faults: [...faults, unknown] };
  }
  const options = Object.fromEntries(Object.entries(values).filter(([key]) => key in ownFields));
  // A built-in contract can find further faults, so it runs despite errors as long as none of its lists is missing.
  const hasLists = Object.entries(ownFields).every(
    ([key, field]) =>
      !(field.required && options[key] === undefined) &&
      !(misspelt.has(key) && typeof field.default === "object"),
  );
  const canRun =
    !faults.some(({ severity }) => severity === "error") || (type?.file === undefined && hasLists);
  return {
    common,
    faults: [...faults],
    ...(type && canRun && { contract: { ...type, id: section.id, section, common, options } }),
  };
}
