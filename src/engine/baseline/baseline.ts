import { entry } from "../../base/collections.js";
import type { BaselineEntry } from "./baseline-entry.js";

type Identity = Pick<BaselineEntry, "contract" | "key">;

/** The accepted violations, each once. Of two entries with one key the first counts, unless only the second is of format 2. */
export class Baseline {
  readonly #byContract = new Map<string, Map<string, BaselineEntry>>();

  constructor(entries: Iterable<BaselineEntry>) {
    for (const each of entries) {
      const keys = entry(this.#byContract, each.contract, () => new Map<string, BaselineEntry>());
      const known = keys.get(each.key);
      if (!known || (known.target === undefined && each.target !== undefined)) keys.set(each.key, each);
    }
  }

  get entries(): BaselineEntry[] {
    return [...this.#byContract.values()].flatMap((keys) => [...keys.values()]);
  }

  entriesOf(contract: string): BaselineEntry[] {
    return [...(this.#byContract.get(contract)?.values() ?? [])];
  }

  get({ contract, key }: Identity): BaselineEntry | undefined {
    return this.#byContract.get(contract)?.get(key);
  }

  has({ contract, key }: Identity): boolean {
    return this.#byContract.get(contract)?.has(key) ?? false;
  }
}
