import type { ImportDetails } from "../../graph/types.js";
import type { Colours } from "../terminal.js";
import { renderLink, toLinks } from "./links.js";

/** The link that the statements between two modules make, with a note if none of them loads it at once. */
export function renderStatements(
  statements: readonly ImportDetails[],
  prefix: string,
  colours: Colours,
): string[] {
  const isTypeOnly = statements.every(({ typeOnly }) => typeOnly);
  const isDeferred = statements.every(({ typeOnly, dynamic }) => typeOnly || dynamic);
  const note = isDeferred ? ` ${colours.dim(isTypeOnly ? "[type-only]" : "[dynamic]")}` : "";
  return toLinks(statements).flatMap((link) =>
    renderLink(link, prefix, colours).map((line, index) => (index === 0 ? line + note : line)),
  );
}
