import type { Diagnostic } from "../../base/diagnostic.js";
import { PROSE_OPTION } from "../reading.js";
import { type IniEntry, readEntry } from "./syntax.js";

const ANY_KEY = /^[a-z_]+\s*=(?!>)/i;
// Prose and a custom contract's lists may hold 'a = b', so only the sure cases count there.
const KEY_OF_ANY_CONTRACT = /^(?:ignore_imports|broken_contract_guidance|unmatched_\w+_alerting)\s*=/i;

/** A key that is indented by accident would be swallowed by the value above it. */
export function splitAtIndentedKeys(entry: IniEntry, isCustom: boolean, faults: Diagnostic[]): IniEntry[] {
  let open: IniEntry = { ...entry, lines: entry.lines.slice(0, 1) };
  const entries = [open];
  for (const line of entry.lines.slice(1)) {
    const pattern = isCustom || open.key === PROSE_OPTION ? KEY_OF_ANY_CONTRACT : ANY_KEY;
    const swallowed = pattern.test(line.text) && open.key !== "contract_types" ? readEntry(line) : undefined;
    if (swallowed) {
      const message = `'${swallowed.key}' is indented, so it would be part of '${open.key}'. Line it up with the other options.`;
      faults.push({ line: line.line, message });
      entries.push((open = swallowed));
    } else open.lines.push(line);
  }
  return entries;
}
