import type { IgnoreComment } from "../../scan/source-facts.js";
import { withSuggestion } from "../../base/wording.js";
import { contractIdAt, contractNameAt } from "../../config/include.js";
import { importAt, rowsFrom } from "../../graph/store.js";
import type { ProblemsAndWarnings } from "../faults.js";
import type { Session } from "../session.js";

export function checkIgnoreComments(session: Pick<Session, "scan" | "configuration">): ProblemsAndWarnings {
  const { scan, configuration } = session;
  const known = configuration?.contracts.map(({ id }) => id) ?? [];
  const comments = [...scan.ignoreComments].flatMap(([file, list]) =>
    list.map((comment) => ({ file, ...comment, contractIds: idsNamedBy(session, file, comment) })),
  );
  return {
    problems: comments.flatMap(({ file, line, contractIds }) =>
      contractIds
        .filter((id) => !known.includes(id))
        .map((id) =>
          withSuggestion(
            {
              code: "unknown-contract",
              message: `import-linter-ignore names the unknown contract '${id}'.`,
              file,
              line,
            },
            id,
            configuration ? known.map((each) => contractNameAt(configuration, each, file)) : [],
            ` The ids are ${known.join(", ")}; a reason goes after ' -- '.`,
          ),
        ),
    ),
    warnings: comments
      .filter(({ imports }) => imports.length === 0)
      .map(({ file, line }) => ({
        code: "stray-ignore-comment",
        message:
          "This import-linter-ignore comment stands at no import. Put it on the line above one, or remove it.",
        file,
        line,
      })),
  };
}

/** In the folder of an included file, its contracts go by their short ids. */
export function idsNamedBy(
  { configuration }: Pick<Session, "configuration">,
  file: string,
  { contractIds }: IgnoreComment,
): readonly string[] {
  return configuration ? contractIds.map((name) => contractIdAt(configuration, name, file)) : contractIds;
}

/** The rows of the imports that a comment excuses. */
export function rowsAt(
  { scan: { store, files } }: Pick<Session, "scan">,
  file: string,
  { imports }: IgnoreComment,
): number[] {
  return rowsFrom(store, files.get(file)).filter((row) => {
    const details = importAt(store, row);
    return (
      details.file === file &&
      imports.some(({ line, column }) => line === details.line && column === details.column)
    );
  });
}
