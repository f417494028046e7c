import path from "node:path";
import { type Diagnostic, UserError } from "../../base/diagnostic.js";
import { fields } from "../../config/fields/fields.js";
import { idPrefixesOf, type RawSection } from "../../config/raw-configuration.js";
import { placeOfOption } from "../../config/sections.js";
import { readSettings } from "../../config/settings.js";
import * as builtIn from "../../contracts/built-in.js";
import { Contract, type ContractClass } from "../../contracts/kit/contract.js";
import { cachedContractCode } from "../../scan/cache/contract-code.js";
import type { Setup } from "../setup.js";
import type { ClassLoader } from "./load-contract-class.js";

export interface ContractType {
  readonly contractClass: ContractClass;
  /** Where a custom class comes from, absolute. */
  readonly file?: string;
}

/** A type whose class could not be loaded is known, but has no value. */
export type TypesByName = ReadonlyMap<string, ContractType | undefined>;

export interface ContractTypes {
  /** Those of the section's own file, and of the files that include it. */
  readonly typesFor: (section: RawSection) => TypesByName;
  readonly problems: readonly Diagnostic[];
}

export const BUILT_IN: TypesByName = new Map(
  Object.entries(builtIn).map(([name, contractClass]) => [name, { contractClass }]),
);

/** The built-in types, and those under `contract_types`. With `builtInOnly`, those are known but not loaded. */
export async function loadContractTypes(setup: Setup, { builtInOnly = false } = {}): Promise<ContractTypes> {
  const { configuration, root } = setup;
  const owners = configuration
    ? [{ prefix: "", folder: ".", session: configuration.session }, ...configuration.inclusions]
    : [];
  const lists = owners.flatMap((owner) => listsIn(owner.session).map((list) => ({ ...owner, ...list })));
  const problems: Diagnostic[] = [];
  if (lists.length === 0) return { typesFor: () => BUILT_IN, problems };

  const load = builtInOnly ? undefined : await classLoaderFor(setup);
  const custom = new Map(owners.map(({ prefix }) => [prefix, new Map<string, ContractType | undefined>()]));
  for (const { prefix, folder, section, entries } of lists) {
    const named = new Set<string>();
    const writtenIn = section.options.get("contract_types")?.source?.path;
    // A shared file brings its classes along, or names one that each of its users has.
    const folders = [...(writtenIn === undefined ? [] : [path.dirname(writtenIn)]), path.join(root, folder)];
    for (const entry of entries) {
      const [, name, reference] = /^([^\s:=]+)\s*[:=]\s*(\S.*)$/.exec(entry) ?? [];
      try {
        if (!name || !reference)
          throw new UserError({
            code: "invalid-value",
            message: `'${entry}' needs the form 'name: ./file.ts#ClassName'.`,
          });
        if (named.has(name))
          throw new UserError({
            code: "invalid-value",
            message: `The type '${name}' is listed twice. Rename one.`,
          });
        named.add(name);
        custom.get(prefix)?.set(name, undefined);
        custom.get(prefix)?.set(name, await load?.(reference, folders));
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        problems.push({
          code: error.problems[0]?.code,
          suggestion: error.problems[0]?.suggestion,
          message: `contract_types: ${error.message}`,
          ...placeOfOption(section, "contract_types", entry),
        });
      }
    }
  }
  const typesFor = (section: RawSection): TypesByName =>
    new Map([
      ...BUILT_IN,
      ...idPrefixesOf(section)
        .toReversed()
        .flatMap((prefix) => [...(custom.get(prefix) ?? [])]),
    ]);
  return { typesFor, problems };
}

async function classLoaderFor({
  root,
  files,
  dependOn,
  library,
  scanOptions: { cacheDir },
}: Setup): Promise<ClassLoader> {
  const { createClassLoader } = await import("./load-contract-class.js");
  return createClassLoader({
    root,
    library: (await library?.()) ?? { Contract, fields },
    cache: cacheDir === undefined ? undefined : cachedContractCode.bind(undefined, cacheDir),
    watched: dependOn && { dependOn, files },
  });
}

/** A file's types add to those of the files that it extends, which come first. */
function listsIn(session: RawSection): { section: RawSection; entries: readonly string[] }[] {
  const own = session.options.get("contract_types");
  return (own ? [own, ...(own.overrides ?? [])].reverse() : [])
    .map((option) => ({ ...session, options: new Map([["contract_types", option]]) }))
    .map((section) => ({ section, entries: readSettings(section).settings.contract_types }))
    .filter(({ entries }) => entries.length > 0);
}
