/**
 * Spares most files a parse when the question is only which imports the compiler keeps. It looks for uses that can
 * only be values, such as a call. All else is left in doubt, and a mistake here can only keep an import.
 */
import { positionFinder } from "../../../base/lines.js";
import { endOfMatch } from "../../../base/text-search.js";
import type { EvidentUses } from "../../../declarations/table.js";

const NAME = String.raw`[\w$]+`;
const IMPORT = new RegExp(
  String.raw`\b(?:import\s*([\w$\s,{}*]+?)\s*from\s*(?=["'])|(?<!export\s+)import\s+(${NAME})\s*=\s*require\b|export\s*(\{\s*\})\s*from\b)`,
  "g",
);
const VALUE_EXPORT = new RegExp(
  String.raw`^export\s+(?:(default)\s+)?(?:abstract\s+|async\s+)?(?:class|function\*?|const(?!\s+enum)|let|var|enum)\s+(${NAME})`,
  "gm",
);

const sticky = (...alternatives: string[]): RegExp => new RegExp(alternatives.join("|"), "y");
// Each of the patterns below is tried at the start of a name.
const VALUE_USE = sticky(
  // After a keyword, an operator or the start of a closing tag, or as a variable's value or a base class.
  String.raw`(?<=\b(?:new|instanceof|await|return|case|throw) |[@!]|<\/|\w=\{|(?:&&|\|\||\?\?|[=!]==|[+*/%]) )`,
  String.raw`(?<=\b(?:const|let) ${NAME} = |\bclass ${NAME}(?:<[^<>]*>)?\s+extends )`,
  // A call, but not the definition of a method.
  String.raw`[\w$.]+(?:\`|\((?!\s*(?:\.\.\.)?${NAME}\??:|[^()]*\)\s*[:{]))`,
  // An argument, an item on a line of its own, or an opening tag.
  String.raw`(?<=[\w>]\((?:\(\) => )?|\w\([^()<>:]{1,80}, )[\w$.]+[,)]|(?<=[,[{]\s+)[\w$.]+,\r?\n`,
  String.raw`(?<=[\s(>{]<)[A-Z][\w$.]*(?:\s(?!extends)|[</])`,
  // A member that is no type of a namespace or an enum, and a name that is not spelled like a type.
  String.raw`(?<!typeof |[|&] |<)(?:${NAME}\.[a-z]|(?<=[[(]|\n\s*)${NAME}\.${NAME}[,\])]|(?<=\w: )${NAME}\.${NAME},\r?\n\s*\})`,
  String.raw`(?<!typeof )(?:[a-z]\w*|[A-Z]+_[A-Z_]+)(?![\w$]|\??[:(<]|\.[A-Z][a-z]| is )(?<!: \w+)`,
  String.raw`(?<!typeof )${NAME}\.[A-Z]+_[A-Z_]+\b(?!;| \|)`,
);
/** A name that may be declared here could hide the import from all its uses. */
const MAY_DECLARE = sticky(
  String.raw`(?<=\b(?:function\*?|class|const|let|var|enum|namespace)\s+)`,
  String.raw`${NAME}\s*=[^=]`,
  String.raw`(?<=(?:[(,]|\.\.\.|readonly|private|public|protected)\s*)${NAME}\??:`,
  String.raw`(?<=(?:[(,{[]|\.\.\.)\s*|[{,]\s*${NAME}:\s*(?=[a-z]))${NAME}\s*(?=[,}\])])[^;()]{0,400}?(?:[}\]]\s*(?:=[^=>]|:|of\b)|\)\s*(?:=>|[{:]))`,
);
const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`[^`]*`/g;

export function readEvidentUses(text: string): EvidentUses {
  const positionOf = positionFinder(text);
  const reexports = Array.from(text.matchAll(/^export\s*[{*]/gm), ({ index }) => positionOf(index).line);
  const statements = Array.from(
    text.matchAll(IMPORT),
    ({ index, 0: written, 1: clause, 2: required, 3: empty }) => ({
      ...positionOf(index),
      end: index + written.length,
      isEmpty: /^\{\s*\}$/.test(clause ?? empty ?? ""),
      locals: (clause ?? required ?? "")
        .split(/[,{}]/)
        .flatMap((part) => /^(?!\s*type\s)[^]*?([\w$]+)\s*$/.exec(part)?.[1] ?? []),
    }),
  );
  const code = text.slice(statements.at(-1)?.end ?? text.length).replace(COMMENT_OR_STRING, codeIn);
  const imports = statements.map(({ line, column, isEmpty, locals }): EvidentUses["imports"][number] => {
    let use: "value" | "member" | undefined;
    for (const name of locals) if (use !== "value") use = evidentUseOf(name, code) ?? use;
    return [line, column, isEmpty ? "empty" : (use ?? "doubt")];
  });
  return {
    imports,
    reexports,
    valueExports: Array.from(text.matchAll(VALUE_EXPORT), (match) => match[1] ?? match[2] ?? ""),
  };
}

/** What is left of a comment or a string. A template keeps its simple expressions. */
function codeIn(literal: string): string {
  if (!literal.startsWith("`")) return literal.startsWith("/") ? " " : '""';
  return `\`${literal.match(/(?<=\$)\{[^{}]*\}/g)?.join("") ?? ""}\``;
}

function evidentUseOf(name: string, text: string): "value" | "member" | undefined {
  let use: "value" | "member" | undefined;
  for (let index = text.indexOf(name); index >= 0; index = text.indexOf(name, index + name.length)) {
    const [before, after] = [text.charAt(index - 1), text.charAt(index + name.length)];
    if (/[\w$#]/.test(before) || /[\w$]/.test(after) || (before === "." && text[index - 2] !== ".")) continue;
    const matches = (pattern: RegExp): boolean => endOfMatch(pattern, text, index) >= 0;
    if (matches(MAY_DECLARE)) return undefined;
    if (use === "value" || !matches(VALUE_USE)) continue;
    use = /[.[]/.test(after) && !matches(/[\w$]+\.[\w$]+[(`]/y) ? "member" : "value";
  }
  return use;
}
