import type { Suggestion } from "../../base/diagnostic.js";
import { closestTo } from "../../base/wording.js";
import { resemblesToolName, TOOL_NAME } from "../reading.js";

export interface SectionName {
  readonly kind: "session" | "contract" | "group" | "defaults" | "foreign";
  readonly id: string;
  /** An error about the header. If it is set, `kind` and `id` are what was most likely meant. */
  readonly complaint?: string;
  readonly suggestion?: Suggestion;
}

export function classifySection(name: string): SectionName {
  const parts = name.split(":");
  const tool = (parts.shift() ?? "").trim().toLowerCase();
  if (tool === "default" && parts.length === 0) return { kind: "defaults", id: "" };
  if (tool === TOOL_NAME) return classifyOwn(name, parts);

  // The spellings of other tools and formats: [tool:importlinter], [[tool.importlinter.contracts]].
  const loose = name
    .replace(/^\[?(?:tool\s*[:.])?|\]$/gi, "")
    .replace(/^(import[-_ ]?linter)[-_ ]+(?:(contracts?|groups?)[-_ :]+)?/i, "$1:$2:")
    .replace("::", ":")
    .split(/[:.]/);
  const [head = "", ...rest] = loose;
  if (resemblesToolName(head.trim())) return misspelt(name, classifyOwn(name, rest));
  return { kind: "foreign", id: "" };
}

/** Guesses what an unknown header means in a file that no other tool shares. */
export function guessSection(name: string): SectionName {
  const parts = name.split(":");
  const start = parts.findIndex((part) => kindNear(part) !== undefined);
  if (start !== -1) return misspelt(name, classifyOwn(name, parts.slice(start)));
  const complaint =
    `Unknown section [${name}]. The sections are [${TOOL_NAME}], ` +
    `[${TOOL_NAME}:contract:ID], [${TOOL_NAME}:group:ID] and [DEFAULT].`;
  return { kind: "foreign", id: "", complaint };
}

function classifyOwn(name: string, parts: readonly string[]): SectionName {
  const [second, ...rest] = parts;
  if (second === undefined) return { kind: "session", id: "" };
  const word = second.trim();
  const near = kindNear(word);
  const kind = near ?? "contract";
  const id = rest.join(":").trim();

  // `[importlinter:ID]` is the short form of a contract's header, even if the id is as close to a kind as
  // `contract1`.
  const isKindAlone = /^(?:contracts?|groups?|)$/i.test(word);
  if (rest.length === 0 && !isKindAlone) return { kind: "contract", id: word };
  if (id === "") {
    return { kind, id, complaint: `[${name}] has no id. Write [${TOOL_NAME}:${kind}:ID].` };
  }
  return word.toLowerCase() === kind ? { kind, id } : misspelt(name, { kind, id });
}

function kindNear(word: string): "contract" | "group" | undefined {
  return closestTo(word.trim(), ["contract", "group"]) as "contract" | "group" | undefined;
}

function misspelt(name: string, { kind, id }: SectionName): SectionName {
  const meant = kind === "session" ? TOOL_NAME : `${TOOL_NAME}:${kind}:${id || "ID"}`;
  return {
    kind,
    id,
    complaint: `Unknown section [${name}]. Did you mean [${meant}]?`,
    suggestion: { replaces: name, text: meant },
  };
}
