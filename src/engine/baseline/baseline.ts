import { entry } from "../../base/collections.js";
import type { BaselineEntry } from "./baseline-file.js";

/** The accepted violations, each once. */
export class Baseline {
  readonly #byContract = new Map<string, Map<string, BaselineEntry>>();

  constructor(entries: Iterable<BaselineEntry>) {
    for (const each of entries) {
      const keys = entry(this.#byContract, each.contract, () => new Map<string, BaselineEntry>());
      if (!keys.has(each.key)) keys.set(each.key, each);
    }
  }

  get entries(): BaselineEntry[] {
    return [...this.#byContract.values()].flatMap((keys) => [...keys.values()]);
  }

  entriesOf(contract: string): BaselineEntry[] {
    return [...(this.#byContract.get(contract)?.values() ?? [])];
  }

  get({ contract, key }: BaselineEntry): BaselineEntry | undefined {
    return this.#byContract.get(contract)?.get(key);
  }

  has({ contract, key }: BaselineEntry): boolean {
    return this.#byContract.get(contract)?.has(key) ?? false;
  }
}
