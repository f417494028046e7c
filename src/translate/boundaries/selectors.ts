import { entry } from "../../base/collections.js";
import { picomatchLibrary } from "../../base/libraries.js";
import { type ConfigObject, asObject, isObject, asList, asStrings } from "../kit/values.js";

/** The importing or the imported file, with the fields that the plug-in gives it. */
export interface Entity {
  readonly element: ConfigObject;
  readonly file: ConfigObject;
  readonly module: ConfigObject;
}

export interface ImportDescription {
  readonly from: Entity;
  readonly to: Entity;
  readonly dependency: ConfigObject;
}

export const TEMPLATE = /\$\{\s*([^{}]+?)\s*\}|\{\{\{?\s*([^{}]+?)\s*\}?\}\}/g;
const matchers = new Map<string, (text: string) => boolean>();

/**
 * The policy that decides an import, and its verdict. The last matching policy wins, and within one policy
 * `disallow` wins.
 */
export function decide(
  policies: readonly ConfigObject[],
  dependency: ImportDescription,
): { policy: ConfigObject; isAllowed: boolean } | undefined {
  for (const policy of policies.toReversed()) {
    const matcher = new Matcher(dependency, policy.from === undefined ? "to" : "from");
    const fits = (effect: unknown): boolean =>
      selectorsIn(effect).some((selector) => {
        if (isObject(selector) && ["from", "to", "dependency"].some((key) => key in selector))
          return matcher.dependency(policy) && matcher.dependency(selector, policy.importKind);
        const side = policy.from === undefined && policy.to !== undefined ? "from" : "to";
        return (
          matcher.dependency({ from: policy.from, to: policy.to }) &&
          matcher.dependency({ [side]: [selector] }, policy.importKind)
        );
      });
    if (fits(policy.disallow)) return { policy, isAllowed: false };
    if (fits(policy.allow)) return { policy, isAllowed: true };
  }
  return undefined;
}

/** `["type", { name: "a" }]` is one selector, and any other list is several. */
export function selectorsIn(value: unknown): unknown[] {
  const list = asList(value);
  const isKey = (key: string): boolean =>
    ["type", "types", "captured", "element", "file", "module", "from", "to", "dependency"].includes(key);
  const isPair =
    list.length === 2 &&
    typeof list[0] === "string" &&
    isObject(list[1]) &&
    !Object.keys(list[1]).some(isKey);
  return isPair ? [list] : list;
}

/** Fills in `${from.name}` and `{{ from.captured.name }}`. */
export function render(
  template: string,
  { from, to, dependency }: ImportDescription,
  main: "from" | "to" = "from",
): string {
  if (!template.includes("{")) return template;
  const side = (entity: Entity): ConfigObject => ({
    ...entity.element,
    ...entity.module,
    ...entity,
    ...asObject(entity.element.captured),
  });
  const data = {
    ...asObject((main === "from" ? from : to).element.captured),
    from: side(from),
    file: side(from),
    to: side(to),
    target: side(to),
    dependency: { ...side(to), ...dependency },
  };
  return template.replace(TEMPLATE, (_, old?: string, current?: string) => {
    const value = (old ?? current ?? "")
      .split(".")
      .reduce<unknown>((object, key) => Reflect.get(Object(object), key.replace(/^\[|\]$/g, "")), data);
    return asStrings(value).join(",");
  });
}

class Matcher {
  constructor(
    private readonly subject: ImportDescription,
    private readonly main: "from" | "to",
  ) {}

  dependency({ from, to, dependency }: ConfigObject, importKind?: unknown): boolean {
    const { subject } = this;
    const about = { ...subject.dependency, module: subject.to.module.source };
    const infos = dependency === undefined ? [{}] : asList(dependency).map(asObject);
    return (
      this.#entity(from, subject.from) &&
      this.#entity(to, subject.to) &&
      infos.some((info) => this.#fields({ kind: importKind, ...info }, about))
    );
  }

  #entity(selectors: unknown, entity: Entity): boolean {
    if (selectors === undefined) return true;
    const { element, module } = entity;
    return selectorsIn(selectors).some((selector) => {
      if (!isObject(selector)) return this.#element(selector, element);
      if (["element", "file", "module"].some((key) => key in selector)) {
        const isElement =
          selector.element === undefined ||
          selectorsIn(selector.element).some((each) => this.#element(each, element));
        return isElement && this.#fields({ file: selector.file, module: selector.module }, { ...entity });
      }
      // In version 6, a selector has all its fields on one level.
      const isOlder = ["origin", "elementPath", "internalPath"].some((key) => key in selector);
      const internalPath = module.internalPath ?? element.fileInternalPath;
      return this.#fields(selector, {
        ...element,
        origin: module.origin,
        elementPath: element.path,
        internalPath,
        ...(isOlder && { path: element.filePath }),
      });
    });
  }

  #element(selector: unknown, element: ConfigObject): boolean {
    const [type, captured] = asList(selector);
    return this.#fields(isObject(selector) ? selector : { type, captured }, {
      ...element,
      elementPath: element.path,
      internalPath: element.fileInternalPath,
    });
  }

  #fields(selector: ConfigObject, object: ConfigObject): boolean {
    return Object.entries(selector).every(
      ([key, wanted]) => wanted === undefined || this.#value(wanted, object[key]),
    );
  }

  #value(wanted: unknown, value: unknown): boolean {
    if (Array.isArray(wanted)) return wanted.some((each) => this.#value(each, value));
    if (wanted === null) return value === undefined;
    if (typeof wanted === "boolean") return wanted === value;
    if (isObject(wanted))
      return Array.isArray(value)
        ? this.#query(wanted, value)
        : this.#fields(wanted, asObject(value)) && (value !== undefined || Object.keys(wanted).length === 0);
    const pattern = typeof wanted === "string" ? render(wanted, this.subject, this.main) : "";
    return (
      pattern !== "" &&
      asStrings(value).some(
        (text) => text !== "" && entry(matchers, pattern, () => picomatchLibrary()(pattern))(text),
      )
    );
  }

  #query(
    { anyOf, allOf, noneOf, hasLength, equalsTo, atIndex }: ConfigObject,
    values: readonly unknown[],
  ): boolean {
    const isAmong = (wanted: unknown): boolean => values.some((value) => this.#value(wanted, value));
    const { index = 0, matches } = asObject(atIndex);
    return (
      (anyOf === undefined || asList(anyOf).some(isAmong)) &&
      asList(allOf).every(isAmong) &&
      !asList(noneOf).some(isAmong) &&
      (hasLength === undefined || hasLength === values.length) &&
      (!Array.isArray(equalsTo) ||
        (equalsTo.length === values.length &&
          equalsTo.every((each, place) => this.#value(each, values[place])))) &&
      (atIndex === undefined || this.#value(matches, values.at(Number(index))))
    );
  }
}
