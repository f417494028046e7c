import { at } from "../../base/collections.js";
import { splitAtCommas, unquote, withoutComment } from "../../base/value-syntax.js";
import { formatRule, type PlacedRule, type SyncPlan, type Rule } from "../../contracts/kit/synced-rules.js";

interface Line {
  readonly text: string;
  readonly end: string;
}

/** Carries a plan out in the text of an INI file. `keyLine` is that of `rules`, counted from 1. */
export function editRules(text: string, keyLine: number, { revised, added }: SyncPlan<PlacedRule>): string {
  const pieces = text.split(/(\r\n|\r|\n)/);
  const lines: Line[] = pieces.flatMap((piece, index) =>
    index % 2 === 0 ? [{ text: piece, end: pieces[index + 1] ?? "" }] : [],
  );
  const changes = new Map(revised.map((change) => [change.before.line, change]));
  const lastLine = revised.at(-1)?.before.line ?? keyLine;
  const newline = lines[keyLine - 1]?.end || (pieces[1] ?? "\n");

  const edited = lines.flatMap((line, index): Line[] => {
    const change = changes.get(index + 1);
    const own = change ? editLine(line.text, index + 1 === keyLine, change.before, change.after) : line.text;
    const more =
      index + 1 === lastLine
        ? added.map((rule) => indentOfRules(lines, keyLine, lastLine) + escape(formatRule(rule)))
        : [];
    return [
      ...(own === undefined ? [] : [{ text: own, end: line.end || newline }]),
      ...more.map((each) => ({ text: each, end: line.end || newline })),
    ];
  });
  // The text after the last line end counts as a line, so the file keeps or lacks its final newline as before.
  return edited.map((line, index) => line.text + (index < edited.length - 1 ? line.end : "")).join("");
}

/** Returns `undefined` if the line is to be removed. */
function editLine(text: string, hasKey: boolean, before: Rule, after: Rule | undefined): string | undefined {
  if (after && formatRule(after) === formatRule(before)) return text;
  const lead = (hasKey ? /^[^=:]*[=:]\s*/ : /^\s*/).exec(text)?.[0] ?? "";
  const code = withoutComment(text.slice(lead.length)).trimEnd();
  const rest = text.slice(lead.length + code.length);
  if (!after) return rest.trim() !== "" ? lead + rest.trimStart() : hasKey ? lead.trimEnd() : undefined;

  const bare = code.replace(/,$/, "");
  const end = unquote(bare) === bare ? bare.length : bare.length - 1;
  const start = code.indexOf("->") + "->".length;
  const right = editItems(code.slice(start, end), before, after);
  const closing = after.items.length > 0 ? code.slice(end) : bare.slice(end);
  return lead + code.slice(0, start) + right + closing + rest;
}

/** The items that stay keep their quotes and the space around their commas. */
function editItems(right: string, before: Rule, after: Rule): string {
  let cursor = 0;
  const written = splitAtCommas(right).map((item) => {
    const found = right.indexOf(item, cursor);
    const isQuoted = /["']/.test(right.charAt(found - 1)) && right[found - 1] === right[found + item.length];
    const [from, to] = [found - Number(isQuoted), found + item.length + Number(isQuoted)];
    const gap = right.slice(cursor, from);
    cursor = to;
    return { item: item.replaceAll("%%", "%"), gap, text: right.slice(from, to) };
  });
  const [had, has] = [new Set(before.items), new Set(after.items)];
  const items = [
    ...written.filter(({ item }) => has.has(item) || !had.has(item)),
    ...after.items.filter((item) => !had.has(item)).map((item) => ({ gap: ", ", text: escape(item) })),
  ];
  const firstGap = written[0]?.gap ?? " ";
  const list = items.map(({ gap, text }, index) => (index === 0 ? firstGap : gap) + text).join("");
  return list + (written.length > 0 ? right.slice(cursor) : "");
}

function indentOfRules(lines: readonly Line[], keyLine: number, lastLine: number): string {
  const indentOf = ({ text }: Line): string => /^\s*/.exec(text)?.[0] ?? "";
  if (lastLine > keyLine) return indentOf(at(lines, lastLine - 1));
  return indentOf(at(lines, keyLine - 1)) + (lines.some(({ text }) => text.startsWith("\t")) ? "\t" : "    ");
}

/** Doubles `%`, but only if it could start an interpolation. */
function escape(text: string): string {
  return /%[%(]/.test(text) ? text.replaceAll("%", "%%") : text;
}
