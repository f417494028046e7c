/** The item at an index that is known to be in range. */
export function at<T>(items: ArrayLike<T>, index: number): T {
  return items[index] as T;
}

/** A `Map` or a `WeakMap`. */
interface AnyMap<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** The map's value for a key, created first if there is none. */
export function entry<Key, Value>(map: AnyMap<Key, Value>, key: Key, create: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

/** Groups keep the order in which their keys first appear. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The starts and all that `next` leads to from them, directly or not, in breadth-first order. */
export function reachableFrom<T>(starts: Iterable<T>, next: (item: T) => Iterable<T> | undefined): Set<T> {
  const reached = new Set(starts);
  for (const item of reached) for (const other of next(item) ?? []) reached.add(other);
  return reached;
}

/** A copy without the spare capacity that `push` leaves. It saves memory where thousands of short lists are kept. */
export function trimmed<List extends readonly unknown[]>(list: List): List {
  return list.slice() as unknown as List;
}

/** A copy with only these properties, in this order. */
export function pick<T, Key extends keyof T>(item: T, ...keys: readonly Key[]): Pick<T, Key> {
  const picked = {} as Pick<T, Key>;
  for (const key of keys) picked[key] = item[key];
  return picked;
}

/** Orders text by code unit, so that output is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function once<T>(compute: () => T): () => T {
  let result: { value: T } | undefined;
  return () => (result ??= { value: compute() }).value;
}

/** An iterable whose items are computed when it is first iterated. */
export function lazily<T>(compute: () => Iterable<T>): Iterable<T> {
  const items = once(compute);
  return { [Symbol.iterator]: () => items()[Symbol.iterator]() };
}
