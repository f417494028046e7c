import type { ContractClass } from "./kit/contract.js";
import { Acyclic } from "./acyclic.js";
import { AcyclicSiblings } from "./acyclic-siblings.js";
import { Conventions } from "./conventions.js";
import { Dependencies } from "./dependencies/dependencies.js";
import { Forbidden } from "./forbidden/forbidden.js";
import { Independence } from "./independence.js";
import { Interface } from "./interface/interface.js";
import { Layers } from "./layers/layers.js";
import { Packages } from "./packages/packages.js";
import { Protected } from "./protected.js";

export const BUILT_IN_CONTRACTS: ReadonlyMap<string, ContractClass> = new Map<string, ContractClass>([
  ["acyclic", Acyclic],
  ["acyclic_siblings", AcyclicSiblings],
  ["conventions", Conventions],
  ["dependencies", Dependencies],
  ["forbidden", Forbidden],
  ["independence", Independence],
  ["interface", Interface],
  ["layers", Layers],
  ["packages", Packages],
  ["protected", Protected],
]);
