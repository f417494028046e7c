// This folder has a file or folder for each type of contract, with its options, its check and its description in
// words. `kit/` has what they share. This file lists the types under the names that a configuration gives them.
export { Acyclic as acyclic } from "./acyclic.js";
export { AcyclicSiblings as acyclic_siblings } from "./acyclic-siblings.js";
export { Conventions as conventions } from "./conventions.js";
export { Dependencies as dependencies } from "./dependencies/dependencies.js";
export { Forbidden as forbidden } from "./forbidden/forbidden.js";
export { Independence as independence } from "./independence.js";
export { Interface as interface } from "./interface/interface.js";
export { Layers as layers } from "./layers/layers.js";
export { Packages as packages } from "./packages/packages.js";
export { Protected as protected } from "./protected.js";
export { Reachable as reachable } from "./reachable.js";
export { Required as required } from "./required.js";
