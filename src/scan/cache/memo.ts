// Keeps the result of a long computation over many files, such as what a cycle reads while it loads. A memo lists each
// question that the computation asked of the project, and holds only while all of them get the same answers.
import type { Position } from "../../base/lines.js";
import type { DeclarationQueries } from "../../declarations/table.js";
import { digestOf } from "./digest.js";

type Question = readonly [method: keyof DeclarationQueries, file: string, position?: Position];

export interface Memo {
  /** In the order in which they were first asked, each with the digest of its answer. */
  readonly questions: readonly (readonly [Question, string])[];
  readonly result: unknown;
}

/** `compute` must depend on nothing but the answers of the source that it is given. */
export function createMemo(
  source: DeclarationQueries,
  compute: (source: DeclarationQueries) => unknown,
): Memo {
  const asked = new Map<string, { question: Question; answer: unknown }>();
  const recorded =
    <Method extends keyof DeclarationQueries>(method: Method) =>
    (file: string, place?: Position): ReturnType<DeclarationQueries[Method]> => {
      const key = `${method} ${place?.line} ${place?.column} ${file}`;
      if (!asked.has(key)) {
        const question: Question = place
          ? [method, file, { line: place.line, column: place.column }]
          : [method, file];
        asked.set(key, { question, answer: answerTo(source, question) });
      }
      return asked.get(key)?.answer as ReturnType<DeclarationQueries[Method]>;
    };
  const result = compute({
    tableOf: recorded("tableOf"),
    flowOf: recorded("flowOf"),
    evidentUsesOf: recorded("evidentUsesOf"),
    importsOf: recorded("importsOf"),
    importAt: recorded("importAt"),
    filesImportedAt: recorded("filesImportedAt"),
    emitOptionsOf: recorded("emitOptionsOf"),
  });
  return {
    questions: Array.from(asked.values(), ({ question, answer }) => [question, digestOfAnswer(answer)]),
    result,
  };
}

/** It stops at the first answer that differs, so it asks nothing that the computation itself would not ask. */
export function isUpToDate({ questions }: Memo, source: DeclarationQueries): boolean {
  return questions.every(([question, digest]) => digestOfAnswer(answerTo(source, question)) === digest);
}

function answerTo(source: DeclarationQueries, [method, file, position]: Question): unknown {
  return source[method](file, position as Position);
}

function digestOfAnswer(answer: unknown): string {
  return digestOf(JSON.stringify(answer ?? null));
}
