import type { Span } from "../../scan/parse/script.js";
import type { TextEdit } from "../change.js";
import type { CodeStyle } from "./print-statement.js";

/** The semicolon that keeps a statement which starts with a bracket from continuing the code before it. */
export function semicolonBetween(before: string, next: string, { semicolons }: CodeStyle): string {
  const isClosed = before === "" || before.endsWith(";") || (semicolons && before.endsWith("}"));
  return !isClosed && /^(?:\s|\/\/.*\r?\n|\/\*(?:(?!\*\/)[^])*\*\/)*[([`]/.test(next) ? ";" : "";
}

/** Removes whole statements. Of the gaps around and between neighbours that go, the widest one stays. */
export function removalEdits(
  text: string,
  spans: readonly Span[],
  scripts: readonly Span[],
  style: CodeStyle,
): TextEdit[] {
  const runs: { start: number; end: number; gaps: string[] }[] = [];
  for (const span of [...spans].sort((a, b) => a.start - b.start)) {
    const start = text.slice(0, span.start).trimEnd().length;
    const end = text.length - text.slice(span.end).trimStart().length;
    const after = text.slice(span.end, end);
    const last = runs.at(-1);
    if (last && start < last.end) Object.assign(last, { end, gaps: [...last.gaps, after] });
    else runs.push({ start, end, gaps: [text.slice(start, span.start), after] });
  }
  return runs.map(({ start, end, gaps }) => {
    const lineCount = (gap: string): number => gap.split("\n").length;
    const widest = gaps.reduce((best, gap) => (lineCount(gap) > lineCount(best) ? gap : best));
    const isFirst = scripts.some((script) => script.start === start);
    const isLast = scripts.some((script) => script.end === end);
    const kept = (isFirst ? gaps[0] : isLast ? gaps.at(-1) : widest) ?? "";
    // The part of the gap that is there already is left out of the edit, so that whole lines are removed.
    let same = 0;
    while (same < kept.length && kept[same] === text[start + same]) same++;
    const semicolon = isFirst ? "" : semicolonBetween(text.slice(0, start), text.slice(end), style);
    return { start: start + same, end, text: kept.slice(same) + semicolon };
  });
}
