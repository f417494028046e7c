/** Small programs with a cycle. In each, `b.ts` runs before `a.ts` if that is loaded first. */
export const A = `import "./b";
export const X = 1;
export class K {}
export enum E { One }
export default X;
export function readsX() { return X; }
export function pure() { return 1; }
pure.extra = () => 1;
export function keeps<T>(value: T) { return value; }
export function calls(callback: () => unknown) { return callback(); }
export function sets() { later = 1; }
let later = 0;
var cache: unknown;
export function caches() { return (cache ??= 1); }
export interface I {}
`;

export const IMPORTS = `import D, { X, K, E, I, readsX, pure, keeps, calls, sets, caches } from "./a"; import * as a from "./a";\n`;

/** The code of `b.ts`, and the name that it reads too early. */
export const CRASHING = [
  ["X;", "X"],
  ["typeof X;", "X"],
  ["D;", "D"],
  ["E.One;", "E"],
  ["a.X;", "X"],
  ["const { X: y } = a;", "X"],
  ["const all = a; all.K;", "K"],
  ["Object.values(a);", "X"],
  ["({ ...a });", "X"],
  ["class L extends K {}", "K"],
  ["class L { static n = X; }", "X"],
  ["class L { static { X; } }", "X"],
  ["class L { [X]() {} }", "X"],
  ["class L { static f() { return X; } static n = this.f(); }", "X"],
  ["class L { n = X; } class M extends L {} new M();", "X"],
  ["class L { constructor() { this.f(); } f() {} } class M extends L { f() { X; } } new M();", "X"],
  ["class L { f() { X; } } class M extends L { f() { super.f(); } } new M().f();", "X"],
  ["class L { constructor(private f: () => 1) {} g() { this.f(); } } new L(() => X).g();", "X"],
  ["class L { #f() { X; } g = () => this.#f(); } new L().g();", "X"],
  ["class L { get n() { return X; } } new L().n;", "X"],
  ["class L { set n(v: 1) { X; } } new L().n = 1;", "X"],
  ["const mix = (B: any) => class extends B { n = X; }; new (mix(Object))();", "X"],
  ["function L() {} L.prototype.f = () => X; new (L as any)().f();", "X"],
  ["readsX();", "X"],
  ["a.readsX();", "X"],
  ["sets();", "later"],
  ["pure.extra();", "extra"],
  ["calls(() => X);", "X"],
  ["keeps({ f: () => X }).f();", "X"],
  ["(function () { X; })();", "X"],
  ["(async () => { X; await 1; })().catch(() => process.exit(1));", "X"],
  ["function f(n = X) {} f();", "X"],
  ["function f({ n = X } = {}) {} f();", "X"],
  ["const tag = () => X; tag``;", "X"],
  ["const f = () => () => X; f()();", "X"],
  ["const f = (...all: any[]) => all[1](); f(1, () => X);", "X"],
  ["function f() { arguments[0](); } f(...[() => X]);", "X"],
  ["const f = function g(n: number): any { return n ? g(0) : X; }; f(1);", "X"],
  ["readsX.call(null);", "X"],
  ["calls.apply(null, [readsX]);", "X"],
  ["calls.bind(null, readsX)();", "X"],
  ["Reflect.apply(readsX, null, []);", "X"],
  ["class L { n = X; } Reflect.construct(L, []);", "X"],
  ["[1].map(readsX);", "X"],
  ["[readsX].forEach((f) => f());", "X"],
  ["for (const f of [readsX]) f();", "X"],
  ["const [f] = [readsX]; f();", "X"],
  ["let f; ({ f } = { f: readsX }); f();", "X"],
  ["const all: any[] = []; all.push(readsX); all[0]();", "X"],
  ["new Map([[1, readsX]]).get(1)!();", "X"],
  ["const all = new Map(); all.set(1, { f: readsX }); for (const [, { f }] of all) f();", "X"],
  ["Object.entries({ readsX }).map(([, f]) => f());", "X"],
  ["Object.fromEntries([['f', readsX]]).f();", "X"],
  ["Array.from({ length: 1 }, () => X);", "X"],
  ["'a'.replace('a', () => `${X}`);", "X"],
  ["new Promise(() => X).catch(() => process.exit(1));", "X"],
  ["await Promise.resolve().then(() => X);", "X"],
  ["const o = { get n() { return X; } }; const { n } = o;", "X"],
  ["const o = { get n() { return X; } }; ({ ...o });", "X"],
  ["const o = { toString: () => X }; `${o}`;", "X"],
  ["JSON.stringify({ toJSON: () => X });", "X"],
  ["function* g() { yield X; } [...g()];", "X"],
  ["function* g() { yield readsX; } for (const f of g()) f();", "X"],
  ["const o = { [Symbol.iterator]: () => ({ next: () => ({ done: X }) }) }; [...o];", "X"],
  ["const o: any = {}; Object.defineProperty(o, 'n', { get: () => X }); o.n;", "X"],
  [
    "const o: any = {}; Object.defineProperty(o, 'f', Object.getOwnPropertyDescriptor({ readsX }, 'readsX')!); o.f();",
    "X",
  ],
  ["new Proxy({} as any, { get: () => X }).n;", "X"],
  ["Object.assign({ f() {} }, { f: readsX }).f();", "X"],
  ["Object.create({ f: readsX }).f();", "X"],
  ["const o = { f: readsX }, key = 'f'; o[key]();", "X"],
  ["(globalThis as any).f = readsX; f();", "X"],
  ["const t = new EventTarget(); t.addEventListener('a', readsX); t.dispatchEvent(new Event('a'));", "X"],
  ["namespace N { export const f = () => X; } N.f();", "X"],
  ["enum F { A = X }", "X"],
  ["const d = () => { X; }; @d class L {}", "X"],
  ["const d = (n: 1) => () => {}; class L { @d(X) f() {} }", "X"],
  ["const d = (C: any) => { new C(); }; @d class L { n = X; }", "X"],
  ["const d = () => {}; @d class L { constructor(k: K) {} }", "K"],
] as const;

export const HARMLESS = [
  "export const f = () => X;",
  "pure(); a.pure(); caches();",
  "export const k: K | I | typeof X | undefined = undefined;",
  "((X) => X)(1); { const K = 1; K; }",
  "export class L { n = X; f() { return K; } get g() { return X; } }",
  "class L { f() { return X; } g() {} } new L().g();",
  "class L { f() { return X; } } class M extends L { f() {} } new M().f();",
  "class L { static one = new L(); }",
  "const o = { f: () => X, g: () => 1 }; o.g();",
  "Object.freeze({ f: () => X, g: () => 1 }).g();",
  "const o = { ...{ f: () => X }, g: () => 1 }; o.g();",
  "keeps(() => X); calls(() => 1);",
  "const all: any[] = []; all.push(() => X); all.length; all.map((f) => f.name);",
  "new Set([() => X]); new Map().set(1, () => X); Object.keys({ f: () => X });",
  "setTimeout(() => X); Promise.resolve().then(() => X);",
  "(async () => { await 1; X; })();",
  "readsX.bind(null);",
  "const o: any = {}; Object.defineProperties(o, { n: { get: () => X } }); o.other;",
  "const d = (f: unknown) => () => {}; class L { @d(() => K) n = 1; }",
  "const d = () => {}; @d class L { constructor(i: I, all: K[]) {} }",
  "export { X }; export * from './a';",
];

export const TSCONFIG = {
  compilerOptions: {
    module: "esnext",
    target: "es2022",
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  },
};
