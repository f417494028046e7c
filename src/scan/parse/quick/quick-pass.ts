// The quick pass finds imports without the compiler, which is slow to load. `lexer.ts` skips comments and strings,
// `statements.ts` reads import statements, `calls.ts` calls such as `require`, and `jsdoc.ts` the imports in types.
import { endOfMatch, matchAt } from "../../../base/text-search.js";
import { type FoundImport, IGNORE_MARKER, type ScriptImports, type Script, type Span } from "../script.js";
import { importsAtWord, importsInExpression, LOADER_WORDS } from "./calls.js";
import { importsInJsDoc } from "./jsdoc.js";
import { BAIL_OUT, Lexer, type Listener } from "./lexer.js";
import { importEqualsAt, importStatementAt, moduleDeclarationAt, referenceIn } from "./statements.js";

const STOPS = new RegExp(String.raw`["'\`/(){}[\]]|(?:import|export|from|module|${LOADER_WORDS})\b`, "g");
const STOPS_WITH_JSX = new RegExp(`<|${STOPS.source}`, "g");
/**
 * Every import holds a keyword, so the code after the last one need not be read. V8 searches fastest for a
 * few short words of one length, so the text around such a part is only looked at after a match.
 */
const KEYWORD_FRAGMENT = /mpor|equi|from|odul|eUrl|<ref/g;
const REST_OF_KEYWORD = new RegExp(
  [
    String.raw`(?<=impor)t(?:\b(?!\.meta\.(?:env|hot)\b)|Actual|Mock)`,
    String.raw`(?<=equi)re(?:\b|__|Actual|Mock)`,
    String.raw`(?:(?<=from)|(?<=modul)e)\s*["'/]`,
    "(?<=(?:From|Builtin)Modul|<ref)e",
    "(?<=(?:templat|styl)eUrl)",
  ].join("|"),
  "y",
);
/** Matches after a quoted key that names a loader. `"require"` is left out, as many `exports` maps have that key. */
const QUOTED_KEY = new RegExp(String.raw`(?<=["'\`](?!require\b)\w*(?:${LOADER_WORDS})["'\`])\s*[:\]/]`, "y");
const SPACE = /\s*/y;
const RENAMEABLE_LOADERS = ["createRequire", "getBuiltinModule"];

/**
 * Reads the imports of a script in one pass, without the compiler. It knows the forms that people
 * commonly write, and returns `undefined` if it meets any other, or is unsure how the compiler would read it.
 */
export function readQuickly(script: Script): ScriptImports | undefined {
  try {
    return new QuickPass(script).read();
  } catch (error) {
    // A pattern runs out of stack in a literal of many megabytes.
    if (error === BAIL_OUT || error instanceof RangeError) return undefined;
    throw error;
  }
}

class QuickPass implements Listener {
  readonly stops: RegExp;
  readonly #lexer: Lexer;
  readonly #statements: FoundImport[] = [];
  /** All imports but the `import` and `export … from` statements. */
  readonly #others: FoundImport[] = [];
  readonly #markedComments: Span[] = [];
  #nextKeyword = -1;
  #firstToken: number | undefined;
  #isModule = false;
  /** Whether `declare module "x"` is an import depends on all the rest of the script. */
  #declaresModule = false;

  constructor({ text, grammar }: Script) {
    this.stops = grammar === "js" || grammar === "tsx" ? STOPS_WITH_JSX : STOPS;
    this.#lexer = new Lexer(text, grammar, this);
  }

  read(): ScriptImports {
    this.#lexer.run(this.#readStatements(this.#start()));
    const markedComments = this.#markedComments;
    if (this.#others.length === 0) return { found: this.#statements, markedComments };
    // Such a comment is also about the statement around a call, which only the compiler knows.
    if (markedComments.length > 0) throw BAIL_OUT;
    const others = this.#others.filter(({ form }) => form !== "augmentation" || this.#isModule);
    return { found: this.#statements.concat(others).sort((a, b) => a.start - b.start), markedComments };
  }

  isDone(position: number): boolean {
    if (position <= this.#nextKeyword) return false;
    const { text } = this.#lexer;
    for (let end = position; (end = endOfMatch(KEYWORD_FRAGMENT, text, end)) >= 0;) {
      this.#nextKeyword = end - 1;
      if (endOfMatch(REST_OF_KEYWORD, text, end) >= 0) return false;
    }
    this.#nextKeyword = Infinity;
    return !this.#declaresModule;
  }

  comment(span: Span): void {
    const { start, end } = span;
    // The comment holds no keyword of an import.
    if (end <= this.#nextKeyword) return;
    const lexer = this.#lexer;
    const comment = lexer.text.slice(start, end);
    if (comment.includes(IGNORE_MARKER)) this.#markedComments.push(span);
    if (lexer.grammar === "js" && comment.startsWith("/**")) this.#add(importsInJsDoc(comment, start));
    if (!/^\/\/\/\s*<reference\s/i.test(comment)) return;
    if (start < (this.#firstToken ??= lexer.after(this.#start()))) this.#add(referenceIn(lexer, span));
  }

  string(end: number): void {
    if (end > this.#nextKeyword && matchAt(QUOTED_KEY, this.#lexer.text, end)) throw BAIL_OUT;
  }

  word(word: string, start: number): number {
    const lexer = this.#lexer;
    const { text } = lexer;
    const end = start + word.length;
    const next = text.charAt(lexer.after(end));
    const isTopLevel = lexer.open.length === 0;
    switch (lexer.dotBefore(start) < 0 ? word : "") {
      case "export":
        this.#isModule ||= isTopLevel && !matchAt(/\s+as\s/y, text, end);
        return Math.max(end, this.#readStatements(start));
      case "import": {
        if (next === "(" || next === ".") this.#add(importsInExpression(lexer, start));
        // Before any of the others, it is the name of a member.
        if (/[(.:?,}=]/.test(next)) return end;
        const after = this.#readStatements(start);
        if (after > start) return after;
        const [found] = importEqualsAt(lexer, start);
        if (found) this.#others.push(found);
        this.#isModule ||= isTopLevel && found !== undefined;
        return found ? text.indexOf("(", start) : end;
      }
      case "from":
        // The statement that this ends was not understood.
        if (next === '"' || next === "'") throw BAIL_OUT;
        return end;
      case "module":
        if (next !== '"' && next !== "'") return end;
        this.#declaresModule = true;
        this.#add(moduleDeclarationAt(lexer, start));
        return end;
      default:
        this.#add(importsAtWord(lexer, word, start));
        return end;
    }
  }

  /** After a shebang. */
  #start(): number {
    const { text } = this.#lexer;
    return text.startsWith("#!") ? endOfMatch(/.*/y, text, 0) : 0;
  }

  /** Reads a run of `import` and `export … from` statements, which is all that most scripts have. */
  #readStatements(start: number): number {
    const { text, open } = this.#lexer;
    let end = start;
    for (let each; (each = importStatementAt(text, endOfMatch(SPACE, text, end)));) {
      this.#statements.push(each);
      this.#isModule ||= open.length === 0;
      end = each.end;
      const mayRename = each.specifier.endsWith("module") || each.specifier.endsWith("process");
      if (
        mayRename &&
        each.names.some((name) => RENAMEABLE_LOADERS.includes(name)) &&
        /\sas\s/.test(text.slice(each.start, end))
      )
        throw BAIL_OUT;
      // Comments before the semicolon are still to be read.
      if (end > each.literal.end + 1 && text.slice(each.literal.end, end).includes("/"))
        return each.literal.end;
    }
    return end;
  }

  #add(found: readonly FoundImport[]): void {
    for (const each of found) this.#others.push(each);
  }
}
