import { endOfMatch, matchAt } from "../../../base/text-search.js";
import { isRelativeSpecifier } from "../../disk/paths.js";
import { COMPONENT_FILE_KEYS, importOfFolder, loaderNamed } from "../loaders.js";
import {
  createImport,
  type FoundImport,
  IGNORE_MARKER,
  type ImportFacts,
  type Reading,
  type Script,
  type Span,
} from "../script.js";
import { isCall, isTypeAt, isValueAt, namesTakenFromModule, namesTakenFromPromise } from "./call-context.js";
import { importsInJsDoc } from "./jsdoc.js";
import { DOUBT, Lexer, type Listener } from "./lexer.js";
import { importStatementAt } from "./statements.js";
import { endOfString, endOfTypeArguments, firstArgument, ValueReader } from "./values.js";

const WORDS =
  "import|export|from|module|[rR]equire(?:__|Actual|Mock)?|import(?:Actual|Mock)|FromModule|BuiltinModule|templateUrl|styleUrls?";
const STOPS = new RegExp(String.raw`["'\`/(){}[\]]|(?:${WORDS})\b`, "g");
const STOPS_WITH_JSX = new RegExp(`<|${STOPS.source}`, "g");
/**
 * Every import holds one of these, so the code after the last one need not be read. V8 searches fastest
 * for a few short words of one length, so the words around them are only looked at after a match.
 */
const PART_OF_SIGN = /mpor|equi|from|odul|eUrl|<ref/g;
const SIGN_OF_IMPORT =
  /(?<=impor)t(?:\b(?!\.meta\.(?:env|hot)\b)|Actual|Mock)|(?<=equi)re(?:\b|__|Actual|Mock)|(?<=from)\s*["'/]|(?<=modul)e\s*["'/]|(?<=(?:From|Builtin)Modul|<ref)e|(?<=(?:templat|styl)eUrl)/y;
/** The rest of a destructuring, as in `const { requireActual } = jest`. */
const TAKEN_FROM_RUNNER = /[^(){}]*\}\s*[=:]|\s*[,:}]/y;
const SPACE = /\s*/y;
const RENAMED_LOADER_SOURCES = new Set(["module", "node:module", "process", "node:process"]);
const REFERENCE = /^\/\/\/\s*<reference\s+(path|types|lib|no-default-lib)\s*=\s*("[^"]+"|'[^']+')\s*\/>/d;
const IMPORT_ALIAS = /\s+(type\s+)?[\w$]+\s*=\s*(require\b\s*)?/y;
const OWN_REQUIRE = /(?<=\brequire\s*=\s*(?:[\w$]+\.)?)createRequire\(\s*import\.meta\.url\s*\)/y;
const TYPE_ARGUMENT = /<(?:\s*typeof\s+)?\s*(?:import\(\s*["'][^"'\\\n]+["']\s*\)|[\w$.]+)\s*>/y;

/**
 * Reads the imports of a script in one pass, without the compiler. It knows the forms that people
 * commonly write, and gives nothing if it meets any other, or is unsure how the compiler would read it.
 */
export function readQuickly(script: Script): Reading | undefined {
  try {
    return new QuickPass(script).read();
  } catch (error) {
    // A pattern runs out of stack in a literal of many megabytes.
    if (error === DOUBT || error instanceof RangeError) return undefined;
    throw error;
  }
}

class QuickPass implements Listener {
  readonly stops: RegExp;
  readonly #text: string;
  readonly #grammar: Script["grammar"];
  readonly #lexer: Lexer;
  readonly #found: FoundImport[] = [];
  readonly #markedComments: Span[] = [];
  #nextSign = -1;
  #firstToken = 0;
  #hasCalls = false;
  #isModule = false;
  /** Whether `declare module "x"` is an import depends on all the rest of the script. */
  #needsAll = false;

  constructor({ text, grammar }: Script) {
    this.stops = grammar === "js" || grammar === "tsx" ? STOPS_WITH_JSX : STOPS;
    this.#text = text;
    this.#grammar = grammar;
    this.#lexer = new Lexer(text, this);
  }

  read(): Reading {
    const start = this.#text.startsWith("#!") ? endOfMatch(/.*/y, this.#text, 0) : 0;
    this.#firstToken = this.#lexer.after(start);
    this.#lexer.run(this.#statements(start));
    // A comment is also about the statement around a call, which only the compiler knows.
    if (this.#markedComments.length > 0 && this.#hasCalls) throw DOUBT;
    let found = this.#found;
    if (this.#needsAll && !this.#isModule) found = found.filter(({ form }) => form !== "augmentation");
    if (this.#hasCalls) found.sort((a, b) => a.start - b.start);
    return { found, markedComments: this.#markedComments };
  }

  isDone(position: number): boolean {
    if (position <= this.#nextSign) return false;
    for (let end = position; (end = endOfMatch(PART_OF_SIGN, this.#text, end)) >= 0;) {
      this.#nextSign = end - 1;
      if (endOfMatch(SIGN_OF_IMPORT, this.#text, end) >= 0) return false;
    }
    if (!this.#needsAll && this.#markedComments.length === 0) return true;
    this.#nextSign = Infinity;
    return false;
  }

  comment(span: Span): void {
    const { start, end } = span;
    // Such a comment has no sign in it.
    if (end <= this.#nextSign) return;
    const comment = this.#text.slice(start, end);
    if (comment.includes(IGNORE_MARKER)) this.#markedComments.push(span);
    if (this.#grammar === "js" && comment.startsWith("/**") && comment.includes("import")) {
      for (const each of importsInJsDoc(comment, start)) this.#found.push(each);
      this.#hasCalls = true;
    }
    if (start < this.#firstToken && /^\/\/\/\s*<reference\s/i.test(comment)) this.#reference(comment, start);
  }

  word(word: string, start: number): number {
    const text = this.#text;
    const lexer = this.#lexer;
    const end = start + word.length;
    const dot = lexer.before(start);
    if (text[dot - 1] === "." && !text.endsWith("...", dot)) return this.#member(word, start, dot - 1);
    switch (word) {
      case "export": {
        const isNamespace = matchAt(/\s+as\s/y, text, end) !== null;
        this.#isModule ||= lexer.open.length === 0 && !isNamespace;
        return Math.max(end, this.#statements(start));
      }
      case "import":
        return this.#import(start, end);
      case "from":
        // The statement that this ends was not understood.
        if (/["']/.test(text.charAt(lexer.after(end)))) throw DOUBT;
        return end;
      case "module":
        this.#moduleDeclaration(start, end);
        return end;
      case "require":
      case "__non_webpack_require__":
        this.#require(start, end);
        return end;
      default:
        if (COMPONENT_FILE_KEYS.includes(word)) this.#componentFiles(start, end);
        else if (word === "createRequire" || loaderNamed(word)) this.#otherLoader(word, start, end);
        else if (/^(?:require|import)(?:Actual|Mock)$/.test(word) && matchAt(TAKEN_FROM_RUNNER, text, end))
          throw DOUBT;
        return end;
    }
  }

  /** Reads a run of `import` and `export … from` statements, which is all that most scripts have. */
  #statements(start: number): number {
    const text = this.#text;
    let end = start;
    for (let each; (each = importStatementAt(text, endOfMatch(SPACE, text, end)));) {
      this.#found.push(each);
      this.#isModule ||= this.#lexer.open.length === 0;
      end = each.end;
      // Comments before the semicolon are still to be read.
      if (end > each.literal.end + 1 && text.slice(each.literal.end, end).includes("/"))
        return each.literal.end;
      if (each.names.length > 0 && RENAMED_LOADER_SOURCES.has(each.specifier)) this.#doubtAtRenaming(each);
    }
    return end;
  }

  #doubtAtRenaming({ start, end }: Span): void {
    if (/\b(?:createRequire|getBuiltinModule)\s+as\s/.test(this.#text.slice(start, end))) throw DOUBT;
  }

  #import(start: number, end: number): number {
    const text = this.#text;
    const next = this.#lexer.after(end);
    if (text[next] === "(") this.#importCall(start, next);
    else if (text[next] === ".") this.#importMeta(start, end);
    else if (!/[:?,}=]/.test(text.charAt(next))) {
      const after = this.#statements(start);
      return after > start ? after : this.#importAlias(start, end);
    }
    return end;
  }

  /** `import a = require("a")`, or `import a = b.c`. */
  #importAlias(keyword: number, end: number): number {
    const text = this.#text;
    const lexer = this.#lexer;
    const alias = matchAt(IMPORT_ALIAS, text, end);
    if (!alias) throw DOUBT;
    const parenthesis = IMPORT_ALIAS.lastIndex;
    if (alias[2] === undefined) {
      if (!matchAt(/[\w$]/y, text, parenthesis)) throw DOUBT;
      return end;
    }
    const literal = text[parenthesis] === "(" ? firstArgument(lexer, parenthesis) : undefined;
    if (!literal) throw DOUBT;
    const callEnd = this.#endOfCall(literal);
    const next = lexer.after(callEnd);
    const previous = lexer.tokenBefore(keyword);
    const span = {
      start: previous.text === "export" ? previous.start : keyword,
      end: text[next] === ";" ? next + 1 : callEnd,
    };
    this.#isModule ||= lexer.open.length === 0;
    this.#add("require", literal, span, ["*"], { typeOnly: alias[1] !== undefined });
    return parenthesis;
  }

  #importCall(start: number, parenthesis: number): void {
    const text = this.#text;
    const lexer = this.#lexer;
    const literal = firstArgument(lexer, parenthesis);
    if (!literal) return;
    const call = { start, end: this.#endOfCall(literal, true) };
    const previous = lexer.tokenBefore(start);
    const next = lexer.after(call.end);
    const qualifier = matchAt(/\.([\w$]+)(?:\.[\w$]+)*/y, text, call.end);
    const isPromise = /^\.\s*(?:then|catch|finally)\s*\(/.test(text.slice(next, next + 20));
    const isType =
      this.#grammar === "d.ts" || previous.text === "typeof" || (qualifier !== null && !isPromise);
    if (!isType) {
      const isStatement = /^(?:[;{})]|else|)$/.test(previous.text) && !lexer.embedsExpression(previous.start);
      if (!isPromise && !isStatement && this.#grammar !== "js" && !isValueAt(lexer, start)) throw DOUBT;
      this.#add("import", literal, call, namesTakenFromPromise(lexer, call), { dynamic: true });
      return;
    }
    const first = previous.text === "typeof" ? previous.start : start;
    if (this.#grammar === "js" || isPromise || (this.#grammar !== "d.ts" && !isTypeAt(lexer, first)))
      throw DOUBT;
    this.#add(
      "import",
      literal,
      { start: first, end: this.#endOfType(call.end + (qualifier?.[0].length ?? 0)) },
      [qualifier?.[1] ?? "*"],
      { typeOnly: true },
    );
  }

  /** Passes over the type arguments that may follow a name. */
  #endOfType(nameEnd: number): number {
    const text = this.#text;
    if (text[nameEnd] === "<") return endOfTypeArguments(text, nameEnd);
    if (/[.(<\\\x80-\uffff]/.test(text.charAt(this.#lexer.after(nameEnd)))) throw DOUBT;
    return nameEnd;
  }

  #importMeta(start: number, end: number): void {
    const text = this.#text;
    const property = matchAt(/\.meta\b(?:\??\.([\w$]+))?/y, text, end);
    if (!property) throw DOUBT;
    const nameEnd = end + property[0].length;
    const name = property[1];
    if (name === undefined) {
      // Inside a wrapper, its member may be any.
      if (
        !/[,;]/.test(text.charAt(nameEnd)) &&
        !matchAt(/(?:\s+as\s+\w+)?\)(?:\??\.env\b|;)/y, text, nameEnd)
      )
        throw DOUBT;
    } else if (name === "url") this.#url(start, nameEnd);
    else if (name !== "require" && loaderNamed(`import.meta.${name}`)) {
      this.#loaderCall(`import.meta.${name}`, start, nameEnd);
    }
  }

  /** `new URL("./worker.ts", import.meta.url)` */
  #url(start: number, end: number): void {
    const text = this.#text;
    const lexer = this.#lexer;
    const parenthesis = lexer.open.at(-1) ?? -1;
    if (text[parenthesis] !== "(") return;
    const callee = lexer.tokenBefore(parenthesis);
    if (callee.text !== "URL") {
      const isGrouped = lexer.before(start) === parenthesis + 1 && !isCall(lexer, parenthesis);
      if (isGrouped || /^[)>!]$/.test(callee.text)) throw DOUBT;
      return;
    }
    const keyword = lexer.tokenBefore(callee.start);
    const literal = keyword.text === "new" ? firstArgument(lexer, parenthesis) : undefined;
    if (!literal) return;
    if (lexer.after(lexer.after(literal.end) + 1) !== start) throw DOUBT;
    this.#add("url", literal, { start: keyword.start, end: this.#endOfCall({ start, end }) }, []);
  }

  #require(start: number, end: number): void {
    const text = this.#text;
    const lexer = this.#lexer;
    const next = lexer.after(end);
    const member = matchAt(/\.([\w$]+)/y, text, end);
    if (member?.[1] === "context") this.#loaderCall("require.context", start, end + member[0].length);
    else if (text[next] === "(") this.#loaderCall("require", start, end);
    else if (!member && lexer.tokenBefore(start).text !== "typeof") {
      // As a value, it may be called under another name. These are a key, a declaration and a parameter.
      const isKey = text[end] === ":" || text.startsWith("?:", end);
      const isParameter = text[end] === "," && matchAt(/,\s*(?:exports|module)\b/y, text, end);
      if (!isKey && !isParameter && !matchAt(/=\s/y, text, next)) throw DOUBT;
    }
  }

  #otherLoader(word: string, start: number, end: number): void {
    if (word !== "createRequire") this.#loaderCall(word, start, end);
    else if (!matchAt(OWN_REQUIRE, this.#text, start)) throw DOUBT;
  }

  #member(word: string, start: number, dot: number): number {
    const end = start + word.length;
    // The dot of `1.` starts no member.
    if (/^\d/.test(this.#lexer.tokenBefore(dot).text)) throw DOUBT;
    if (word === "createRequire") this.#otherLoader(word, start, end);
    else if (word === "require" || /(?:Actual|Mock|Module)$/.test(word)) {
      const receiver = matchAt(
        /(?<=(?<![\w$.#\x80-\uffff])((?:[\w$]+\??\.)*[\w$]+)(\s*\??))/y,
        this.#text,
        dot,
      );
      const name = `${receiver?.[1]?.replaceAll("?", "") ?? ""}.${word}`;
      const first = dot - (receiver?.[1]?.length ?? 0) - (receiver?.[2]?.length ?? 0);
      const isWhole = receiver && this.#lexer.tokenBefore(first).text !== ".";
      if (isWhole && loaderNamed(name)) this.#loaderCall(name, first, end);
      // The receiver may be a loader's owner under another name, or in a wrapper.
      else if (
        word === "require"
          ? !isWhole
          : ["jest", "vi", "process"].some((owner) => loaderNamed(`${owner}.${word}`))
      )
        throw DOUBT;
    }
    return end;
  }

  #loaderCall(name: string, start: number, nameEnd: number): void {
    const text = this.#text;
    const lexer = this.#lexer;
    const loader = loaderNamed(name);
    const typed = this.#grammar === "js" ? -1 : endOfMatch(TYPE_ARGUMENT, text, nameEnd);
    const parenthesis = lexer.after(Math.max(nameEnd, typed));
    if (!loader || text[parenthesis] !== "(" || lexer.tokenBefore(start).text === "new") throw DOUBT;
    if (loader !== "require" && loader !== "import" && loader !== "builtin") {
      const reader = new ValueReader(lexer, parenthesis);
      const facts = importOfFolder(loader, reader.arguments());
      const [literal] = reader.strings;
      if (!facts || !literal || literal.end - literal.start === 2) throw DOUBT;
      this.#hasCalls = true;
      this.#found.push({ ...facts, start, end: reader.position, literal });
      return;
    }
    const literal = firstArgument(lexer, parenthesis);
    if (!literal) return;
    const call = { start, end: this.#endOfCall(literal) };
    if (loader === "import")
      this.#add("import", literal, call, namesTakenFromPromise(lexer, call), { dynamic: true });
    else this.#add(loader, literal, call, namesTakenFromModule(lexer, call));
  }

  /** `templateUrl` and its like, in the options of an Angular component. */
  #componentFiles(start: number, end: number): void {
    const text = this.#text;
    const lexer = this.#lexer;
    if (!text.includes("Component")) return;
    const [parenthesis = -1, brace = -1] = lexer.open.slice(-2);
    const isInDecorator =
      text.endsWith("@Component(", parenthesis + 1) && lexer.before(brace) === parenthesis + 1;
    if (
      !isInDecorator ||
      text[brace] !== "{" ||
      text[end] !== ":" ||
      !/^[{,]$/.test(lexer.tokenBefore(start).text)
    )
      throw DOUBT;
    const reader = new ValueReader(lexer, end + 1);
    const value = reader.value();
    if (
      ![value].flat().every((each) => typeof each === "string") ||
      !/[,}]/.test(text.charAt(lexer.after(reader.position)))
    )
      throw DOUBT;
    for (const literal of reader.strings) this.#add("path", literal, literal, []);
  }

  /** In a module, `declare module` adds to another module. In a global script it makes one up. */
  #moduleDeclaration(keyword: number, end: number): void {
    const text = this.#text;
    const lexer = this.#lexer;
    const start = lexer.after(end);
    if (!/["']/.test(text.charAt(start)) || lexer.hasLineBreak(end, start)) return;
    const literal = { start, end: endOfString(text, start) };
    const declare = lexer.tokenBefore(keyword);
    const isPlain = declare.text === "declare" && lexer.tokenBefore(declare.start).text !== "export";
    if (literal.end < 0 || !isPlain || lexer.open.length > 0 || this.#grammar === "js") throw DOUBT;
    const form = isRelativeSpecifier(text.slice(start + 1, literal.end - 1)) ? "import" : "augmentation";
    this.#needsAll = true;
    this.#add(form, literal, { start: declare.start, end: literal.end }, [], { typeOnly: true });
  }

  #reference(comment: string, start: number): void {
    const match = REFERENCE.exec(comment);
    const [from, to] = match?.indices?.[2] ?? [];
    if (!match || from === undefined || to === undefined) throw DOUBT;
    if (
      match[1] === "path" ||
      (match[1] === "types" && isRelativeSpecifier(comment.slice(from + 1, to - 1)))
    ) {
      const span = { start, end: start + match[0].length };
      this.#add("path", { start: start + from, end: start + to }, span, [], { typeOnly: true });
    }
  }

  /** Where a call ends, given the last argument that matters. */
  #endOfCall(argument: Span, mayHaveOptions = false): number {
    const lexer = this.#lexer;
    let position = lexer.after(argument.end);
    if (this.#text[position] === ",") position = lexer.after(position + 1);
    if (mayHaveOptions && this.#text[position] === "{") {
      const reader = new ValueReader(lexer, position);
      reader.value();
      position = lexer.after(reader.position);
    }
    if (this.#text[position] !== ")") throw DOUBT;
    return position + 1;
  }

  #add(
    form: FoundImport["form"],
    literal: Span,
    { start, end }: Span,
    names: readonly string[],
    rest?: Partial<ImportFacts>,
  ): void {
    const facts = createImport(form, this.#text.slice(literal.start + 1, literal.end - 1), names, rest);
    this.#hasCalls = true;
    if (facts) this.#found.push({ ...facts, start, end, literal });
  }
}
