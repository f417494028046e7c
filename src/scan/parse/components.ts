import { type FoundImport, type Grammar, matchAt, type Script, type Span } from "./script.js";
import { errorCount, parse } from "./syntax-tree.js";

export type Framework = "vue" | "svelte" | "astro";

/** The code in a file, and the imports that its markup makes. */
export interface Parts {
  readonly scripts: readonly Script[];
  readonly markupImports: readonly FoundImport[];
}

interface Tag extends Span {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly selfClosing: boolean;
}

const FRONTMATTER = /^\s*(?:<!--(?:(?!-->)[^])*-->\s*)*---/;
const FRONTMATTER_END = /^[ \t]*---(?!-)|---[ \t]*$(?<![-/].*---[ \t]*)/gm;
/** How many lines of dashes the strings and comments of a frontmatter may hold. */
const MOST_FALSE_ENDS = 20;
const COMMENT_OR_TAG = /<!--[^]*?(?:-->|$)|<(\/?[a-z][^\s/<>]*)/.source;
const STRING_OR_COMMENT = /\s*(?:`[^`]*`|"[^"\n]*"|'[^'\n]*'|\/\*[^]*?(?:\*\/|$))/.source;
/** A comment, a tag, or an expression that starts with a string or comment, in which tags are text. */
const MARKUP = new RegExp(String.raw`${COMMENT_OR_TAG}|\{(?:@html)?${STRING_OR_COMMENT}`, "gi");
const VUE_MARKUP = new RegExp(String.raw`${COMMENT_OR_TAG}|\{\{${STRING_OR_COMMENT}`, "gi");
const TEMPLATE_TAG = /<(\/?)template(?=[\s>])/g;
const ATTRIBUTE =
  /\s*(?:(\/?>)|([^\s=<>/{]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(?!\{)((?:[^\s>/]|\/(?!>))*)))?|[=/{])/y;
const SCRIPT_TYPE =
  /^(?:module|(?:text|application)\/(?:x-)?(?:javascript|ecmascript|typescript|babel|[jt]sx?))?$/i;
const TEMPLATE_IMPORT = /(?<=(?:[{(,:?&|="]|=>|\bawait)\s{0,80})import\(\s*(["'`])([^"'`\\\n$]+)\1\s*\)/g;

/** Finds the scripts of a Vue, Svelte or Astro component. */
export function splitComponent(text: string, framework: Framework): Parts {
  const scripts: Script[] = [];
  const markupImports: FoundImport[] = [];
  let position = 0;
  const opening = framework === "astro" ? FRONTMATTER.exec(text) : null;
  if (opening) {
    const offset = opening[0].length;
    position = endOfFrontmatter(text, offset);
    scripts.push({ text: text.slice(offset, position), offset, grammar: "ts" });
  }

  let markupStart = position;
  const skip = (start: number, end: number): void => {
    for (const each of templateImports(text, { start: markupStart, end: start }, framework))
      markupImports.push(each);
    markupStart = position = end;
  };
  let openTemplates = 0;
  const markup = framework === "vue" ? VUE_MARKUP : MARKUP;
  for (let match; (match = matchAt(markup, text, position));) {
    position = markup.lastIndex;
    if (match[0].startsWith("<!--")) skip(match.index, position);
    if (match[1] === undefined) continue;
    const tag = readTag(text, match[1], match.index);
    position = tag.end;

    // A script at the margin is a block of its own if the template before it is never closed.
    const isAtMargin = tag.name === "script" && text[tag.start - 1] === "\n";
    if (isAtMargin && !closesTemplates(text, tag, openTemplates)) openTemplates = 0;
    const isScript = tag.name === "script" && openTemplates === 0;
    if (isScript) markupImports.push(...sourceOf(tag, framework));
    if (tag.selfClosing) continue;

    const isVueBlock = framework === "vue" && openTemplates === 0 && !tag.name.startsWith("/");
    const isHtmlTemplate = tag.name === "template" && (tag.attributes.get("lang") ?? "html") === "html";
    if (framework === "vue" && isHtmlTemplate) openTemplates++;
    else if (tag.name === "/template") openTemplates = Math.max(0, openTemplates - 1);
    else if (isVueBlock || tag.name === "script" || tag.name === "style") {
      const closing = closingOf(text, tag);
      const end = closing >= 0 ? closing : isScript ? text.length : tag.end;
      const grammar = isScript ? grammarOfTag(tag, framework) : undefined;
      if (grammar) scripts.push({ text: text.slice(tag.end, end), offset: tag.end, grammar });
      skip(tag.start, end);
    } else if (tag.name === "textarea") position = Math.max(position, closingOf(text, tag));
  }
  skip(text.length, text.length);
  return { scripts, markupImports };
}

/** Whether the markup after an element closes all the templates that are open around it. */
function closesTemplates(text: string, element: Tag, open: number): boolean {
  let depth = open;
  let position = Math.max(element.end, closingOf(text, element));
  for (let match; depth > 0 && (match = matchAt(TEMPLATE_TAG, text, position));) {
    depth += match[1] ? -1 : 1;
    position = TEMPLATE_TAG.lastIndex;
  }
  return depth === 0;
}

/** Dashes in a template or a comment end nothing. Only where one may be open is the parser asked. */
function endOfFrontmatter(text: string, start: number): number {
  const dashesAfter = (from: number): number => matchAt(FRONTMATTER_END, text, from)?.index ?? text.length;
  const first = dashesAfter(start);
  if (dashesAfter(first + 3) === text.length || !/`|\/\*/.test(text.slice(start, first))) return first;
  for (let end = first, count = 0; end < text.length && count <= MOST_FALSE_ENDS; count++) {
    if (errorCount(parse(text.slice(start, end), "ts")) === 0) return end;
    end = dashesAfter(end + 3);
  }
  return first;
}

/** Code writes `"</script" + ">"` so as not to close its block. */
function closingOf(text: string, { name, end }: Tag): number {
  const closing = `</${name}`;
  let index = text.indexOf(closing, end);
  while (index >= 0 && /[^\s/>]/.test(text.charAt(index + closing.length)))
    index = text.indexOf(closing, index + 1);
  return index;
}

function readTag(text: string, name: string, start: number): Tag {
  const attributes = new Map<string, string>();
  let end = start + 1 + name.length;
  for (let match; (match = matchAt(ATTRIBUTE, text, end));) {
    end = ATTRIBUTE.lastIndex;
    if (match[1]) return { name, attributes, start, end, selfClosing: match[1] === "/>" };
    if (match[2]) attributes.set(match[2], match[3] ?? match[4] ?? match[5] ?? "");
    else if (match[0].endsWith("{")) end = afterBraces(text, end);
  }
  return { name, attributes, start, end, selfClosing: false };
}

/** Where the expression ends, or the next script starts if a brace in a string has misled the count. */
function afterBraces(text: string, from: number): number {
  const token = /[{}]|`(?<=\{\s*\w*`)[^`]*`|^<script\b/gm;
  let position = from;
  for (let depth = 1; depth > 0; position = token.lastIndex) {
    const match = matchAt(token, text, position);
    if (!match || match[0] === "<script") return match?.index ?? text.length;
    if (match[0] === "{") depth++;
    else if (match[0] === "}") depth--;
  }
  return position;
}

/** Undefined if the script is data, or in another language. */
function grammarOfTag({ attributes }: Tag, framework: Framework): Grammar | undefined {
  const type = attributes.get("type") ?? "";
  if (!SCRIPT_TYPE.test(type)) return undefined;
  const language = attributes.get("lang")?.toLowerCase();
  if (!language) return framework === "astro" || type.endsWith("typescript") ? "ts" : "js";
  if (language === "tsx") return "tsx";
  if (language === "ts" || language === "typescript") return "ts";
  return ["js", "jsx", "javascript", "babel"].includes(language) ? "js" : undefined;
}

/** A script's `src` is an import where the bundler follows it, and not where the browser fetches it. */
function sourceOf(tag: Tag, framework: Framework): FoundImport[] {
  const specifier = tag.attributes.get("src");
  if (!specifier || !grammarOfTag(tag, framework) || tag.attributes.has("is:inline")) return [];
  const isFetched = framework === "vue" ? /^(?:https?:|data:|\/\/)/ : /^(?:https?:|data:|\/|\w)|\{/;
  if (isFetched.test(specifier)) return [];
  const names = framework === "vue" ? ["*"] : [];
  return [
    { form: "import", specifier, names, typeOnly: false, dynamic: false, start: tag.start, end: tag.end },
  ];
}

/** Each `import("…")` in an expression of the markup: within braces, or in a Vue directive. */
function templateImports(text: string, { start, end }: Span, framework: Framework): FoundImport[] {
  const markup = text.slice(start, end);
  if (!markup.includes("import(")) return [];
  const imports: FoundImport[] = [];
  let depth = 0;
  let counted = 0;
  for (const { index, 0: call, 2: specifier = "" } of markup.matchAll(TEMPLATE_IMPORT)) {
    for (; counted < index; counted++) {
      if (markup[counted] === "{") depth++;
      else if (markup[counted] === "}" && depth > 0) depth--;
    }
    const isCode =
      framework === "vue"
        ? /\s(?:[:@]|v-)[^\s=]*="[^"]*$/.test(markup.slice(Math.max(0, index - 500), index))
        : depth > 0;
    const span = { start: start + index, end: start + index + call.length };
    if (isCode)
      imports.push({ form: "import", specifier, names: ["*"], typeOnly: false, dynamic: true, ...span });
  }
  return imports;
}
