import { matchAt } from "../../base/text-search.js";
import { frontmatterOf } from "./frontmatter.js";
import { STATIC_IMPORT } from "./parsed-file.js";
import type { FoundImport, Framework, Grammar, Script } from "./script.js";
import { closesTemplates, closingOf, readTag, type Tag } from "./tags.js";
import { templateImports } from "./template-imports.js";

/** The code in a file, and the imports that its markup makes. */
export interface Parts {
  readonly scripts: readonly Script[];
  readonly markupImports: readonly FoundImport[];
}

const COMMENT_OR_TAG = /<!--[^]*?(?:-->|$)|<(\/?[a-z][^\s/<>]*)/.source;
const STRING_OR_COMMENT = /\s*(?:`[^`]*`|"[^"\n]*"|'[^'\n]*'|\/\*[^]*?(?:\*\/|$))/.source;
/** A comment, a tag, or an expression that starts with a string or comment, in which tags are text. */
const MARKUP = new RegExp(String.raw`${COMMENT_OR_TAG}|\{(?:@html)?${STRING_OR_COMMENT}`, "gi");
const VUE_MARKUP = new RegExp(String.raw`${COMMENT_OR_TAG}|\{\{${STRING_OR_COMMENT}`, "gi");
const SCRIPT_TYPE =
  /^(?:module|(?:text|application)\/(?:x-)?(?:javascript|ecmascript|typescript|babel|[jt]sx?))?$/i;

/** Finds the scripts of a Vue, Svelte or Astro component. */
export function splitComponent(text: string, framework: Framework): Parts {
  const frontmatter = framework === "astro" ? frontmatterOf(text) : undefined;
  const scripts: Script[] = frontmatter ? [{ ...frontmatter, runsPerInstance: true }] : [];
  const markupImports: FoundImport[] = [];
  let position = frontmatter ? frontmatter.offset + frontmatter.text.length : 0;

  let markupStart = position;
  /** Passes over what is not markup, and reads the markup before it. */
  const skip = (start: number, end: number): void => {
    for (const each of templateImports(text, { start: markupStart, end: start }, framework))
      markupImports.push(each);
    markupStart = position = end;
  };
  let openTemplates = 0;
  const markup = framework === "vue" ? VUE_MARKUP : MARKUP;
  for (let match; (match = matchAt(markup, text, position));) {
    position = markup.lastIndex;
    if (match[0].startsWith("<!--")) {
      // A comment that is never closed hides no script.
      if (!match[0].endsWith("-->")) {
        position = matchAt(/<script\b/gi, text, match.index)?.index ?? position;
        openTemplates = 0;
      }
      skip(match.index, position);
    }
    if (match[1] === undefined) continue;
    const tag = readTag(text, match[1], match.index);
    position = tag.end;

    // A script at the margin is a block of its own if the template before it is never closed.
    const isAtMargin = tag.name === "script" && text[tag.start - 1] === "\n";
    if (isAtMargin && !closesTemplates(text, tag, openTemplates)) openTemplates = 0;
    const isScript = tag.name === "script" && openTemplates === 0;
    if (isScript) markupImports.push(...sourceOf(text, tag, framework));
    if (tag.selfClosing) continue;

    const isVueBlock = framework === "vue" && openTemplates === 0 && !tag.name.startsWith("/");
    const isHtmlTemplate = tag.name === "template" && (tag.attributes.get("lang") ?? "html") === "html";
    if (framework === "vue" && isHtmlTemplate) openTemplates++;
    else if (tag.name === "/template") openTemplates = Math.max(0, openTemplates - 1);
    else if (isVueBlock || tag.name === "script" || tag.name === "style") {
      const closing = closingOf(text, tag);
      const endIfUnclosed = isScript ? text.length : tag.end;
      const end = closing >= 0 ? closing : endIfUnclosed;
      const grammar = isScript ? grammarOfTag(tag, framework) : undefined;
      if (grammar)
        scripts.push({
          text: text.slice(tag.end, end),
          offset: tag.end,
          grammar,
          runsPerInstance: runsPerInstance(tag, framework),
        });
      skip(tag.start, end);
    } else if (tag.name === "textarea") position = Math.max(position, closingOf(text, tag));
  }
  skip(text.length, text.length);
  return { scripts, markupImports };
}

/** Astro's script tags run in the browser, so they are no part of loading the component either. */
function runsPerInstance({ attributes }: Tag, framework: Framework): boolean {
  if (framework === "vue") return attributes.has("setup");
  return !attributes.has("module") && attributes.get("context") !== "module";
}

/** The result is `undefined` if the script is data, or in another language. */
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
function sourceOf(text: string, tag: Tag, framework: Framework): FoundImport[] {
  const specifier = tag.attributes.get("src");
  if (!specifier || !grammarOfTag(tag, framework) || tag.attributes.has("is:inline")) return [];
  const isFetched = framework === "vue" ? /^(?:https?:|data:|\/\/)/ : /^(?:https?:|data:|\/|\w)|\{/;
  if (isFetched.test(specifier)) return [];
  const names = framework === "vue" ? ["*"] : [];
  const { start, end } = tag;
  const value = text.indexOf(specifier, matchAt(/\ssrc\s*=/g, text, start)?.index ?? start);
  const quotes = /["']/.test(text.charAt(value - 1)) ? 1 : 0;
  const literal = { start: value - quotes, end: value + specifier.length + quotes };
  return [{ ...STATIC_IMPORT, specifier, literal, names, start, end }];
}
