import { distance } from "fastest-levenshtein";
import type { Diagnostic } from "./diagnostic.js";

export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}

/** The first `max` items, and then "and 3 more" if there are others. */
export function withRestCounted(items: readonly string[], max: number): readonly string[] {
  return items.length > max ? [...items.slice(0, max), `and ${items.length - max} more`] : items;
}

/** Lists items as in "a, b and 3 more". */
export function listSome(items: readonly string[], max: number): string {
  return items.slice(0, max).join(", ") + (items.length > max ? ` and ${items.length - max} more` : "");
}

/** The candidate of which a word is most likely a typo, if any is close enough. */
export function closestTo(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.max(1, Math.min(3, Math.floor(word.length / 4))) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= bestDistance) continue;
    const typos = countTypos(typed, candidate.toLowerCase());
    if (typos < bestDistance) [best, bestDistance] = [candidate, typos];
  }
  return best;
}

/** A sentence to append to a message. It is empty if no candidate is close. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const closest = closestTo(word, candidates);
  return closest === undefined ? "" : ` Did you mean '${closest}'?`;
}

/** Ends a diagnostic about a word with what was probably meant, as a sentence and as data, or else with `otherwise`. */
export function withSuggestion<const D extends Diagnostic>(
  diagnostic: D,
  word: string,
  candidates: Iterable<string>,
  otherwise = "",
): D & Diagnostic {
  const text = closestTo(word, candidates);
  return {
    item: word,
    ...diagnostic,
    message: diagnostic.message + (text === undefined ? otherwise : ` Did you mean '${text}'?`),
    suggestion: text === undefined ? undefined : { replaces: word, text },
  };
}

/** Edit distance, except that two swapped letters count as one typo. */
function countTypos(a: string, b: string): number {
  const edits = distance(a, b);
  const letters = (text: string): string => text.split("").sort().join("");
  return edits === 2 && letters(a) === letters(b) ? 1 : edits;
}
