// The imports that are expressions or types. Each function is called at a word of the code, and throws
// `BAIL_OUT` unless it is sure what import, if any, that word is part of.
import { endOfMatch, matchAt } from "../../../base/text-search.js";
import { COMPONENT_FILE_KEYS, importOfFolder, loaderNamed } from "../loaders.js";
import type { FoundImport } from "../script.js";
import {
  isCall,
  isTypeAt,
  isValueAt,
  namesImportedFromModule,
  namesImportedFromPromise,
} from "./call-context.js";
import { BAIL_OUT, type Lexer } from "./lexer.js";
import { endOfCall, endOfTypeArguments, firstArgument, importOf, ValueReader } from "./values.js";

/** The endings of the words at which the lexer must call `importsAtWord`. */
export const LOADER_WORDS =
  "[rR]equire(?:__|Actual|Mock)?|import(?:Actual|Mock)|FromModule|BuiltinModule|templateUrl|styleUrls?";

const QUALIFIER = /\.([\w$]+)(?:\.[\w$]+)*/y;
const PROMISE_METHOD = /\.\s*(?:then|catch|finally)\s*\(/y;
const TYPE_ARGUMENT = /<(?:\s*typeof\s+)?\s*(?:import\(\s*["'][^"'\\\n]+["']\s*\)|[\w$.]+)\s*>/y;
/** This pattern is tried at a dot, and looks at the text before it. */
const RECEIVER = /(?<=(?<![\w$.#\x80-\uffff])(((?:[\w$]+\??\.)*[\w$]+)\s*\??))/y;
/** The rest of a destructuring, as in `const { requireActual } = jest`, or too long a list to tell. */
const REST_OF_PATTERN = /[^(){}]{0,999}\}\s*(?:=(?!>)|:)|[^(){}]{1000}/y;
/** Matches a use of `createRequire` whose result is named `require` or loads nothing, so that no alias must be followed. */
const HARMLESS_CREATE_REQUIRE =
  /(?<=\b(?:const|let|var)\s+require\s*=\s*(?:[\w$]+\.)?)createRequire\(|createRequire\([\w$.]+\)\.resolve\(/y;

/** Reads the expression that starts with `import(` or `import.`. */
export function importsInExpression(lexer: Lexer, start: number): FoundImport[] {
  const { text, grammar } = lexer;
  const parenthesis = lexer.after(start + "import".length);
  if (text[parenthesis] === ".") return ofImportMeta(lexer, start);
  const literal = firstArgument(lexer, parenthesis);
  if (!literal) return [];
  const call = { start, end: endOfCall(lexer, literal, { mayHaveOptions: true }) };
  const previous = lexer.tokenBefore(start);
  const qualifier = matchAt(QUALIFIER, text, call.end);
  const isPromise = endOfMatch(PROMISE_METHOD, text, lexer.after(call.end)) >= 0;

  if (grammar !== "d.ts" && previous.text !== "typeof" && (isPromise || !qualifier)) {
    const isStatement = /^(?:[;{})]|else|)$/.test(previous.text) && !lexer.embedsExpression(previous.start);
    if (!isPromise && !isStatement && grammar !== "js" && !isValueAt(lexer, start)) throw BAIL_OUT;
    return importOf(lexer, "import", literal, call, namesImportedFromPromise(lexer, call), { dynamic: true });
  }
  const first = previous.text === "typeof" ? previous.start : start;
  if (grammar === "js" || isPromise || (grammar !== "d.ts" && !isTypeAt(lexer, first))) throw BAIL_OUT;
  if (text.slice(literal.end, call.end).includes("resolution-mode")) throw BAIL_OUT;
  let end = call.end + (qualifier?.[0].length ?? 0);
  if (text[end] === "<") end = endOfTypeArguments(text, end);
  else if (matchAt(/[.(<\\\x80-\uffff]|\?\./y, text, lexer.after(end))) throw BAIL_OUT;
  return importOf(lexer, "import", literal, { start: first, end }, [qualifier?.[1] ?? "*"], {
    typeOnly: true,
  });
}

function ofImportMeta(lexer: Lexer, start: number): FoundImport[] {
  const property = matchAt(/import\.meta\b(?:\??\.([\w$]+))?/y, lexer.text, start);
  if (!property) throw BAIL_OUT;
  const [written, name] = property;
  const end = start + written.length;
  if (name === "url") return ofUrl(lexer, start, end);
  // Inside a cast or parentheses, it is not known which member is used.
  if (name === undefined && !matchAt(/[,;]|(?:\s+as\s+\w+)?\)(?:\??\.env\b|;)/y, lexer.text, end))
    throw BAIL_OUT;
  // The lexer stops at `require` by itself.
  const loader = `import.meta.${name ?? ""}`;
  return name !== "require" && loaderNamed(loader) ? ofLoader(lexer, loader, start, end) : [];
}

/** Reads the import, starting at the second argument of `new URL("./worker.ts", import.meta.url)`. */
function ofUrl(lexer: Lexer, start: number, end: number): FoundImport[] {
  const parenthesis = lexer.open.at(-1) ?? -1;
  if (lexer.text[parenthesis] !== "(") return [];
  const callee = lexer.tokenBefore(parenthesis);
  if (callee.text !== "URL") {
    const isGrouped = lexer.before(start) === parenthesis + 1 && !isCall(lexer, parenthesis);
    if (isGrouped || /^[)>!]$/.test(callee.text)) throw BAIL_OUT;
    return [];
  }
  const keyword = lexer.tokenBefore(callee.start);
  const literal = keyword.text === "new" ? firstArgument(lexer, parenthesis) : undefined;
  if (!literal) return [];
  if (lexer.after(lexer.after(literal.end) + 1) !== start) throw BAIL_OUT;
  return importOf(lexer, "url", literal, { start: keyword.start, end: endOfCall(lexer, { start, end }) }, []);
}

/** Reads the import that a name or a member is part of, if any. */
export function importsAtWord(lexer: Lexer, word: string, start: number): FoundImport[] {
  const { text } = lexer;
  const end = start + word.length;
  const dot = lexer.dotBefore(start);
  if (word === "createRequire" && !matchAt(HARMLESS_CREATE_REQUIRE, text, start)) throw BAIL_OUT;
  if (dot >= 0) return ofMember(lexer, word, dot, end);
  if (word === "require") return ofRequire(lexer, start, end);
  if (COMPONENT_FILE_KEYS.includes(word)) return ofComponentFiles(lexer, start, end);
  if (loaderNamed(word)) return ofLoader(lexer, word, start, end);
  if (isLoadingMember(word) && matchAt(REST_OF_PATTERN, text, end)) throw BAIL_OUT;
  return [];
}

function isLoadingMember(word: string): boolean {
  return ["jest", "vi", "process"].some((owner) => loaderNamed(`${owner}.${word}`));
}

function ofMember(lexer: Lexer, word: string, dot: number, end: number): FoundImport[] {
  if (word !== "require" && !isLoadingMember(word)) return [];
  const [, written, receiver = ""] = matchAt(RECEIVER, lexer.text, dot) ?? [];
  const start = dot - (written?.length ?? 0);
  const name = `${receiver.replaceAll("?", "")}.${word}`;
  const isWhole = written !== undefined && lexer.dotBefore(start) < 0;
  if (isWhole && loaderNamed(name)) return ofLoader(lexer, name, start, end);
  // The receiver may be a loader's owner under another name, or in a wrapper.
  if (word !== "require" || !isWhole) throw BAIL_OUT;
  return [];
}

function ofRequire(lexer: Lexer, start: number, end: number): FoundImport[] {
  const { text } = lexer;
  const member = matchAt(/\.([\w$]+)/y, text, end);
  if (member)
    return member[1] === "context" ? ofLoader(lexer, "require.context", start, end + member[0].length) : [];
  if (text[lexer.after(end)] === "(") return ofLoader(lexer, "require", start, end);
  // As a value, it may be called under another name. These are a test, a key, a parameter and a declaration.
  const previous = lexer.tokenBefore(start).text;
  const isKey = previous !== "?" && matchAt(/\??:/y, text, end) && !matchAt(REST_OF_PATTERN, text, end);
  if (previous === "typeof" || isKey || matchAt(/,\s*(?:exports|module)\b|\s*=\s/y, text, end)) return [];
  throw BAIL_OUT;
}

function ofLoader(lexer: Lexer, name: string, start: number, nameEnd: number): FoundImport[] {
  const { text, grammar } = lexer;
  const loader = loaderNamed(name);
  const typeEnd = grammar === "js" ? -1 : endOfMatch(TYPE_ARGUMENT, text, nameEnd);
  const parenthesis = lexer.after(Math.max(nameEnd, typeEnd));
  if (!loader || text[parenthesis] !== "(" || lexer.tokenBefore(start).text === "new") throw BAIL_OUT;
  if (loader !== "require" && loader !== "import" && loader !== "builtin") {
    const reader = new ValueReader(lexer, parenthesis);
    const facts = importOfFolder(loader, reader.arguments());
    const [literal] = reader.strings;
    if (!facts || !literal || literal.end - literal.start === '""'.length) throw BAIL_OUT;
    return [{ ...facts, start, end: reader.position, literal }];
  }
  const literal = firstArgument(lexer, parenthesis);
  if (!literal) return [];
  const call = { start, end: endOfCall(lexer, literal) };
  return loader === "import"
    ? importOf(lexer, loader, literal, call, namesImportedFromPromise(lexer, call), { dynamic: true })
    : importOf(lexer, loader, literal, call, namesImportedFromModule(lexer, call));
}

/** Reads `templateUrl`, `styleUrl` or `styleUrls`, which may be an option of an Angular component. */
function ofComponentFiles(lexer: Lexer, start: number, end: number): FoundImport[] {
  const { text } = lexer;
  if (!text.includes("Component")) return [];
  const [parenthesis = -1, brace = -1] = lexer.open.slice(-2);
  const isInOptions =
    text.endsWith("@Component(", parenthesis + 1) && lexer.before(brace) === parenthesis + 1;
  const isKey = text[brace] === "{" && text[end] === ":" && /^[{,]$/.test(lexer.tokenBefore(start).text);
  if (!isInOptions || !isKey) throw BAIL_OUT;
  const reader = new ValueReader(lexer, end + 1);
  const areStrings = [reader.value()].flat().every((each) => typeof each === "string");
  if (!areStrings || !/[,}]/.test(text.charAt(lexer.after(reader.position)))) throw BAIL_OUT;
  return reader.strings.flatMap((literal) => importOf(lexer, "path", literal, literal, []));
}
