import type { ModulePair } from "../../graph/types.js";
import { chainKey } from "../check/findings.js";
import { pairIn } from "./key-names.js";

/**
 * An accepted violation. It has no line, so that it outlives edits. `contract` and `key` identify it, and the
 * other fields say what it is about. An entry of format 1 has only `file` of those.
 */
export interface BaselineEntry {
  /** The contract's id. */
  readonly contract: string;
  readonly key: string;
  readonly importer?: string | undefined;
  readonly imported?: string | undefined;
  /** What the import leads to. If it is set, the baseline also has the last imports of this chain. */
  readonly target?: string | undefined;
  /** The package that the manifest `file` does not declare. */
  readonly package?: string | undefined;
  /** Tells which entries a check of some paths speaks for. */
  readonly file?: string | undefined;
  /** It is no violation of its own, but the end of an accepted chain. */
  readonly isLastImport?: boolean;
}

export function chainEntry(
  contract: string,
  first: ModulePair,
  target: string,
  file?: string,
): BaselineEntry {
  return {
    contract,
    key: chainKey(first, target),
    importer: first.importer,
    imported: first.imported,
    target,
    file,
  };
}

export function lastImportEntry(
  contract: string,
  last: ModulePair,
  target: string,
  file?: string,
): BaselineEntry {
  const entry = chainEntry(contract, last, target, file);
  return { ...entry, key: `${entry.key}: last import`, isLastImport: true };
}

/** The entry as format 1 has it. */
export function withKeyOnly({ contract, key, file }: BaselineEntry): BaselineEntry {
  return { contract, key, file };
}

/** The import that an entry is about. It is read from the key only if the entry does not state it. */
export function importOf(entry: BaselineEntry): (ModulePair & { target: string }) | undefined {
  const { key, importer, imported, target } = entry;
  if (importer === undefined || imported === undefined) return pairIn(key);
  return { importer, imported, target: target ?? imported };
}

/** The importer, the imported module and the target, if the entry is about an import. */
export function modulesIn(entry: BaselineEntry): string[] {
  const found = importOf(entry);
  return found ? [found.importer, found.imported, found.target] : [];
}

/** Counts the entries that stand for a violation, which last imports do not. */
export function countDebts(entries: Iterable<BaselineEntry>): number {
  return [...entries].filter(({ isLastImport }) => !isLastImport).length;
}

/** A last import that comes or goes along with a chain to the same target is not worth a line of its own. */
export function withoutAccompanyingLastImports(entries: readonly BaselineEntry[]): BaselineEntry[] {
  const idOf = ({ contract, target = "" }: BaselineEntry): string => `${contract}\0${target}`;
  const chains = new Set(entries.filter(({ isLastImport }) => !isLastImport).map(idOf));
  return entries.filter((entry) => !entry.isLastImport || !chains.has(idOf(entry)));
}
