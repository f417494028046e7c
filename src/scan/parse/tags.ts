import { matchAt } from "../../base/text-search.js";
import type { Span } from "./script.js";

export interface Tag extends Span {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly selfClosing: boolean;
}

const TEMPLATE_TAG = /<(\/?)template(?=[\s>])/g;
const ATTRIBUTE =
  /\s*(?:(\/?>)|([^\s=<>/{]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(?!\{)((?:[^\s>/]|\/(?!>))*)))?|[=/{])/y;

/** Code writes `"</script" + ">"` so as not to close its block. */
export function closingOf(text: string, { name, end }: Tag): number {
  const closing = `</${name}`;
  let index = text.indexOf(closing, end);
  while (index >= 0 && /[^\s/>]/.test(text.charAt(index + closing.length)))
    index = text.indexOf(closing, index + 1);
  return index;
}

export function readTag(text: string, name: string, start: number): Tag {
  const attributes = new Map<string, string>();
  let end = start + 1 + name.length;
  for (let match; (match = matchAt(ATTRIBUTE, text, end));) {
    end = ATTRIBUTE.lastIndex;
    // A quote that is still being typed seems to close at one in the script, where no attribute could end.
    const script = match[0].indexOf("\n<script");
    if (script >= 0 && /[^\s/>]/.test(text.charAt(end)))
      return { name, attributes, start, end: match.index + script, selfClosing: false };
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

/** Whether the markup after an element closes all the templates that are open around it. */
export function closesTemplates(text: string, element: Tag, open: number): boolean {
  let depth = open;
  let position = Math.max(element.end, closingOf(text, element));
  for (let match; depth > 0 && (match = matchAt(TEMPLATE_TAG, text, position));) {
    depth += match[1] ? -1 : 1;
    position = TEMPLATE_TAG.lastIndex;
  }
  return depth === 0;
}
