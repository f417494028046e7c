import { readSection } from "../config/sections.js";
import { once } from "../graph/collections.js";
import { fields } from "../model/fields/fields.js";
import type { Project } from "../model/project.js";
import type { Scan } from "../model/scan.js";
import { modulesOf } from "../model/units.js";
import { type SortedFaults, sortFaults } from "./faults.js";
import type { Setup } from "./setup.js";

const GROUP_OPTIONS = {
  modules: fields.list(fields.moduleExpression({ mustExist: true, projectOnly: true }), { default: [] }),
};

/** Reads the group sections into `groups`, which the project's selector already looks at. */
export function readGroups(
  { configuration, settings }: Setup,
  scan: Scan,
  project: Project,
  groups: Map<string, () => readonly string[]>,
): SortedFaults {
  const faults = (configuration?.groups ?? []).flatMap((section) => {
    const { values, faults } = readSection(section, GROUP_OPTIONS, { project });
    const members = once(() => {
      const inside = modulesOf(project.selectUnits(values.modules));
      return [...new Set(scan.files.values())].filter((module) => inside.has(module));
    });
    groups.set(section.id, members);
    return faults;
  });
  return sortFaults(faults, configuration?.file, settings.unmatched_modules_alerting);
}
