import path from "node:path";
import { at } from "../base/collections.js";
import { UserError } from "../base/diagnostic.js";
import { type Encoding, encodingOf } from "../base/text-decoding.js";
import { compileGlob } from "../base/wildcard.js";
import { configurationFilesIn } from "../config/load.js";
import { COMMON_OPTIONS, ROOT_SETTINGS } from "../config/settings.js";
import { baselineLocation } from "../engine/baseline/settle.js";
import type { ProjectOptions } from "../engine/setup.js";
import { openSession, type Snapshot } from "../engine/workspace.js";
import { isWithin } from "../graph/hierarchy.js";
import { freeId } from "./draft.js";
import { CONFIGURATION_FILE, saveConfiguration } from "./existing-files.js";
import { checkDraft, parseDraft, type Plan, type Written } from "./plan.js";

/** The configuration that `init --add` adds to. */
export interface Existing {
  readonly text: string;
  readonly encoding: Encoding;
  readonly session: Snapshot;
}

const SECTION = /^\[importlinter:(contract|group):(.+)\]$/m;

/** `undefined` means that the folder has no configuration yet. */
export async function openExisting(options: { cwd: string } & ProjectOptions): Promise<Existing | undefined> {
  const [file] = configurationFilesIn(options.cwd);
  if (file === undefined) return undefined;
  if (path.basename(file) !== CONFIGURATION_FILE) {
    const message = `--add edits only a ${CONFIGURATION_FILE}. Move the configuration there first.`;
    throw new UserError({ code: "file-in-the-way", file: path.basename(file), message });
  }
  const session = await openSession(options);
  const bytes = session.files.read(file) ?? Buffer.alloc(0);
  const encoding = encodingOf(bytes);
  return { text: encoding.decode(bytes), encoding, session };
}

/** Appends the plan's sections to the configuration, and their violations to the baseline. What is there stays. */
export async function addPlan(existing: Existing, plan: Plan, roots: readonly string[]): Promise<Written> {
  const { session } = existing;
  const { sections, ids } = newSections(existing, plan);
  if (ids.length === 0) {
    const message = "It has all these contracts already, so nothing is added.";
    throw new UserError({ code: "nothing-to-add", file: CONFIGURATION_FILE, message });
  }
  const settings = missingSettings(existing, plan, roots);
  const newline = existing.text.includes("\r\n") ? "\r\n" : "\n";
  const old = settings.reduce((text, [key, items]) => withItems(text, key, items, session), existing.text);
  const text = `${[old.trimEnd(), ...sections].join("\n\n")}\n`.replace(/\r?\n/g, newline);

  const tried = await checkDraft(session, text);
  // An earlier contract may break on files that it did not see before. One that was broken already stays so.
  const before = settings.length > 0 ? (await checkDraft(session, existing.text)).report : tried.report;
  const hasGrown = (id: string, count: number): boolean =>
    before.contracts.some((each) => each.id === id && each.violations.length < count);
  const grown = tried.report.contracts.filter(({ id, violations }) => hasGrown(id, violations.length));
  saveConfiguration(session.root, existing.encoding.encode(text));
  const isKept = tried.report.contracts.every(({ id, kept }) => kept || !ids.includes(id));
  const { report } = await tried.session.workspace.check({
    contracts: ids,
    baseline: isKept ? "ignore" : "update",
    despiteStaleComments: true,
  });
  return {
    file: CONFIGURATION_FILE,
    isAdded: true,
    roots,
    report,
    baselineFile: isKept ? undefined : baselineLocation(tried.session).file,
    notes: [
      ...plan.notes,
      ...settings.map(
        ([key, items]) =>
          `${key} now also has '${items.join("', '")}'. That holds for the earlier contracts too.`,
      ),
      ...grown.map(
        ({ name }) => `"${name}" now finds more. Read them, then run 'lint-imports --update-baseline'.`,
      ),
      ...(session.settings.exclude.length > 0
        ? [`The new contracts do not see what is excluded already: ${session.settings.exclude.join(", ")}.`]
        : []),
    ],
  };
}

/** The plan's groups and contracts under ids that are free. A section that is there already is left out. */
function newSections({ text, session }: Existing, plan: Plan): { sections: string[]; ids: string[] } {
  const { contracts = [], groups = [] } = session.configuration ?? {};
  const taken = {
    contract: new Set(contracts.map(({ id }) => id)),
    group: new Set(groups.map(({ id }) => id)),
  };
  const groupIds = new Map<string, string>();
  const [head = "", ...rest] = plan.text.trimEnd().split("\n\n");
  const sections: string[] = [];
  const ids: string[] = [];
  // Each setting that a contract can override is stated there, if the two configurations differ in it.
  const own = Object.entries(plan.session.settings).filter(
    ([key, value]) => key in COMMON_OPTIONS && value !== Reflect.get(session.settings, key),
  );
  // A group stands above all that uses it, so its new id is known in time.
  for (const written of rest) {
    const [header = "", kind, id = ""] = SECTION.exec(written) ?? [];
    const overrides = kind === "group" ? [] : own.filter(([key]) => !written.includes(`\n${key} =`));
    const section = [
      written.replace(/(?<=\$)[\p{L}\p{N}-]+/gu, (group) => groupIds.get(group) ?? group),
      ...overrides.map(
        ([key, value]) => `${key} = ${typeof value === "string" ? value : JSON.stringify(value)}`,
      ),
    ].join("\n");
    if (
      `${text.replaceAll("\r\n", "\n").trimEnd()}\n\n`.includes(
        `${section.slice(section.indexOf(header))}\n\n`,
      )
    )
      continue;
    const used = kind === "group" ? taken.group : taken.contract;
    const free = used.has(id)
      ? freeId(id, { has: (each) => used.has(each) || plan.text.includes(`:${each}]`) })
      : id;
    used.add(free);
    if (kind === "group") groupIds.set(id, free);
    else ids.push(free);
    sections.push(section.replace(header, `[importlinter:${kind ?? ""}:${free}]`));
  }
  return { sections: [head.slice(0, head.indexOf("\n[importlinter]")), ...sections], ids };
}

/** The items that `[importlinter]` needs for the new contracts. No file that is scanned today gets excluded. */
function missingSettings({ session }: Existing, plan: Plan, roots: readonly string[]): [string, string[]][] {
  const isScanned = (name: string): boolean => session.scan.roots.some((root) => isWithin(name, root));
  const newFolders = plan.session.scan.roots.filter((root) => !isScanned(root));
  const has = (key: string): boolean => session.configuration?.session.options.has(key) ?? false;
  const isOutside = (item: string): boolean =>
    item.includes("/") && !item.startsWith("*") && !isScanned(item.replace(/^\.\//, ""));
  const { settings } = plan.session;
  const all: [string, string[]][] = [
    [
      ROOT_SETTINGS.find(has) ?? "root_packages",
      roots.filter((root) =>
        newFolders.some((folder) => root === folder || compileGlob(root).matches(folder)),
      ),
    ],
    [
      "exclude",
      settings.exclude.filter(
        (item) => newFolders.length > 0 && isOutside(item) && !session.settings.exclude.includes(item),
      ),
    ],
    // A group has no option of its own for the second.
    ...(["unresolved_imports_alerting", "unmatched_modules_alerting"] as const).map(
      (key): [string, string[]] => [
        key,
        has(key) || settings[key] === session.settings[key] ? [] : [settings[key]],
      ],
    ),
  ];
  return all.filter(([, items]) => items.length > 0);
}

/** Appends to an option of `[importlinter]`. If the file lacks the option, it gets it, with any inherited items. */
function withItems(text: string, key: string, items: readonly string[], { root }: Snapshot): string {
  const settings = parseDraft(text, root).session;
  const option = settings.options.get(key);
  const lines = text.split(/\r?\n/);
  const indented = (line: number, each: string): string =>
    `${/^\s*/.exec(at(lines, line - 1))?.[0] ?? ""}${each}`;
  if (option && !option.inherited && option.source?.file === CONFIGURATION_FILE) {
    const end = option.lines.at(-1)?.line ?? option.line;
    return lines.toSpliced(end, 0, ...items.map((item) => indented(option.line, `    ${item}`))).join("\n");
  }
  const all = [...(option?.lines.map((line) => line.text) ?? []), ...items].filter((item) => item !== "");
  const next = lines.findIndex((line, index) => index >= settings.line && /^\s*[^\s#;]/.test(line)) + 1;
  return lines
    .toSpliced(settings.line, 0, indented(next || settings.line, `${key} = ${all.join(", ")}`))
    .join("\n");
}
