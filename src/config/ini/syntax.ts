import type { Diagnostic } from "../../base/diagnostic.js";
import { splitLines } from "../../base/lines.js";
import type { RawLine } from "../raw-configuration.js";
import { MERGE_CONFLICT, PROSE_OPTION, withPlainSpaces } from "../reading.js";

export interface IniEntry {
  readonly key: string;
  readonly line: number;
  /** The first line is the text after the key, which may be empty. */
  readonly lines: RawLine[];
  readonly mayBelongTo?: string | undefined;
}

export interface IniSection {
  /** The name is `undefined` for the lines before the first header. */
  readonly name: string | undefined;
  readonly line: number;
  readonly entries: IniEntry[];
  /** Errors are kept by section, so that those in another tool's section can be dropped. */
  readonly faults: Diagnostic[];
}

const KEY = /^([\p{L}_][\p{L}\p{N}_\t -]*)[=:](?!>)(.*)$/su;
const MERGE_MARKER = /^(?:<{7}|={7}|>{7}|\|{7})(?:\s|$)/;
const OWN_HEADER = /^\[\s*import[-_ ]?linter/i;
const PACKAGE_SCHEME = /^(?:node|npm|jsr|bun|virtual|astro|cloudflare):\S/;

/** The dialect of Python's configparser: a line indented further than its key continues the value. */
export function parseIni(text: string): IniSection[] {
  let section: IniSection = { name: undefined, line: 1, entries: [], faults: [] };
  const sections = [section];
  let keyIndent = "";

  for (const [index, plain] of splitLines(withPlainSpaces(text)).entries()) {
    const line = index + 1;
    const content = plain.trim();
    const indent = plain.slice(0, plain.length - plain.trimStart().length);
    const open = section.entries.at(-1);
    const fault = (message: string): void => void section.faults.push({ line, message });

    if (content.startsWith("#") || content.startsWith(";")) continue;
    if (MERGE_MARKER.test(content) && (indent === "" || !open)) {
      fault(MERGE_CONFLICT);
    } else if (content === "" || (open && isDeeper(indent, keyIndent) && !OWN_HEADER.test(content))) {
      open?.lines.push({ text: content, line });
    } else if (isHeader(content)) {
      const { name, complaint } = readHeader(content);
      sections.push((section = { name, line, entries: [], faults: [] }));
      if (complaint) fault(complaint);
    } else {
      const entry = readEntry({ text: content, line });
      if (entry && !isListItem(content, open)) {
        section.entries.push({
          ...entry,
          mayBelongTo: /^[a-z\d-]+ +: /i.test(content) ? open?.key : undefined,
        });
        keyIndent = indent;
      } else if (open) {
        fault(`'${content}' is not 'option = value'. If it belongs to '${open.key}', indent it.`);
        open.lines.push({ text: content, line });
      } else {
        fault(`'${content}' is not 'option = value', a [section] or a # comment.`);
      }
    }
  }
  return sections;
}

function readEntry({ text, line }: RawLine): IniEntry | undefined {
  const [, key, value = ""] = KEY.exec(text) ?? [];
  if (key === undefined) return undefined;
  return { key: key.trim().toLowerCase(), line, lines: [{ text: value.trim(), line }] };
}

/** Tabs and spaces may be mixed, so a line is deeper if it is so by either its length or its width. */
function isDeeper(indent: string, outer: string): boolean {
  const width = (text: string): number => text.replaceAll("\t", "        ").length;
  return indent.length > outer.length || width(indent) > width(outer);
}

/** A module such as `[id]/page` also starts with a bracket. */
function isHeader(content: string): boolean {
  return content.startsWith("[") && (OWN_HEADER.test(content) || !content.includes("]/"));
}

function readHeader(content: string): { name: string; complaint?: string } {
  const name = /^\[(.*?)\]\s*(?:[#;].*)?$/s.exec(content)?.[1];
  if (name !== undefined) return { name: name.trim() };
  const end = content.indexOf("]");
  if (end === -1) {
    return { name: content.slice(1).trim(), complaint: `A ']' is missing. Write '${content}]'.` };
  }
  return {
    name: content.slice(1, end).trim(),
    complaint: `Only a # comment may follow '${content.slice(0, end + 1)}'. Move the rest to a line of its own.`,
  };
}

/** Whether a line with a colon is an item that lost its indent, and not `key: value`. */
function isListItem(content: string, open: IniEntry | undefined): boolean {
  if (!open) return false;
  if (PACKAGE_SCHEME.test(content)) return true;
  return open.key === "contract_types" && /^(?!exclude|aliases|root_)[\w-]+\s*:\s*\S*[./#]/i.test(content);
}

const ANY_KEY = /^[a-z_]+\s*=(?!>)/i;
// Prose and a custom contract's lists may contain `a = b`, so only these well-known keys are recognised there.
const KEY_OF_ANY_CONTRACT = /^(?:ignore_imports|broken_contract_guidance|unmatched_\w+_alerting)\s*=/i;

/** Reports and splits off each key that is indented by mistake, and would otherwise join the value above it. */
export function splitAtIndentedKeys(entry: IniEntry, isCustom: boolean, faults: Diagnostic[]): IniEntry[] {
  let open: IniEntry = { ...entry, lines: entry.lines.slice(0, 1) };
  const entries = [open];
  for (const line of entry.lines.slice(1)) {
    const pattern = isCustom || open.key === PROSE_OPTION ? KEY_OF_ANY_CONTRACT : ANY_KEY;
    const swallowed = pattern.test(line.text) && open.key !== "contract_types" ? readEntry(line) : undefined;
    if (swallowed) {
      const message = `'${swallowed.key}' is indented, so it would be part of '${open.key}'. Line it up with the other options.`;
      faults.push({ line: line.line, message });
      entries.push((open = swallowed));
    } else open.lines.push(line);
  }
  return entries;
}
