import { UserError } from "../../base/diagnostic.js";
import type { Choices, Preset } from "./choices.js";
import { noTestsContract } from "./contracts.js";
import { type Proposal, withDistinctIds } from "./draft.js";
import { currentContracts } from "./presets/current.js";
import { featureSliced } from "./presets/feature-sliced.js";
import { features } from "./presets/features.js";
import { hexagonal } from "./presets/hexagonal.js";
import { layered } from "./presets/layered.js";
import { modularMonolith } from "./presets/modular-monolith.js";
import { applyStyle, type Style } from "./presets/roles.js";
import { proposeFromGraph } from "./propose-from-graph.js";
import { unnameableModules } from "./stacks.js";
import type { Survey } from "./survey.js";

const STYLES: Record<Exclude<Preset, "current">, Style> = {
  layered,
  hexagonal,
  "modular-monolith": modularMonolith,
  "feature-sliced": featureSliced,
  features,
};

export function propose(survey: Survey, choices: Choices): Proposal {
  const { contracts, notes } = proposeStructure(survey, choices);
  const all = withDistinctIds([...contracts, ...noTestsContract(survey)]);
  if (all.length === 0)
    throw new UserError(
      "There are only tests and declarations here, so there is no architecture to state yet.",
    );
  const unnameable = unnameableModules(survey).map(
    (module) => `'${module}' has no rule: a configuration cannot spell its name. Rename it.`,
  );
  const noOrder =
    "The imports show no structure to keep yet. State one with --order, or add contracts by hand.";
  return { contracts: all, notes: [...notes, ...unnameable, ...(contracts.length === 0 ? [noOrder] : [])] };
}

function proposeStructure(survey: Survey, choices: Choices): Proposal {
  const { preset } = choices;
  if (preset === undefined) return proposeFromGraph(survey, choices);
  if (preset === "current") return { contracts: currentContracts(survey, choices), notes: [] };
  return applyStyle(STYLES[preset], survey, choices);
}
