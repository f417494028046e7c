import { type ConfigObject, asObject, isObject, asList } from "./values.js";

const CARRIED = Symbol("carried");
/** The text that a stub turns into inside a string. */
export const UNKNOWN_TEXT = "<not installed>";

/**
 * Takes the place of a package that is not installed. It has every member, and each can be called. A call
 * is taken for one that joins configurations, as `defineConfig(a, b)` does, so its result carries them on.
 */
export function stub(members: object = {}, carried: readonly unknown[] = []): unknown {
  const carry = (values: readonly unknown[]): unknown =>
    stub({}, [...carried, ...values.flatMap(configurationsIn)]);
  const proxy: unknown = new Proxy(
    // A bound function can be called and constructed, and has no `prototype` property that the proxy would have to
    // report.
    function () {}.bind(undefined),
    {
      apply: (_, __, values: unknown[]) => carry(values),
      construct: () => stub() as object,
      has: (_, key) => key === CARRIED || key in members,
      get(_, key) {
        if (key in members) return Reflect.get(members, key) as unknown;
        if (key === CARRIED) return carried;
        if (key === "__esModule") return true;
        if (key === "default") return proxy;
        if (key === Symbol.iterator) return () => carried.values();
        if (key === Symbol.toPrimitive) return () => UNKNOWN_TEXT;
        if (key === "map" || key === "filter" || key === "flatMap") return carried[key].bind(carried);
        // jiti looks in a module's exports for the error of its own transpiler.
        const isAbsent = typeof key === "symbol" || key === "then" || key.startsWith("__JITI");
        return isAbsent ? undefined : stub({}, carried);
      },
    },
  );
  return proxy;
}

/** The objects in a configuration, however deeply they are nested in lists and stubs. */
export function configurationsIn(value: unknown): ConfigObject[] {
  const within = (item: unknown, lists: readonly unknown[]): ConfigObject[] => {
    if (typeof item === "function" && CARRIED in item) return within(item[CARRIED], lists);
    if (!Array.isArray(item)) return isObject(item) ? [item] : [];
    return lists.includes(item) ? [] : item.flatMap((each) => within(each, [...lists, item]));
  };
  return within(value, []);
}

export const sameTag = ({ from, to }: { from: string; to: string }): boolean => from === to;
export const anyTag = (): boolean => true;

function boundaries(): Record<string, unknown> {
  const rules = (names: readonly string[], severity: number): object =>
    Object.fromEntries(names.map((name) => [`boundaries/${name}`, severity]));
  const preset = (severity: number): object => ({
    rules: rules(["no-unknown", "no-unknown-files", "no-ignored"], severity),
    settings: {},
  });
  const [recommended, strict] = [preset(0), preset(2)];
  const createConfig = (config: unknown): object => ({
    files: ["**/*.{js,jsx,ts,tsx,mjs,cjs}"],
    ...asObject(config),
  });
  return { recommended, strict, createConfig, configs: { recommended, strict, "strict-legacy": strict } };
}

function sheriffPlugin(): object {
  const rules = { "@softarc/sheriff/dependency-rule": "error", "@softarc/sheriff/encapsulation": "error" };
  const flat = { files: ["**/*.ts", "**/*.js"], rules };
  return {
    configs: new Proxy(
      {},
      { get: (_, name) => (/^(?:default|legacy)/.test(String(name)) ? { rules } : flat) },
    ),
  };
}

class FlatCompat {
  config = (config: unknown): unknown[] => [{ ...asObject(config), isLegacy: true }];
  extends = (...names: unknown[]): unknown[] => this.config({ extends: names });
  env = (): unknown[] => [];
  plugins = (): unknown[] => [];
}

/**
 * A stub for one of the tools themselves. They are never loaded, so the result is the same before and after an
 * install.
 */
export function stubOfKnownPackage(specifier: string): unknown {
  const [, plugin, entry] =
    /^(eslint-plugin-boundaries|@boundaries\/eslint-plugin)(?:\/(\w+))?/.exec(specifier) ?? [];
  if (plugin !== undefined) return stub(asObject(boundaries()[entry ?? ""] ?? boundaries()));
  if (specifier === "@softarc/sheriff-core") return stub({ sameTag, anyTag, noDependencies: [] });
  if (specifier === "@softarc/eslint-plugin-sheriff") return stub(sheriffPlugin());
  if (specifier === "@eslint/eslintrc") return stub({ FlatCompat });
  if (/^(?:eslint\/config|@eslint\/config-helpers)$/.test(specifier))
    return stub({ globalIgnores: (ignores: unknown) => ({ ignores: asList(ignores) }) });
  const isTool =
    /^(?:@nx\/|@nrwl\/|@typescript-eslint\/|typescript-eslint$|@?angular-eslint|@rushstack\/eslint-patch|eslint-plugin-import|oxlint$)/;
  return isTool.test(specifier) ? stub() : undefined;
}
