import { distance } from "fastest-levenshtein";
import type { Diagnostic } from "./diagnostic.js";

export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}

/** The candidate that a word is most likely a slip for, if any is near enough. */
export function closestTo(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.max(1, Math.min(3, Math.floor(word.length / 4))) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= bestDistance) continue;
    const slips = countSlips(typed, candidate.toLowerCase());
    if (slips < bestDistance) [best, bestDistance] = [candidate, slips];
  }
  return best;
}

/** A sentence to append to a message, or nothing. */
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

/** Edit distance, except that two swapped letters are one slip. */
function countSlips(a: string, b: string): number {
  const edits = distance(a, b);
  const letters = (text: string): string => text.split("").sort().join("");
  return edits === 2 && letters(a) === letters(b) ? 1 : edits;
}
