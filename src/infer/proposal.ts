// Inference proposes contracts that a project's imports already follow. `roots.ts` finds the project's own code,
// `tests.ts` sets the tests apart, and `codebase.ts` answers questions about the rest. `structure/` finds layers,
// kinds and domains in it, and `presets/` fits a named style instead. `thresholds.ts` has the numbers that they use.
import { UserError } from "../base/diagnostic.js";
import type { Choices } from "./choices.js";
import { noTestsContract } from "./contracts.js";
import { type Proposal, withDistinctIds } from "../draft/draft.js";
import { currentContracts } from "./presets/current.js";
import { applyStyle } from "./presets/roles.js";
import { STYLES } from "./presets/styles.js";
import { browserContract, crashingCyclesContract } from "./runtime-contracts.js";
import { inferContracts } from "./structure/infer.js";
import type { Codebase } from "./codebase.js";

export function propose(codebase: Codebase, choices: Choices): Proposal {
  const { contracts, notes } = proposeStructure(codebase, choices);
  const all = withDistinctIds([
    ...contracts,
    ...browserContract(codebase),
    ...crashingCyclesContract(codebase),
    ...noTestsContract(codebase),
  ]);
  if (all.length === 0)
    throw new UserError({
      code: "no-sources",
      message: "There are only tests and declarations here, so there is no architecture to state yet.",
    });
  const noOrder =
    "The imports show no structure to keep yet. State one with --order, or add contracts by hand.";
  return {
    contracts: all,
    notes: [
      ...notes,
      ...all.flatMap((each) => each.notes ?? []),
      ...(contracts.length === 0 ? [noOrder] : []),
    ],
  };
}

function proposeStructure(codebase: Codebase, choices: Choices): Proposal {
  const { preset } = choices;
  if (preset === undefined) return inferContracts(codebase, choices);
  if (preset === "current") return { contracts: currentContracts(codebase, choices), notes: [] };
  return applyStyle(STYLES[preset], codebase, choices);
}
