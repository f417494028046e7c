import { STATIC_IMPORT } from "./parsed-file.js";
import type { FoundImport, Framework, Span } from "./script.js";

const TEMPLATE_IMPORT = /(?<=(?:[{(,:?&|="]|=>|\bawait)\s{0,80})import\(\s*(["'`])([^"'`\\\n$]+)\1\s*\)/g;

/** Each `import("…")` in an expression of the markup: within braces, or in a Vue directive. */
export function templateImports(text: string, { start, end }: Span, framework: Framework): FoundImport[] {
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
    const quote = span.start + call.search(/["'`]/);
    const literal = { start: quote, end: quote + specifier.length + 2 };
    if (isCode) imports.push({ ...STATIC_IMPORT, specifier, literal, names: ["*"], dynamic: true, ...span });
  }
  return imports;
}
