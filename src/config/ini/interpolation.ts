import type { Diagnostic } from "../../base/diagnostic.js";
import type { RawLine, RawOption } from "../raw-configuration.js";
import { withSuggestion } from "../../base/wording.js";

const REFERENCE = /%%|%\(([^()]+)\)s/g;
const MAX_DEPTH = 10;
/** References can multiply each other, so the work for one file is bounded. */
const MAX_EXPANDED_CHARACTERS = 5_000_000;

type Options = ReadonlyMap<string, RawOption>;

export function variablesIn(text: string): Set<string> {
  return new Set(Array.from(text.matchAll(REFERENCE), ([, name = ""]) => name.trim().toLowerCase()));
}

/** Returns a function that expands `%(key)s` and `%%` in a section. Any other `%` stands for itself. */
export function createInterpolator(faults: Diagnostic[]): (options: Options) => Options {
  let budget = MAX_EXPANDED_CHARACTERS;

  return (options) => {
    const referenced = new Set<string>();

    function expand(text: string, trail: readonly string[], complain: (fault: Diagnostic) => void): string {
      return text.replace(REFERENCE, (whole, name: string | undefined) => {
        if (name === undefined) return "%";
        const key = name.trim().toLowerCase();
        const option = options.get(key);
        if (!option) {
          const message = `'${whole}' names no option of this section or of [DEFAULT].`;
          complain(withSuggestion({ message }, key, options.keys(), " For a plain '%', write '%%'."));
        } else if (trail.includes(key) || trail.length > MAX_DEPTH) {
          complain({
            message: `'${whole}' refers to itself, or through more than ${MAX_DEPTH} other options.`,
          });
          budget -= whole.length * 100;
        } else if (budget < 0) {
          complain({ message: `'${whole}' expands to more than 5 MB of text. Write the values out.` });
        } else {
          referenced.add(key);
          const value = option.lines.map(({ text }) => bareValue(text)).join("\n");
          budget -= value.length + whole.length;
          return expand(value, [...trail, key], complain);
        }
        return whole;
      });
    }

    function expandOption(key: string, option: RawOption): RawOption {
      if (!option.lines.some(({ text }) => text.includes("%"))) return option;
      const lines = option.lines.flatMap(({ text, line }): RawLine[] => {
        let complaint: Diagnostic | undefined;
        const expanded = expand(text, [key], (fault) => (complaint ??= fault));
        // A `[DEFAULT]` need not make sense in every section. If a section uses it, the field reports the error.
        if (complaint !== undefined && !option.inherited)
          faults.push({ ...complaint, code: "bad-reference", line });
        return expanded.split("\n").map((part) => ({ text: part.trim(), line }));
      });
      return { ...option, lines, isList: option.isList || lines.length > option.lines.length };
    }

    const expanded = [...options].map(([key, option]) => [key, expandOption(key, option)] as const);
    return new Map(
      expanded.map(([key, option]) => [key, referenced.has(key) ? { ...option, isVariable: true } : option]),
    );
  };
}

/** Strips comments and quotes, which must not end up in the middle of the line that refers to the value. */
function bareValue(text: string): string {
  const quoted = /^(["'])([^"',#;]*)\1\s*(?:[#;].*)?$/s.exec(text)?.[2];
  return quoted ?? text.replace(/\s[#;].*/s, "").trimEnd();
}
