// Rules as tests. Whatever is exported here keeps working in every later release.
export { project } from "./hosts/testing/project.js";
export { checkContract } from "./hosts/testing/check-contract.js";
