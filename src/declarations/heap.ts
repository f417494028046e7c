/** The memory of the interpreter. A value stands for all objects that one expression makes, and only ever grows. */
import { entry } from "../base/collections.js";
import type { Expression, FunctionCode } from "./flow.js";

/**
 * Code that the interpreter cannot see. A `builtin` belongs to the language. A `package` may call any function
 * that it is given, and a `lazy package` is known to keep them for later.
 */
export type External = "builtin" | "package" | "lazy package";

export class Value {
  /** What each property may hold, under `value a`, `get a` or `set a`. A frame has its variables here. */
  readonly slots = new Map<string, Set<Value>>();
  /** The frames that must run again when this value grows. */
  readonly readers = new Set<Frame>();

  constructor(
    readonly traits: {
      /** A literal is plain data, such as options, whose functions a package may call. */
      readonly kind?: "literal" | "list" | "result";
      readonly external?: External;
      readonly closure?: {
        readonly code: FunctionCode;
        readonly outer: Frame;
        readonly frames: Map<Run, Frame>;
      };
      /** The keys that hide those of its prototype. */
      readonly ownKeys?: ReadonlySet<string>;
      /** The file whose namespace object it is. */
      readonly namespaceOf?: string;
    } = {},
  ) {}

  /** The top-level name of a value that exists before its file has run, so that its properties may be missing. */
  hoistedAs: { readonly file: string; readonly name: string } | undefined;
}

export type Values = readonly Value[];

/** The slot with an object's prototypes. */
export const PARENTS = "parents";
/** The slot with what was given to a package or to `bind`. Calling the result may call these. */
export const WRAPPED = "wrapped";

/** One top-level step of a file, with all the calls that it makes. */
export interface Run {
  readonly file: string;
  readonly step: number;
  /** The same run in code that may be skipped, such as a callback of a package. It is `undefined` for such a run itself. */
  readonly uncertain: Run | undefined;
  /** The same run inside decorators, which give packages callbacks only to register them. It is `undefined` for such a run itself. */
  readonly decorating: Run | undefined;
}

/** The variables of a step, or of all calls to one function in one run. */
export class Frame {
  readonly variables = new Value();
  /** What each expression has made in this frame, so that running it again makes nothing new. */
  readonly made = new Map<string, Map<unknown, Value>>();
  readonly depth: number;

  constructor(
    readonly file: string,
    readonly code: Expression,
    readonly run: Run,
    readonly outer?: Frame,
  ) {
    this.depth = outer ? outer.depth + 1 : 0;
  }
}

/** How many values one run may read and write. A step that starts a whole application would otherwise take minutes. */
const MAX_WORK = 150_000;
const TOO_MUCH_WORK = new Error("A run has taken too much work.");

/** Runs frames until no value grows any more. A call only queues a frame, so a long chain of calls needs no stack. */
export class Heap {
  readonly #queue = new Set<Frame>();
  #current: Frame | undefined;
  #work = 0;

  get frame(): Frame {
    if (!this.#current) throw new Error("No frame is running.");
    return this.#current;
  }

  schedule(frame: Frame): void {
    this.#queue.add(frame);
  }

  /** Gives the runs that were given up because they took too much work. */
  runAll(run: (frame: Frame) => void): Run[] {
    const spent = new Map<Run, number>();
    for (const frame of this.#queue) {
      this.#queue.delete(frame);
      this.#work = spent.get(frame.run) ?? 0;
      try {
        if (this.#work <= MAX_WORK) run((this.#current = frame));
      } catch (error) {
        if (error !== TOO_MUCH_WORK) throw error;
      }
      spent.set(frame.run, this.#work);
    }
    return [...spent].flatMap(([each, work]) => (work > MAX_WORK ? each : []));
  }

  /** The value that an expression makes in the running frame. A call makes one for each sort of thing that it may call. */
  make(
    expression: unknown,
    sort: string,
    traits: Value["traits"] = sort === "list" ? { kind: sort } : {},
  ): Value {
    const made = entry(this.frame.made, sort, () => new Map<unknown, Value>());
    return entry(made, expression, () => new Value(traits));
  }

  /** Counts work, and ends the run if that is too much. */
  protected spend(work: number): void {
    if ((this.#work += work) > MAX_WORK) throw TOO_MUCH_WORK;
  }

  slotsOf(owner: Value): Value["slots"] {
    this.spend(1);
    owner.readers.add(this.frame);
    return owner.slots;
  }

  read(owner: Value, slot: string): Values {
    const values = [...(this.slotsOf(owner).get(slot) ?? [])];
    this.spend(values.length);
    return values;
  }

  write(owner: Value, slot: string, values: Iterable<Value>): void {
    let held = owner.slots.get(slot);
    const before = held?.size ?? 0;
    for (const value of values) {
      this.#work++;
      (held ??= entry(owner.slots, slot, () => new Set<Value>())).add(value);
    }
    if (held && held.size > before) for (const reader of owner.readers) this.#queue.add(reader);
  }
}

export function distinct(values: Values): Values {
  return values.length > 1 ? [...new Set(values)] : values;
}

/** The same as `lists.flat()`, which is many times slower. */
export function concat(lists: readonly Values[]): Value[] {
  const all: Value[] = [];
  for (const list of lists) for (const value of list) all.push(value);
  return all;
}
