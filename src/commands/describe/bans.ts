import { areApart, type Forbidden } from "../../contracts/forbidden/forbidden.js";
import type { Protected } from "../../contracts/protected.js";
import type { ContractContext } from "../../contracts/kit/contract.js";
import type { Unit } from "../../select/project.js";
import { isNegated } from "../../select/expression.js";
import { modulesOf } from "../../select/units.js";
import { code, codes, someCodes } from "../../formats/markdown.js";
import {
  type Describer,
  isInside,
  listOf,
  namesOf,
  overlaps,
  spellAll,
  unitsReaching,
  who,
  withoutUnits,
} from "./describer.js";

const EXACTLY = "Only these very modules are meant, and not what is inside them.";

type ForbiddenContext = ContractContext<Forbidden["options"]>;

export const forbidden: Describer<Forbidden["options"]> = {
  summarise(contract) {
    const { options, project } = contract;
    const { source_modules, forbidden_modules, forbidden_names, as_packages } = options;
    const sources = listOf(project, source_modules, "and");
    const to = [
      ...spellAll(project, forbidden_modules),
      ...(forbidden_names.length > 0 ? [`(${forbidden_names.join(", ")})`] : []),
    ];
    const sentences = [
      ...moduleBan(sources, contract),
      ...specifierBan(sources, contract),
      ...(as_packages ? [] : [EXACTLY]),
    ];
    return {
      blocks: [sentences.join(" ")],
      arrows:
        forbidden_modules.length > 0
          ? [{ from: spellAll(project, source_modules), kind: "may not import", to }]
          : [],
    };
  },

  dutiesOf(subject, contract, graph) {
    const { options, project } = contract;
    const asPackages = options.as_packages;
    const sources = project.selectUnits(options.source_modules, { asPackages });
    const targets = project.selectUnits(options.forbidden_modules, { asPackages });
    const holders = sources.filter((unit) => overlaps(unit, subject));
    const isTarget = targets.some((unit) => overlaps(unit, subject));
    const mayInherit = holders.length === 0 && !isTarget && !options.allow_indirect_imports;
    const users = mayInherit ? unitsReaching(subject, sources, graph()) : [];
    return {
      own: [
        ...holders.flatMap((unit) => [
          ...moduleBan(
            who(subject, unit),
            contract,
            targets.filter((target) => !areApart(unit, target)),
          ),
          ...specifierBan(who(subject, unit), contract),
        ]),
        ...(users.length > 0
          ? moduleBan(`It is used by ${someCodes(namesOf(users), "and")}, so it`, contract)
          : []),
      ],
      ofImporters: targets
        .filter((unit) => overlaps(unit, subject))
        .flatMap((unit) => {
          const barred = namesOf(sources.filter((source) => areApart(source, unit)));
          const what =
            options.forbidden_names.length > 0
              ? `give ${codes(options.forbidden_names, "or")} to`
              : "be imported by";
          return barred.length > 0 ? `${who(subject, unit)} may not ${what} ${someCodes(barred, "or")}.` : [];
        }),
    };
  },
};

export const protection: Describer<Protected["options"]> = {
  summarise({ options: { protected_modules, allowed_importers, as_packages }, project }) {
    const rule = `Only ${listOf(project, allowed_importers, "and")} may import ${listOf(project, protected_modules, "and")} directly.`;
    return {
      blocks: [as_packages ? rule : `${rule} ${EXACTLY}`],
      arrows: [
        {
          from: spellAll(project, allowed_importers),
          kind: "alone may import",
          to: spellAll(project, protected_modules),
        },
      ],
    };
  },

  dutiesOf(subject, { options: { protected_modules, allowed_importers, as_packages: asPackages }, project }) {
    const holders = project
      .selectUnits(protected_modules, { asPackages })
      .filter((unit) => overlaps(unit, subject));
    const importers = listOf(project, allowed_importers, "and");
    const around = holders.filter((unit) => isInside(subject, unit.modules));
    const lines = withoutUnits(project, protected_modules, around);
    const isAllowed = isInside(subject, modulesOf(project.selectUnits(allowed_importers, { asPackages })));
    const rule = isAllowed
      ? `It is among those that may import ${listOf(project, lines, "and")}.`
      : `It may not import ${listOf(project, lines, "or")} directly: only ${importers} may.`;
    return {
      own: lines.every(isNegated) ? [] : [rule],
      ofImporters: holders.map(
        (unit) => `From outside ${code(unit.name)}, only ${importers} may import it directly.`,
      ),
    };
  },
};

function moduleBan(
  subject: string,
  { options, project }: ForbiddenContext,
  exempt: readonly Unit[] = [],
): string[] {
  const lines = withoutUnits(project, options.forbidden_modules, exempt);
  if (lines.every(isNegated)) return [];
  const how = options.allow_indirect_imports ? " directly" : ", even indirectly";
  return [`${subject} may not import ${namesTaken(options)}${listOf(project, lines, "or")}${how}.`];
}

function specifierBan(subject: string, { options }: ForbiddenContext): string[] {
  if (options.forbidden_specifiers.length === 0) return [];
  return [
    `${subject} may not import ${namesTaken(options)}anything written as ${codes(options.forbidden_specifiers, "or")}.`,
  ];
}

function namesTaken({ forbidden_names }: Forbidden["options"]): string {
  return forbidden_names.length > 0 ? `${codes(forbidden_names, "or")} from ` : "";
}
