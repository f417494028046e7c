import { at, groupBy } from "../../base/collections.js";
import { comparePositions } from "../../base/lines.js";
import { printable } from "../../base/printable.js";
import { pairKey, type Place, placeKey, type ReportedImport } from "../../base/report.js";
import type { Colours } from "../terminal.js";
import type { ImportDetails } from "../../graph/types.js";

/** One link of a chain: all the import statements between two modules. */
export interface ImportGroup {
  readonly importer: string;
  readonly imported: string;
  readonly places: readonly Place[];
}

export function toLinks(imports: readonly ReportedImport[]): ImportGroup[] {
  return Array.from(groupBy(imports, pairKey).values(), (group) => {
    const first = at(group, 0);
    const { importer, imported } = first;
    if (group.length === 1 && !first.repeats) return { importer, imported, places: group };
    const places = new Map(
      group.flatMap((each) => [each, ...(each.repeats ?? [])]).map((place) => [placeKey(place), place]),
    );
    return {
      importer,
      imported,
      places: [...places.values()].sort(comparePositions),
    };
  });
}

export function placeText(place: Place): string {
  return printable(placeKey(place));
}

/** `a -> b (l.1, l.2)` after the prefix, with a clickable place for each statement under it. */
export function renderLink(link: ImportGroup, prefix: string, colours: Colours): string[] {
  const lines = [...new Set(link.places.map(({ line }) => `l.${line}`))].join(", ");
  const indent = " ".repeat(prefix.length + 2);
  return [
    `${prefix}${printable(pairKey(link))} (${lines})`,
    ...link.places.map((place) => indent + colours.dim(placeText(place))),
  ];
}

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
