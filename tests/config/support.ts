import { loadConfiguration } from "../../src/config/load.js";
import { createProject } from "../support/project.js";

export function load(content: string | Buffer, file = ".importlinter") {
  return loadConfiguration(file, createProject({ [file]: content }).root);
}

/** A section's values, without their lines. */
export function valuesOf(section) {
  return Object.fromEntries(
    [...section.options].map(([key, { lines }]) => [key, lines.map(({ text }) => text)]),
  );
}

export function meaningOf({ session, contracts, groups, problems }) {
  const withIds = (sections) => sections.map((section) => ({ id: section.id, ...valuesOf(section) }));
  return { session: valuesOf(session), contracts: withIds(contracts), groups: withIds(groups), problems };
}

/** Each fault as "line: message", whether or not it stopped the reading. */
export function faultsOf(content: string, file?: string): string[] {
  let problems;
  try {
    ({ problems } = load(content, file));
  } catch (error) {
    if (error.name !== "UserError") throw error;
    ({ problems } = error);
  }
  return problems.map(({ line, message }) => `${line}: ${message}`);
}
