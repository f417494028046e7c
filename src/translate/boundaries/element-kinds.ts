import { isBuiltin } from "node:module";
import { at, entry } from "../../base/collections.js";
import { ALL_NODE, ALL_NPM, plainGlobsOf, setOf } from "../kit/file-sets.js";
import {
  ANY_NAME,
  isPackage,
  matches,
  withSampleNames,
  sampleOf,
  normalizeGlob,
  withStars,
} from "../kit/globs.js";
import { type Kind, Kinds } from "../kit/verdicts/kinds.js";
import { type ConfigObject, isObject } from "../kit/values.js";
import type { Descriptor, Element, Elements } from "./elements.js";
import { selectorsIn, TEMPLATE } from "./selectors.js";

/** The patterns in the policies, by their key. The key of a captured value starts with `:`. */
export type Mentions = ReadonlyMap<string, readonly string[]>;

export const UNKNOWN: Kind = { name: "unknown", glob: "**" };

export function mentionsIn(policies: readonly ConfigObject[]): Mentions {
  const mentions = new Map<string, string[]>();
  const visit = (value: unknown, key: string): void => {
    if (typeof value === "string") entry(mentions, key, (): string[] => []).push(value);
    else if (isObject(value))
      for (const [name, inner] of Object.entries(value)) visit(inner, key === "captured" ? `:${name}` : name);
    else if (Array.isArray(value) && selectorsIn(value)[0] === value) visit(value[1], "captured");
    else if (Array.isArray(value)) for (const each of value) visit(each, key);
  };
  visit([...policies], "");
  return mentions;
}

/** The globs that a pattern mentions, whether it matches or excludes them. A template mentions none. */
export function globsIn(pattern: string): string[] | undefined {
  if (pattern.search(TEMPLATE) >= 0) return [];
  return plainGlobsOf(pattern.replace(/!\(/g, "@(").replace(/^!/, ""))?.filter((glob) => glob !== "");
}

/** The element types as kinds, each with the values and files that the policies treat differently. */
export function kindsOf(elements: Elements, mentions: Mentions): Kinds {
  const categories = ["categories", "anyOf", "allOf", "noneOf"]
    .flatMap((key) => mentions.get(key) ?? [])
    .flatMap((each) => globsIn(each) ?? ["*"]);
  const filePatterns = elements.filePatterns((category) =>
    categories.some((glob) => matches(glob, category)),
  );
  const globsAt = (...keys: string[]): string[] => [
    ...new Set(keys.flatMap((key) => mentions.get(key) ?? []).flatMap((each) => globsIn(each) ?? [])),
  ];
  const whole = [
    ...globsAt("path", "filePath", "elementPath").flatMap((glob) => [glob, `${glob}/**`]),
    ...filePatterns.flatMap((each) => globsIn(each) ?? []),
  ]
    .map((glob) => normalizeGlob(`${elements.folder}/${glob}`))
    .filter((glob) => /[.*][^/]*$/.test(glob));
  const inner = globsAt("fileInternalPath", "internalPath");

  const owners = new Map<Kind, Descriptor>();
  for (const { descriptor, glob, holes } of elements.places()) {
    let count = 0;
    const numbered = glob
      .replace(/(?<!\*)\*(?!\*)(?![^/]*$)/g, () => `{name${count++}}`)
      .replace(/(?<=^|\/)\*(?=\.[^/]*$)/, "{file}");
    const sample = sampleOf(numbered, ANY_NAME, glob.endsWith("**") ? "" : `${ANY_NAME}/`);
    const captured = Object.entries(
      Object.assign(
        {},
        ...elements
          .of(sample)
          .toReversed()
          .map((each) => each.captured),
      ) as Element["captured"],
    );
    const keysFor = (text: string): string[] =>
      captured.filter(([, value]) => value === text).map(([key]) => key);
    const values = new Map<string, string[]>();
    const named = numbered.replace(/\{\w+\}/g, (placeholder) => {
      const keys = keysFor(withSampleNames(placeholder));
      const name =
        [...keys.filter((key) => /^\p{L}[\p{L}\p{N}]*$/u.test(key)), "name"]
          .map((key) => `{${key}}`)
          .find((each) => !values.has(each)) ?? placeholder;
      values.set(
        name,
        globsAt(...keys.map((key) => `:${key}`)).filter((value) => !/^\*+$|\//.test(value)),
      );
      return name;
    });
    const fileNames = globsAt(...keysFor(at(sample.split("/").toReversed(), 0)).map((key) => `:${key}`));
    const folder = withStars(glob).replace(/[^/]*$/, "");
    const parts = [
      ...whole,
      ...[...fileNames, ...(descriptor.isFolder ? [] : inner)].map((each) => `**/${each}`),
      ...(descriptor.isFolder ? inner.map((each) => folder + each) : []),
    ];
    owners.set(
      {
        name: descriptor.type ?? descriptor.category ?? "element",
        glob: named,
        holes: setOf(...holes),
        values,
        parts: parts.map(normalizeGlob),
      },
      descriptor,
    );
  }

  const sources = globsAt("source", "module").filter((name) => !/^\*+$/.test(name));
  const subpaths = (name: string): string[] =>
    [name, ...inner.map((each) => `${name}/${each}`)].map((each) => normalizeGlob(`${each}/**`));
  const isNode = (name: string): boolean => name.startsWith("node:") || isBuiltin(name);
  const npm = {
    name: "packages",
    glob: ALL_NPM,
    parts: [
      "npm:/@*/*/**",
      ...sources
        .filter((name) => !isNode(name))
        .flatMap((name) => subpaths(`npm:/${name.replace(/^(@[^/]+)\/\*\*$/, "$1/*")}`)),
    ],
  };
  const node = {
    name: "built-ins",
    glob: ALL_NODE,
    parts: sources.filter(isNode).flatMap((name) => subpaths(`node:/${name.replace("node:", "")}`)),
  };
  // A file with a category is checked although it is in no element.
  const categorised = elements
    .filePatterns()
    .flatMap((each) => globsIn(each) ?? [])
    .map((glob) => normalizeGlob(`${elements.folder}/${glob}`));
  const unknown = { ...UNKNOWN, parts: [...whole, ...categorised] };
  const longestFirst = [...owners].sort(([a], [b]) => b.glob.split("/").length - a.glob.split("/").length);
  const known = new Map<string, Kind | undefined>();
  return new Kinds(
    [...owners.keys(), unknown, npm, node],
    (path) =>
      entry(known, path, () => {
        if (isPackage(path)) return path.startsWith("npm:") ? npm : node;
        const [element] = elements.of(path);
        return element
          ? longestFirst.find(
              ([{ glob }, descriptor]) => descriptor === element.descriptor && matches(glob, path),
            )?.[0]
          : unknown;
      }),
    elements.origin.files,
  );
}
