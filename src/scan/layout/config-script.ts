import { asObject, type JsonObject } from "./json.js";

/** Stands for a value that only running the script would give. As a key, it stands for a spread of such a value. */
export const COMPUTED = "...";

/** A word, a string or an operator, or all the tokens between two brackets. */
type Token = string | { readonly opener: string; readonly tokens: Token[] };

const TOKEN = new RegExp(
  [
    /\/\/.*|\/\*[^]*?(?:\*\/|$)/,
    /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\[^]|[^`\\])*`/,
    // A regular expression, where no value comes before the slash.
    /\/(?<=[=(,:[!&|?>]\s*\/)(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+\//,
    /[\w$]+(?:\.[\w$]+)*|\.\.\.|\S/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);
const PATH_FUNCTION = /(?:^|\.)(?:resolve|join|fileURLToPath|URL)$/;
const OWN_FOLDER = /^(?:__dirname|import\.meta\.(?:url|dirname)|process\.cwd)$/;
/** No setting of interest lies deeper. */
const MAX_DEPTH = 12;

/**
 * What a script such as `nuxt.config.ts` exports, as far as it is written out. It is never run, and loading
 * the compiler would take longer than the whole check. A path that is built from the script's own folder
 * comes out relative to that.
 */
export function readConfigScript(text: string): JsonObject {
  const top = tokensOf(text);
  const variables = new Map<string, unknown>();

  function valueOf(tokens: readonly Token[], depth: number): unknown {
    const [first, second, third] = tokens[0] === "new" ? tokens.slice(1) : tokens;
    const isCall = typeof second === "object" && second.opener === "(";
    if (first === undefined || depth > MAX_DEPTH || computesWithValue(isCall ? third : second))
      return COMPUTED;
    const valuesIn = (inner: readonly Token[]): unknown[] =>
      itemsOf(inner).map((item) => valueOf(item, depth + 1));
    if (typeof first === "object") {
      if (first.opener === "{")
        return Object.fromEntries(itemsOf(first.tokens).flatMap((item) => propertiesOf(item, depth + 1)));
      return first.opener === "[" ? valuesIn(first.tokens) : valueOf(first.tokens, depth + 1);
    }
    if (OWN_FOLDER.test(first)) return ".";
    if (!isCall) return literalOf(first) ?? variables.get(first) ?? COMPUTED;
    const values = valuesIn(second.tokens);
    if (/^define\w*Config$/.test(first)) return values[0];
    const isPath =
      PATH_FUNCTION.test(first) && values.every((it) => typeof it === "string" && it !== COMPUTED);
    return isPath ? values.join("/") : COMPUTED;
  }

  function propertiesOf(item: readonly Token[], depth: number): [string, unknown][] {
    const [key, colon] = item;
    if (key === "...") return Object.entries(objectOrComputed(valueOf(item.slice(1), depth)));
    if (typeof key !== "string") return [[COMPUTED, COMPUTED]];
    const literal = literalOf(key);
    return [
      [typeof literal === "string" ? literal : key, valueOf(colon === ":" ? item.slice(2) : item, depth)],
    ];
  }

  const valueAfter = (index: number): unknown => valueOf(top.slice(index + 1, index + 5), 0);
  let exported: unknown;
  top.forEach((token, index) => {
    const next = top[index + 1];
    if (token === "const" && typeof next === "string")
      variables.set(next, valueAfter(top.indexOf("=", index)));
    if ((token === "export" && next === "default") || (token === "module.exports" && next === "="))
      exported = valueAfter(index + 1);
  });
  return objectOrComputed(exported);
}

export function objectOrComputed(value: unknown): JsonObject {
  return value === COMPUTED ? { [COMPUTED]: COMPUTED } : asObject(value);
}

function tokensOf(text: string): Token[] {
  const top: Token[] = [];
  const open: Token[][] = [];
  for (const [token] of text.matchAll(TOKEN)) {
    const tokens = open.at(-1) ?? top;
    if (/^[([{]$/.test(token)) {
      const group = { opener: token, tokens: [] };
      tokens.push(group);
      open.push(group.tokens);
    } else if (/^[)\]}]$/.test(token)) open.pop();
    else if (!/^\/[/*]/.test(token)) tokens.push(token);
  }
  return top;
}

function itemsOf(tokens: readonly Token[]): Token[][] {
  const items: Token[][] = [[]];
  for (const token of tokens) {
    if (token === ",") items.push([]);
    else items.at(-1)?.push(token);
  }
  return items.filter((item) => item.length > 0);
}

/** Whether a token after a value computes with it. An operator does, and a word such as `as` does not. */
function computesWithValue(token: Token | undefined): boolean {
  return token !== undefined && (typeof token === "object" || !/^[\w$;,]/.test(token));
}

function literalOf(token: string): string | number | boolean | undefined {
  if (token === "true" || token === "false") return token === "true";
  if (/^\d+$/.test(token)) return Number(token);
  return /^(?:["']|`(?![^]*\$\{))/.test(token) ? token.slice(1, -1).replace(/\\(.)/g, "$1") : undefined;
}
