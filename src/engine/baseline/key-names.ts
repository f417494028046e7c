// A key is free text. A move changes only the names of modules, files and folders in it, which this file finds.

/** A key taken apart: a text before each name, and one after the last. */
export interface SplitKey {
  readonly texts: readonly string[];
  readonly names: readonly string[];
}

const PAIR = /^(.+?) -> ((?:(?! \(|: ).| \([^()"]*\)(?!$|: ))+)(?:$|(?=: )| \((.+?)\)(?=$|: ))/;
const BEFORE_NAME = /[\s("'`[,:=<{]/;
const AFTER_NAME = /[\s)"'`\],:;.>}/]/;
const NEVER_IN_A_NAME = / -> |: | \(|\n/;
/** The space in a name such as `orders (old)/list`. The brackets of a target end the key, or a colon follows. */
const BEFORE_OWN_BRACKETS = / (?=\([^()"]*\)(?!$|: ))/g;
const MAX_NAME_LENGTH = 400;
/** What stands before the specifier in the key of an import that is banned for how it is written. */
export const BEFORE_SPECIFIER = ' (as "';

/** The parts of a key of the usual form, `importer -> imported (target)`. */
export function pairIn(key: string): { importer: string; imported: string; target: string } | undefined {
  const [, importer, imported, target] = PAIR.exec(key) ?? [];
  if (importer === undefined || imported === undefined) return undefined;
  return { importer, imported, target: target ?? imported };
}

/** A key leaves out a target that is the imported module itself, which a move can change. */
export function withTarget(key: string): string {
  return key.replace(PAIR, (pair, _, imported: string, target?: string) =>
    target === undefined ? `${pair} (${imported})` : pair,
  );
}

/** Finds the names in a key of today's project, the longest that exists at each place. */
export function splitKey(key: string, isName: (text: string) => boolean): SplitKey {
  const texts: string[] = [];
  const names: string[] = [];
  let done = 0;
  const endOfName = (start: number): number | undefined => {
    if (names.length === 2 && key.endsWith(BEFORE_SPECIFIER, start)) return key.indexOf('")', start);
    if (start > 0 && !BEFORE_NAME.test(key.charAt(start - 1))) return undefined;
    for (let end = Math.min(key.length, start + MAX_NAME_LENGTH); end > start; end--) {
      if ((end === key.length || AFTER_NAME.test(key.charAt(end))) && isName(key.slice(start, end)))
        return end;
    }
    return undefined;
  };
  for (let start = 0; start < key.length; start++) {
    const end = endOfName(start) ?? -1;
    if (end <= start) continue;
    texts.push(key.slice(done, start));
    names.push(key.slice(start, end));
    start = done = end;
  }
  return { texts: [...texts, key.slice(done)], names };
}

/**
 * The names that an old key has between the same texts. They may no longer exist, so only their places identify them.
 */
export function namesBetween(texts: readonly string[], key: string): string[] | undefined {
  const [first = "", ...others] = texts;
  const last = others.at(-1);
  if (last === undefined || !key.startsWith(first) || !key.endsWith(last)) return undefined;
  const names: string[] = [];
  const masked = key.replace(BEFORE_OWN_BRACKETS, "_");
  let start = first.length;
  for (const [index, text] of others.entries()) {
    const next = masked.includes(text, start + 1) ? masked : key;
    const end = index === others.length - 1 ? key.length - text.length : next.indexOf(text, start + 1);
    if (end <= start || NEVER_IN_A_NAME.test(masked.slice(start, end))) return undefined;
    names.push(key.slice(start, end));
    start = end + text.length;
  }
  return names;
}
