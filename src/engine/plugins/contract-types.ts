import { lineOf } from "../../config/sections.js";
import * as builtIn from "../../contracts/built-in.js";
import type { ContractClass } from "../../contracts/kit/contract.js";
import { type Diagnostic, UserError } from "../../base/diagnostic.js";
import { cachedContractCode } from "../../scan/cache/contract-code.js";
import type { Setup } from "../setup.js";

export interface ContractType {
  readonly contractClass: ContractClass;
  /** Where a custom class comes from, absolute. */
  readonly file?: string;
}

export interface ContractTypes {
  /** A type whose class could not be loaded is known, but has no value. */
  readonly types: ReadonlyMap<string, ContractType | undefined>;
  /** What the custom classes are made of, absolute. */
  readonly files: ReadonlySet<string>;
  readonly problems: readonly Diagnostic[];
}

/** The built-in types, and those under `contract_types`. */
export async function loadContractTypes({
  configuration,
  settings,
  root,
  scanOptions: { cacheDir },
}: Setup): Promise<ContractTypes> {
  const types = new Map<string, ContractType | undefined>();
  for (const [name, contractClass] of Object.entries(builtIn)) types.set(name, { contractClass });
  const problems: Diagnostic[] = [];
  if (!configuration || settings.contract_types.length === 0) return { types, files: new Set(), problems };

  const { createClassLoader } = await import("./load-contract-class.js");
  const { load, files } = createClassLoader({
    root,
    library: await import("../../hosts/library.js"),
    cache: cacheDir === undefined ? undefined : cachedContractCode.bind(undefined, cacheDir),
  });
  const named = new Set<string>();
  for (const entry of settings.contract_types) {
    const [, name, reference] = /^([^\s:=]+)\s*[:=]\s*(\S.*)$/.exec(entry) ?? [];
    try {
      if (!name || !reference) throw new UserError(`'${entry}' needs the form 'name: ./file.ts#ClassName'.`);
      if (named.has(name)) throw new UserError(`The type '${name}' is listed twice. Rename one.`);
      named.add(name);
      types.set(name, undefined);
      types.set(name, await load(reference));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      const line = lineOf(configuration.session, "contract_types", entry);
      problems.push({ message: `contract_types: ${error.message}`, file: configuration.file, line });
    }
  }
  return { types, files, problems };
}
