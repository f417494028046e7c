/** What the language's built-in functions, and packages, are taken to do with the functions that they are given. */
import { groupBy } from "../base/collections.js";
import { ANY_KEY } from "./flow.js";
import { concat, distinct, type External, PARENTS, type Value, type Values, WRAPPED } from "./heap.js";
import type { Call, Objects } from "./objects.js";

const namesIn = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

const BUILTINS =
  namesIn(`Object Function Array Map Set WeakMap WeakSet WeakRef Promise Proxy Reflect Symbol JSON Math Date
  RegExp String Number Boolean BigInt Error TypeError RangeError Iterator Intl console structuredClone`);
/** The built-in functions and methods that call a function before they return. No other one does. */
const CALLS_BACK =
  namesIn(`forEach map flatMap filter find findIndex findLast findLastIndex some every reduce reduceRight sort
  toSorted from fromAsync groupBy replace replaceAll parse stringify apply construct try Promise getOrInsertComputed`);
/** These give only primitives, or a list of those. So does `keys`, unless it is a method. */
const GIVES_PRIMITIVES =
  namesIn(`getOwnPropertyNames getOwnPropertySymbols ownKeys stringify String Number Boolean isArray
  has hasOwn includes indexOf findIndex join some every forEach replace replaceAll split match toString`);
const STORES = namesIn("push unshift concat fill set add");
/** These call back after the running code has ended. Only a top-level `await` lets that happen while files load. */
const CALLS_BACK_LATER =
  namesIn(`then catch finally setTimeout setInterval setImmediate queueMicrotask nextTick
  requestAnimationFrame requestIdleCallback`);
/** By convention, a function of one of these names wraps or registers a callback, and does not call it. */
const KEEPS_CALLBACKS =
  namesIn(`on once addListener addEventListener use get post put patch delete lazy memo forwardRef
  debounce throttle memoize promisify computed action atom define defineComponent defineAsyncComponent defineStore
  createSelector createAsyncThunk`);
/** Packages of components, styles and schemas, whose callbacks run when something is rendered or validated. */
const LAZY_PACKAGES =
  /^(?:react|preact|mobx-react(?:-lite)?|styled-components|@emotion\/\w+|zod|yup|valibot)(?:\/|$)/;

export function externalOfGlobal(name: string): External {
  return BUILTINS.has(name) ? "builtin" : "package";
}

export function externalOfPackage(specifier: string): External {
  return LAZY_PACKAGES.test(specifier) ? "lazy package" : "package";
}

export function isBuiltinMethod(name: string): boolean {
  return [Array, Map, Set, Promise, Function, String].some(({ prototype }) => name in prototype);
}

/** A call, with what is known of how it is written. */
export interface CallSite extends Call {
  /** The expression, which tells the results of two calls apart. */
  readonly site: unknown;
  /** The name of the function or method. */
  readonly name: string;
  /** A package's decorator takes callbacks, as in `@ManyToOne(() => User)`, so as to call them later. */
  readonly isDecorator?: boolean | undefined;
}

export class ExternalCalls {
  constructor(
    private readonly objects: Objects,
    /** Whether the files wait at a top-level `await`, during which timers and promises go on. */
    private readonly waits: boolean,
  ) {}

  /** Calls functions of any kind. */
  call(callees: Values, call: CallSite): Values {
    const { objects } = this;
    const results = Array.from(
      groupBy(callees, ({ traits }) => traits.external),
      ([external, group]) => {
        if (external === "builtin") return this.callBuiltin([], call);
        if (external) return this.#callPackage(group, external, call);
        const wrappers = group.filter(({ traits }) => !traits.closure && !traits.kind);
        const bound = wrappers.flatMap((each) => objects.read(each, "bound"));
        const wrapped = this.#functionsIn(wrappers.flatMap((each) => objects.read(each, WRAPPED)));
        return [
          ...objects.enterAll(
            group,
            call.isDecorator ? { ...call, run: objects.frame.run.decorating } : call,
          ),
          ...objects.enterAll(wrapped, { self: bound, spread: [...bound, ...allOf(call)] }),
        ];
      },
    );
    return distinct(concat(results));
  }

  construct(classes: Values, call: CallSite): Values {
    const { objects } = this;
    const own = classes.filter(({ traits }) => !traits.external);
    if (own.length === 0) return this.call(classes, call);
    const instance = objects.make(call.site, "instance");
    objects.write(instance, PARENTS, objects.get(own, "prototype"));
    return [instance, ...this.call(classes, { ...call, self: [instance] })];
  }

  /** Calls a method of a list, a function or a primitive. Without `receivers`, it is a function such as `Object.keys`. */
  callBuiltin(receivers: Values, call: CallSite): Values {
    const { objects } = this;
    const { name, args: [first = call.spread ?? [], ...others] = [] } = call;
    const given = allOf(call);
    const functions = receivers.filter(({ traits }) => traits.kind !== "list");
    if (name === "call") return this.call(functions, { ...call, self: first, args: others });
    if (name === "apply" && functions.length > 0)
      return this.call(functions, { ...call, self: first, args: [], spread: objects.itemsOf(others.flat()) });
    if (STORES.has(name) && receivers.length > 0) {
      for (const list of receivers)
        objects.write(
          list,
          `value ${ANY_KEY}`,
          name === "concat" ? [...given, ...objects.itemsOf(given)] : given,
        );
      return receivers;
    }
    if (this.#changeObject(name, first, [...others.flat(), ...(call.spread ?? [])])) return first;
    if (name === "getOwnPropertyDescriptor") return [this.#describe(first, call)];
    if (name === "getPrototypeOf") return first.flatMap((object) => objects.read(object, PARENTS));
    if (name !== "bind" && name !== "create" && name !== "Proxy") return this.#mix(receivers, call);

    const result = objects.make(call.site, "wrapper");
    objects.write(result, name === "bind" ? "bound" : PARENTS, name === "bind" ? given : first);
    objects.write(result, WRAPPED, name === "bind" ? functions : name === "Proxy" ? given : []);
    if (name === "create") this.#defineProperties([result], others.flat());
    // Using any property of a proxy may run any of its traps.
    for (const kind of name === "Proxy" ? ["get", "set"] : [])
      objects.write(result, `${kind} ${ANY_KEY}`, this.#functionsIn(others.flat()));
    return [result];
  }

  /** The functions of `Object` that give back their first argument. It says whether `name` is one. */
  #changeObject(name: string, targets: Values, others: Values): boolean {
    const { objects } = this;
    if (name === "assign") for (const target of targets) objects.copy(target, others);
    else if (name === "setPrototypeOf") for (const target of targets) objects.write(target, PARENTS, others);
    else if (name === "defineProperties") this.#defineProperties(targets, others);
    else return name === "freeze" || name === "seal" || name === "preventExtensions";
    return true;
  }

  /** The descriptor of any one property of the owners. */
  #describe(owners: Values, { site }: CallSite): Value {
    const descriptor = this.objects.make(site, "descriptor");
    for (const [slot, values] of owners.flatMap((owner) => [...this.objects.slotsOf(owner)]))
      if (slot !== "value constructor" && slot.includes(" "))
        this.objects.write(descriptor, `value ${slot.slice(0, slot.indexOf(" "))}`, values);
    return descriptor;
  }

  #defineProperties(targets: Values, lists: Values): void {
    const { objects } = this;
    for (const [slot, descriptors] of lists.flatMap((list) => [...objects.slotsOf(list)]))
      for (const kind of ["value", "get", "set"])
        for (const target of targets)
          objects.write(
            target,
            slot.replace("value", kind),
            [...descriptors].flatMap((each) => objects.read(each, `value ${kind}`)),
          );
  }

  /** Any other built-in gives something that it was given, a part of that, a callback's result, or a list of those. */
  #mix(receivers: Values, call: CallSite): Values {
    const { objects } = this;
    const given = allOf(call);
    const data = [...receivers, ...given].filter(({ traits }) => !traits.closure);
    const items = new Set([
      ...given,
      ...objects.itemsOf(data),
      ...objects.get(data.filter(isInspected), ANY_KEY),
    ]);
    for (const item of items)
      if (item.traits.kind === "list") for (const inner of objects.get([item], ANY_KEY)) items.add(inner);
    const result = objects.make(call.site, "list");
    if (CALLS_BACK.has(call.name) || (this.waits && CALLS_BACK_LATER.has(call.name))) {
      const earlier = objects.read(result, "returned");
      const spread = [
        ...[...items].filter((item) => !item.traits.closure || !given.includes(item)),
        ...earlier,
        result,
      ];
      const back = { site: call.site, name: "", self: spread, spread };
      const callbacks = given.filter(({ traits }) => traits.kind !== "list" && traits.kind !== "literal");
      objects.write(
        result,
        "returned",
        call.name === "construct" ? this.construct(callbacks, back) : this.call(callbacks, back),
      );
      for (const value of earlier) items.add(value);
    }
    objects.write(result, `value ${ANY_KEY}`, items.add(result));
    if (call.name === "splice") for (const list of receivers) objects.write(list, `value ${ANY_KEY}`, given);
    return GIVES_PRIMITIVES.has(call.name) || (call.name === "keys" && receivers.length === 0)
      ? []
      : [...items];
  }

  #callPackage(callees: Values, external: External, call: CallSite): Values {
    const { objects } = this;
    const { name } = call;
    const { run } = objects.frame;
    const given = allOf(call);
    const result = objects.make(call.site, external, { kind: "result", external });
    const isMethod = call.self?.some(({ traits }) => traits.external) === true;
    const earlier = callees.filter(({ traits }) => traits.kind === "result");
    const keeps =
      call.isDecorator === true ||
      run.decorating === undefined ||
      (external === "lazy package" && !/^(?:safeP|p)arse|^validate/.test(name)) ||
      (KEEPS_CALLBACKS.has(name) && (isMethod || earlier.length === 0)) ||
      (CALLS_BACK_LATER.has(name) && !this.waits);
    objects.write(result, WRAPPED, [...earlier, ...given]);
    // After `emitter.on("a", callback)`, another method of the emitter may call it.
    if (keeps && isMethod && external === "package")
      for (const each of earlier) objects.write(each, WRAPPED, given);
    if (keeps) return [result];
    const isOnData = isMethod && isBuiltinMethod(name) && name !== "call" && name !== "apply";
    const callbacks = this.#functionsIn(isOnData ? given : [...earlier, ...given]);
    objects.write(
      result,
      WRAPPED,
      objects.enterAll(callbacks, { self: [result], spread: [result], run: run.uncertain ?? run }),
    );
    return [result];
  }

  /** The functions among the values, in their literals and lists, and in what they wrap. A class in a list is only data. */
  #functionsIn(values: Values): Values {
    const { objects } = this;
    const found = new Set(values);
    for (const value of found) {
      const { kind } = value.traits;
      const holdsData = kind === "literal" || kind === "list";
      if (value.traits.external === "lazy package") continue;
      for (const [slot, inner] of objects.slotsOf(value))
        if (holdsData || slot === WRAPPED)
          for (const each of inner) if (!each.traits.closure?.code.isClass) found.add(each);
    }
    return [...found].filter(({ traits }) => traits.closure);
  }
}

/** Functions such as `Object.values` read all properties of plain objects and of namespace objects. */
function isInspected(value: Value): boolean {
  return (
    value.traits.kind === "literal" || value.traits.namespaceOf !== undefined || value.hoistedAs !== undefined
  );
}

function allOf({ args = [], spread = [] }: Call): Values {
  return concat([...args, spread]);
}
