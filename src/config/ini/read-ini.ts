import type { Diagnostic } from "../../base/diagnostic.js";
import { at } from "../../base/collections.js";
import type { RawOption, RawSection } from "../raw-configuration.js";
import {
  collectOptions,
  TOOL_NAME,
  withoutOuterBlanks,
  withoutRepeatedIds,
  type FileSections,
} from "../reading.js";
import { type IniEntry, type IniSection, parseIni, splitAtIndentedKeys } from "./syntax.js";
import { createInterpolator, variablesIn } from "./interpolation.js";
import { classifySection, guessSection, type SectionName } from "./section-names.js";

type NamedSection = IniSection & SectionName;

/** Skips other tools' sections in a shared file, and returns `undefined` if that leaves nothing. */
export function readIni(text: string, isShared: boolean): FileSections | undefined {
  const faults: Diagnostic[] = [];
  const sections = parseIni(text).flatMap((section) => identify(section, isShared, faults));
  const ofKind = (kind: SectionName["kind"]): NamedSection[] =>
    sections.filter((section) => section.kind === kind);
  if (isShared && sections.every(({ kind }) => kind === "defaults")) return undefined;

  const customTypes = declaredTypes(ofKind("session"));
  // A file that is part of another, or builds on one, may use types that it does not declare.
  const settings = ofKind("session").flatMap(({ entries }) => entries.map(({ key }) => key));
  const isWhole = settings.some((key) => key.startsWith("root_package")) && !settings.includes("extends");
  const optionsOf = (entries: readonly IniEntry[]): Map<string, RawOption> => {
    const isCustom = entries.some(
      ({ key, lines }) => key === "type" && (!isWhole || customTypes.has(firstWord(at(lines, 0).text))),
    );
    const separated = entries.flatMap((entry) => splitAtIndentedKeys(entry, isCustom, faults));
    return collectOptions(
      separated.map((entry) => [entry.key, toOption(entry)]),
      faults,
    );
  };
  const defaults = optionsOf(ofKind("defaults").flatMap(({ entries }) => entries));
  const variables = variablesIn(text);
  const interpolate = createInterpolator(faults);
  const toSection = ({ id, line, entries }: NamedSection): RawSection => {
    const options = optionsOf(entries);
    for (const [key, option] of defaults) {
      if (!options.has(key)) options.set(key, { ...option, inherited: true, isVariable: variables.has(key) });
    }
    return { id, line, options: interpolate(options) };
  };

  const [session, ...repeats] = ofKind("session");
  for (const { line } of repeats) {
    const message = `[${TOOL_NAME}] already starts on line ${session?.line ?? line}. Move these options there.`;
    faults.push({ line, message });
  }
  return {
    session:
      session && toSection({ ...session, entries: [session, ...repeats].flatMap(({ entries }) => entries) }),
    contracts: withoutRepeatedIds("contract", ofKind("contract").map(toSection), faults),
    groups: withoutRepeatedIds("group", ofKind("group").map(toSection), faults),
    faults,
  };
}

function identify(section: IniSection, isShared: boolean, faults: Diagnostic[]): NamedSection[] {
  let name: SectionName =
    section.name === undefined ? { kind: "foreign", id: "" } : classifySection(section.name);
  if (name.kind === "foreign" && isShared) return [];
  if (section.name === undefined) {
    for (const { key, line } of section.entries) {
      faults.push({ line, message: `'${key}' is in no section. Put it under [${TOOL_NAME}].` });
    }
  } else if (name.kind === "foreign") name = guessSection(section.name);
  if (name.complaint)
    faults.push({
      code: "unknown-section",
      line: section.line,
      message: name.complaint,
      suggestion: name.suggestion,
    });
  for (const fault of section.faults) faults.push(fault);
  return [{ ...section, ...name }];
}

function declaredTypes(sessions: readonly IniSection[]): Set<string> {
  const declarations = sessions
    .flatMap(({ entries }) => entries)
    .filter(({ key }) => key === "contract_types");
  return new Set(declarations.flatMap(({ lines }) => lines.map(({ text }) => firstWord(text))));
}

function firstWord(text: string): string {
  return /[\w-]+/.exec(text)?.[0] ?? "";
}

function toOption({ line, lines, mayBelongTo }: IniEntry): RawOption {
  const isList = lines.some(({ text }, index) => index > 0 && text !== "");
  // In `layers =  # high to low` the first line is a comment, but in `name = #1` it is the value.
  const startsWithComment = (isList ? /^[#;]/ : /^[#;](?:\s|$)/).test(at(lines, 0).text);
  return {
    line,
    ...(mayBelongTo !== undefined && { mayBelongTo }),
    lines: withoutOuterBlanks(lines.slice(startsWithComment ? 1 : 0)),
    isList,
    isIndented: isList,
  };
}
