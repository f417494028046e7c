/** How the interpreter reads and writes properties, and calls the project's own functions. */
import { entry } from "../base/collections.js";
import { ANY_KEY, IMPLICIT_KEY } from "./flow.js";
import { concat, distinct, Frame, Heap, PARENTS, type Run, Value, type Values } from "./heap.js";

export interface Call {
  readonly self?: Values | undefined;
  readonly args?: readonly Values[] | undefined;
  /** What may be at any position, as after a spread. */
  readonly spread?: Values | undefined;
  /** By default the call belongs to the run of the frame that makes it. */
  readonly run?: Run | undefined;
}

const IMPLICITLY_CALLED = [
  "toString",
  "valueOf",
  "toJSON",
  "next",
  "Symbol.toPrimitive",
  "Symbol.iterator",
  "Symbol.asyncIterator",
];

type SlotKind = "value" | "get" | "set";

export class Objects extends Heap {
  readonly #slotNames: Record<SlotKind, Map<string, string>> = {
    value: new Map(),
    get: new Map(),
    set: new Map(),
  };

  /** `onRead` hears of each property that is read from a namespace object or a hoisted value, and gives what it adds. */
  constructor(private readonly onRead: (owner: Value, key: string) => Values) {
    super();
  }

  /** Reads a property, and runs its getters. */
  get(objects: Values, key: string): Values {
    // The interpreter spends most of its time here and in `#find`, so both allocate as little as they can.
    const found: Value[] = [];
    for (const object of objects) {
      if (key === "prototype" && object.traits.closure && !object.slots.has("value prototype"))
        this.write(object, "value prototype", [new Value()]);
      const called: Value[] = [];
      if (key === IMPLICIT_KEY)
        for (const each of IMPLICITLY_CALLED) this.#find(object, "value", each, called, true);
      else {
        this.#find(object, "value", key, found);
        this.#find(object, "get", key, called);
      }
      if (called.length > 0) for (const value of this.enterAll(called, { self: [object] })) found.push(value);
    }
    return distinct(found);
  }

  set(objects: Values, key: string, values: Values): void {
    for (const object of objects) {
      this.write(object, this.#slotOf("value", key), values);
      const setters: Value[] = [];
      this.#find(object, "set", key, setters);
      this.enterAll(setters, { self: [object], args: [values] });
    }
  }

  /** Copies properties, as a spread or `Object.assign` does. */
  copy(target: Value, sources: Values): void {
    for (const source of sources) {
      const { external, namespaceOf } = source.traits;
      if (external ?? namespaceOf) this.write(target, PARENTS, [source]);
      if (namespaceOf) this.get([source], ANY_KEY);
      for (const [slot, values] of [...this.slotsOf(source)]) {
        if (slot.startsWith("value ")) this.write(target, slot, values);
        if (slot.startsWith("get "))
          this.write(target, `value ${slot.slice(4)}`, this.enterAll([...values], { self: [source] }));
      }
    }
  }

  /** What iterating gives. An iterable gives an iterator, whose `next` gives the results. */
  itemsOf(lists: Values): Values {
    const objects = lists.filter(({ traits }) => traits.kind !== "list" && !traits.external);
    const iterators = this.get(objects, IMPLICIT_KEY);
    const results = [...iterators, ...this.get(iterators, IMPLICIT_KEY)];
    const holders = [...lists, ...iterators].filter(
      ({ traits }) => traits.kind === "list" || traits.external,
    );
    return distinct([...this.get(holders, ANY_KEY), ...this.get(results, "value")]);
  }

  /** Calls those of the values that are the project's own functions, and gives what they return. */
  enterAll(
    functions: Values,
    { self = [], args = [], spread = [], run: caller = this.frame.run }: Call,
  ): Values {
    return functions.flatMap(({ traits: { closure } }) => {
      if (!closure) return [];
      const { code, outer, frames } = closure;
      const run = code.hasBranch ? (caller.uncertain ?? caller) : caller;
      const { variables } = entry(frames, run, () => {
        const frame = new Frame(outer.file, code.body, run, outer);
        this.schedule(frame);
        return frame;
      });
      this.write(variables, "this", self);
      this.write(variables, "arguments", concat([...args, spread]));
      code.parameters.forEach((name, index) => {
        this.write(variables, name, args[index] ?? spread);
      });
      return this.read(variables, "return");
    });
  }

  /**
   * Looks through an object and its prototypes, and adds what it finds to `found`. Unless `isExact`, what a computed
   * key wrote may be any property.
   */
  #find(object: Value, kind: SlotKind, key: string, found: Value[], isExact = false): void {
    const before = found.length;
    const name = this.#slotOf(kind, key === ANY_KEY ? "" : key);
    const computed = isExact ? undefined : this.#slotOf(kind, ANY_KEY);
    const chain = [object];
    let seen: Set<Value> | undefined;
    for (const owner of chain) {
      const { external, namespaceOf, ownKeys } = owner.traits;
      const slots = this.slotsOf(owner);
      if (key === ANY_KEY) {
        for (const [slot, values] of slots) if (slot.startsWith(name)) addAll(found, values);
      } else {
        addAll(found, slots.get(name));
        if (computed) addAll(found, slots.get(computed));
      }
      if (kind === "value" && !isExact) {
        // Nothing is known of a package's properties, so each is the package again.
        if (external) found.push(owner);
        if (namespaceOf ?? owner.hoistedAs) found.push(...this.onRead(owner, key));
      }
      const parents = slots.get(PARENTS);
      if (!parents || ownKeys?.has(key)) continue;
      seen ??= new Set(chain);
      for (const parent of parents) {
        if (!seen.has(parent)) chain.push(parent);
        seen.add(parent);
      }
    }
    this.spend(found.length - before);
  }

  /** A map finds a string that it has seen before much sooner than one that was just put together. */
  #slotOf(kind: SlotKind, key: string): string {
    const names = this.#slotNames[kind];
    return names.get(key) ?? entry(names, key, () => `${kind} ${key}`);
  }
}

function addAll(list: Value[], values: ReadonlySet<Value> | undefined): void {
  if (values) for (const value of values) list.push(value);
}
