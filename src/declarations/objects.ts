/** How the interpreter reads and writes properties, and calls the project's own functions. */
import { entry } from "../base/collections.js";
import { ANY_KEY, IMPLICIT_KEY } from "./flow.js";
import { distinct, Frame, Heap, PARENTS, type Run, Value, type Values } from "./heap.js";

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

export class Objects extends Heap {
  /** `onRead` hears of each property that is read from a namespace object or a hoisted value, and gives what it adds. */
  constructor(private readonly onRead: (owner: Value, key: string) => Values) {
    super();
  }

  /** Reads a property, and runs its getters. */
  get(objects: Values, key: string): Values {
    return distinct(
      objects.flatMap((object) => {
        const self = [object];
        if (key === IMPLICIT_KEY)
          return this.enterAll(
            IMPLICITLY_CALLED.flatMap((each) => this.#find(object, "value", each, true)),
            { self },
          );
        if (key === "prototype" && object.traits.closure && !object.slots.has("value prototype"))
          this.write(object, "value prototype", [new Value()]);
        return [
          ...this.#find(object, "value", key),
          ...this.enterAll(this.#find(object, "get", key), { self }),
        ];
      }),
    );
  }

  set(objects: Values, key: string, values: Values): void {
    for (const object of objects) {
      this.write(object, `value ${key}`, values);
      this.enterAll(this.#find(object, "set", key), { self: [object], args: [values] });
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
      this.write(variables, "arguments", [...args.flat(), ...spread]);
      code.parameters.forEach((name, index) => this.write(variables, name, args[index] ?? spread));
      return this.read(variables, "return");
    });
  }

  /** Looks through an object and its prototypes. Unless `isExact`, what a computed key wrote may be any property. */
  #find(object: Value, kind: "value" | "get" | "set", key: string, isExact = false): Values {
    const found: Value[] = [];
    const chain = new Set([object]);
    for (const owner of chain) {
      const { external, namespaceOf, ownKeys } = owner.traits;
      const slots = this.slotsOf(owner);
      const names =
        key === ANY_KEY
          ? [...slots.keys()].filter((slot) => slot.startsWith(`${kind} `))
          : [`${kind} ${key}`];
      if (key !== ANY_KEY && !isExact) names.push(`${kind} ${ANY_KEY}`);
      for (const name of names) for (const value of slots.get(name) ?? []) found.push(value);
      if (kind === "value" && !isExact) {
        // Nothing is known of a package's properties, so each is the package again.
        if (external) found.push(owner);
        if (namespaceOf ?? owner.hoistedAs) found.push(...this.onRead(owner, key));
      }
      if (!ownKeys?.has(key)) for (const parent of slots.get(PARENTS) ?? []) chain.add(parent);
    }
    this.spend(found.length);
    return found;
  }
}
