// Made-up pairs of versions with one planted change each. The labels are model-labelled, and the compiler checks them:
// each `consumer` compiles against the old version, and against the new one only if the change is harmless.
import type { Contents } from "./packages.ts";

export interface PlantedPair {
  name: string;
  before: Contents;
  after: Contents;
  consumer: string;
  /** Every break that should be reported, as `kind symbol` or `kind entry`. Empty for a harmless change. */
  breaks: string[];
}

const pair = (
  name: string,
  before: Contents,
  after: Contents,
  consumer: string,
  ...breaks: string[]
): PlantedPair => ({ name, before, after, consumer, breaks });

/** A template with `§` where the two versions differ. The consumer has the package as `p`. */
const edit = (name: string, template: string, [before, after]: string[], use: string, ...breaks: string[]) =>
  pair(
    name,
    template.replace("§", before),
    template.replace("§", after),
    `import * as p from "pkg"; ${use}`,
    ...breaks,
  );

const F = "export declare function f§;";
const CLASS = "export declare class C { keep(): void; § }";
const OPTIONS =
  "export interface Options { keep?: boolean; § } export declare function f(options: Options): void;";
const HIDDEN_OPTIONS =
  "interface Options { keep?: boolean; § } export declare function f(options: Options): void; export {};";
const RESULT = "export interface Result { keep: boolean; § } export declare function f(): Result;";
const KEEP = "export declare const keep: 1; §";
const [CHANGED_F, CHANGED_C] = ["export-changed f", "export-changed C"];

const withEntries = (exports: object): Contents => ({
  "package.json": { exports },
  "index.d.ts": "export declare const a: 1;",
  "extra.d.ts": "export declare const b: 1;",
  "extra.js": "",
});
const ASSIGNED = "declare function f(a: string): void; export = f;";

const BREAKING = [
  edit(
    "a function is removed",
    KEEP,
    ["export declare function f(): void;", ""],
    "p.f();",
    "export-removed f",
  ),
  edit(
    "a constant is renamed",
    KEEP,
    ["export declare const a: 1;", "export declare const b: 1;"],
    "p.a;",
    "export-removed a",
  ),
  edit("a type is removed", KEEP, ["export type T = string;", ""], "let t: p.T;", "export-removed T"),
  edit(
    "a class is exported as a type only",
    "declare class C {} export § { C };",
    ["", "type"],
    "new p.C();",
    CHANGED_C,
  ),
  edit(
    "a class becomes an interface",
    "export declare § C { a: 1 }",
    ["class", "interface"],
    "new p.C();",
    CHANGED_C,
  ),
  edit(
    "a namespace loses a member",
    "export declare namespace N { const keep: 1; § }",
    ["function g(): void;", ""],
    "p.N.g();",
    "export-removed N.g",
  ),
  edit(
    "an enum loses a member",
    "export declare enum E { A = 0, § }",
    ["B = 1", ""],
    "p.E.B;",
    "export-removed E.B",
  ),
  edit(
    "an object loses a member",
    "export declare const o: { keep: 1; § };",
    ["gone: 2", ""],
    "p.o.gone;",
    "export-removed o.gone",
  ),
  edit(
    "a constant changes its type",
    "export declare const a: §;",
    ["string", "number"],
    "p.a.length;",
    "export-changed a",
  ),
  edit(
    "a required parameter is added",
    F,
    ["(a: string): void", "(a: string, b: number): void"],
    "p.f('');",
    CHANGED_F,
  ),
  edit(
    "an optional parameter becomes required",
    F,
    ["(a?: string): void", "(a: string): void"],
    "p.f();",
    CHANGED_F,
  ),
  edit(
    "a parameter is removed",
    F,
    ["(a: string, b?: number): void", "(a: string): void"],
    "p.f('', 1);",
    CHANGED_F,
  ),
  edit(
    "a parameter is narrowed",
    F,
    ["(a: string | number): void", "(a: string): void"],
    "p.f(1);",
    CHANGED_F,
  ),
  edit(
    "a parameter no longer takes null",
    F,
    ["(a: string | null): void", "(a: string): void"],
    "p.f(null);",
    CHANGED_F,
  ),
  edit(
    "a parameter of any type is narrowed",
    F,
    ["(a: any): void", "(a: string): void"],
    "p.f(1);",
    CHANGED_F,
  ),
  edit(
    "parameters are swapped",
    F,
    ["(a: string, b: number): void", "(b: number, a: string): void"],
    "p.f('', 1);",
    CHANGED_F,
  ),
  edit(
    "a rest parameter becomes an array",
    F,
    ["(...a: string[]): void", "(a: string[]): void"],
    "p.f('', '');",
    CHANGED_F,
  ),
  edit(
    "a read-only array is no longer accepted",
    F,
    ["(a: readonly string[]): void", "(a: string[]): void"],
    "declare const a: readonly string[]; p.f(a);",
    CHANGED_F,
  ),
  edit(
    "a parameter of Node's type is replaced",
    F,
    ["(a: Buffer): void", "(a: string): void"],
    "p.f(Buffer.of());",
    CHANGED_F,
  ),
  edit(
    "an overload is removed",
    "export declare function f(a: string): void; §",
    ["export declare function f(a: number): void;", ""],
    "p.f(1);",
    CHANGED_F,
  ),
  edit("the return type changes", F, ["(): string", "(): number"], "p.f().length;", CHANGED_F),
  edit(
    "the result may be undefined",
    F,
    ["(): string", "(): string | undefined"],
    "p.f().length;",
    CHANGED_F,
  ),
  edit(
    "a function becomes asynchronous",
    F,
    ["(): string", "(): Promise<string>"],
    "p.f().length;",
    CHANGED_F,
  ),
  edit(
    "a promised object loses a member",
    F,
    ["(): Promise<{ a: 1; b: 2 }>", "(): Promise<{ a: 1 }>"],
    "(await p.f()).b;",
    "export-removed f.b",
  ),
  edit(
    "a callback gets another argument",
    F,
    ["(cb: (a: string) => void): void", "(cb: (a: number) => void): void"],
    "p.f((a) => a.length);",
    CHANGED_F,
  ),
  edit(
    "a callback loses an argument",
    F,
    ["(cb: (a: 1, b: 2) => void): void", "(cb: (a: 1) => void): void"],
    "p.f((a: 1, b: 2) => {});",
    CHANGED_F,
  ),
  edit(
    "a type guard becomes a boolean",
    F,
    ["(a: unknown): a is string", "(a: unknown): boolean"],
    "declare const a: unknown; if (p.f(a)) a.length;",
    CHANGED_F,
  ),
  edit("a constraint is added", F, ["<T>(a: T): T", "<T extends object>(a: T): T"], "p.f(1);", CHANGED_F),
  edit("a type parameter is removed", F, ["<T>(): T", "(): any"], "p.f<string>();", CHANGED_F),
  edit(
    "a type needs another argument",
    "export interface Box<§> { a: A }",
    ["A", "A, B"],
    "let b: p.Box<1>;",
    "export-changed Box",
  ),
  edit("a method is removed", CLASS, ["gone(): void;", ""], "new p.C().gone();", "export-removed C.gone"),
  edit(
    "a static method is removed",
    CLASS,
    ["static gone(): void;", ""],
    "p.C.gone();",
    "export-removed C.gone",
  ),
  edit(
    "a method becomes private",
    CLASS,
    ["m(): void;", "private m;"],
    "new p.C().m();",
    "export-removed C.m",
  ),
  edit(
    "a protected method is removed",
    CLASS,
    ["protected m(): void;", ""],
    "class D extends p.C { n() { this.m(); } }",
    "export-removed C.m",
  ),
  edit(
    "a method needs another argument",
    CLASS,
    ["m(): void;", "m(a: 1): void;"],
    "new p.C().m();",
    "export-changed C.m",
  ),
  edit(
    "a method becomes a getter",
    CLASS,
    ["size(): number;", "get size(): number;"],
    "new p.C().size();",
    "export-changed C.size",
  ),
  edit(
    "a property becomes read-only",
    CLASS,
    ["a: number;", "readonly a: number;"],
    "new p.C().a = 1;",
    "export-changed C.a",
  ),
  edit(
    "a class is no longer iterable",
    CLASS,
    ["[Symbol.iterator](): Iterator<1>;", ""],
    "[...new p.C()];",
    "export-removed C.[Symbol.iterator]",
  ),
  edit("a constructor needs an argument", CLASS, ["", "constructor(a: string);"], "new p.C();", CHANGED_C),
  edit(
    "a constructor becomes private",
    CLASS,
    ["constructor();", "private constructor();"],
    "new p.C();",
    CHANGED_C,
  ),
  edit(
    "a class becomes abstract",
    "export declare § class C { a: 1 }",
    ["", "abstract"],
    "new p.C();",
    CHANGED_C,
  ),
  edit(
    "an abstract method is added",
    "export declare abstract class C { abstract a(): void; § }",
    ["", "abstract b(): void;"],
    "class D extends p.C { a() {} }",
    CHANGED_C,
  ),
  edit(
    "a hidden base class loses a method",
    "declare class B { § } export declare class C extends B {} export {};",
    ["m(): void;", ""],
    "new p.C().m();",
    "export-removed C.m",
  ),
  edit(
    "a generic class's method changes",
    "export declare class C<K, V> { get(key: K): § }",
    ["V", "V | undefined"],
    "new p.C<1, string>().get(1).length;",
    "export-changed C.get",
  ),
  edit(
    "an option is removed",
    OPTIONS,
    ["ttl?: number", ""],
    "p.f({ ttl: 1 });",
    "export-removed Options.ttl",
    "export-removed f.ttl",
  ),
  edit(
    "a required option is added",
    OPTIONS,
    ["", "url: string"],
    "p.f({});",
    "export-changed Options",
    CHANGED_F,
  ),
  edit(
    "an option is narrowed",
    OPTIONS,
    ["ttl?: number | string", "ttl?: number"],
    "p.f({ ttl: '1s' });",
    "export-changed Options.ttl",
    "export-changed f.ttl",
  ),
  edit(
    "an option of a hidden type is removed",
    HIDDEN_OPTIONS,
    ["ttl?: number", ""],
    "p.f({ ttl: 1 });",
    "export-removed f.ttl",
  ),
  edit(
    "a nested option is removed",
    HIDDEN_OPTIONS,
    ["retry?: { a?: 1; b?: 1 }", "retry?: { a?: 1 }"],
    "p.f({ retry: { b: 1 } });",
    "export-removed f.retry.b",
  ),
  edit(
    "a method's option is removed",
    CLASS,
    ["m(o: { a?: 1; b?: 1 }): void", "m(o: { a?: 1 }): void"],
    "new p.C().m({ b: 1 });",
    "export-removed C.m.b",
  ),
  edit(
    "a named union loses a case",
    "export type Level = 'a' | 'b' §; export declare function f(l: Level): void;",
    ["| 'c'", ""],
    "p.f('c');",
    "export-changed Level",
    CHANGED_F,
  ),
  edit("a result loses a field", RESULT, ["gone: 1", ""], "p.f().gone;", "export-removed Result.gone"),
  edit(
    "a result's field becomes optional",
    RESULT,
    ["a: string", "a?: string"],
    "p.f().a.length;",
    "export-changed Result.a",
  ),
  edit(
    "a plugin must implement another method",
    "export interface Plugin { a(): void; § } export declare function f(p: Plugin): void;",
    ["", "b(): void"],
    "p.f({ a() {} });",
    "export-changed Plugin",
    CHANGED_F,
  ),
  edit(
    "an index signature is removed",
    RESULT,
    ["[key: string]: boolean", ""],
    "p.f().other;",
    "export-changed Result",
  ),
  pair(
    "the default export is removed",
    {
      "index.d.mts": "export default function f(): void;",
      "package.json": { exports: "./index.mjs" },
      "index.mjs": "",
    },
    {
      "index.d.mts": "export declare function f(): void;",
      "package.json": { exports: "./index.mjs" },
      "index.mjs": "",
    },
    'import f from "pkg"; f();',
    "export-removed default",
  ),
  pair(
    "require no longer returns the function",
    ASSIGNED,
    "export default function f(a: string): void;",
    'import f = require("pkg"); f("");',
    "format-changed .",
  ),
  pair(
    "an assigned function changes",
    ASSIGNED,
    ASSIGNED.replace("string", "number"),
    'import f = require("pkg"); f("");',
    "export-changed default",
  ),
  pair(
    "an entry point is removed",
    withEntries({ ".": "./index.js", "./extra": "./extra.js" }),
    withEntries({ ".": "./index.js" }),
    'import { b } from "pkg/extra"; b;',
    "entry-removed ./extra",
  ),
  pair(
    "an exports map closes deep imports",
    withEntries(undefined),
    withEntries({ ".": "./index.js" }),
    'import { b } from "pkg/extra.js"; b;',
    "entry-removed ./*",
  ),
  pair(
    "an ambient module loses a function",
    'declare module "pkg" { function a(): void; function b(): void; }',
    'declare module "pkg" { function a(): void; }',
    'import { b } from "pkg"; b();',
    "export-removed b",
  ),
];

const HARMLESS = [
  edit("a parameter is renamed", F, ["(a: string): void", "(text: string): void"], "p.f('');"),
  edit("a type parameter is renamed", F, ["<T>(a: T): T[]", "<Item>(a: Item): Item[]"], "p.f<1>(1)[0];"),
  edit(
    "a union is reordered",
    F,
    ["(a: 'x' | 'y' | 1): 'p' | 'q'", "(a: 1 | 'y' | 'x'): 'q' | 'p'"],
    "p.f('x').length;",
  ),
  edit(
    "an optional parameter is added",
    F,
    ["(a: string): void", "(a: string, b?: number): void"],
    "p.f('');",
  ),
  edit("a parameter becomes optional", F, ["(a: string): void", "(a?: string): void"], "p.f('');"),
  edit("a parameter is widened", F, ["(a: string): void", "(a: string | URL): void"], "p.f('');"),
  edit(
    "a read-only array is accepted",
    F,
    ["(a: string[]): void", "(a: readonly string[]): void"],
    "p.f(['']);",
  ),
  edit("an array is spelt differently", F, ["(a: Array<string>): void", "(a: string[]): void"], "p.f(['']);"),
  edit("the return type is narrowed", F, ["(): string | undefined", "(): string"], "p.f()?.length;"),
  edit("a function starts to return a value", F, ["(): void", "(): boolean"], "p.f();"),
  edit(
    "a function becomes generic",
    F,
    ["(a: string): string", "<T extends string>(a: T): T"],
    "p.f('').length;",
  ),
  edit("a constraint is loosened", F, ["<T extends string>(a: T): T", "<T>(a: T): T"], "p.f('').length;"),
  edit(
    "a callback gets one more argument",
    F,
    ["(cb: (a: 1) => void): void", "(cb: (a: 1, b: 2) => void): void"],
    "p.f((a) => a);",
  ),
  edit(
    "an overload is added",
    "export declare function f(a: string): string; §",
    ["", "export declare function f(a: number): number;"],
    "p.f('').length;",
  ),
  edit(
    "overloads are merged",
    "§",
    [
      "export declare function f(a: string): void; export declare function f(a: number): void;",
      "export declare function f(a: string | number): void;",
    ],
    "p.f(1); p.f('');",
  ),
  edit(
    "a function becomes a constant",
    "export declare §;",
    ["function f(a: 1): 2", "const f: (a: 1) => 2"],
    "p.f(1);",
  ),
  edit("an export is added", KEEP, ["", "export declare function g(): void;"], "p.keep;"),
  edit(
    "an export is deprecated",
    "§ export declare function f(): void;",
    ["", "/** @deprecated Use g. */"],
    "p.f();",
  ),
  edit(
    "a version constant changes",
    "export declare const VERSION = §;",
    ['"1.0.0"', '"1.1.0"'],
    "p.VERSION.length;",
  ),
  edit("a private member is removed", CLASS, ["private a; #private;", ""], "new p.C().keep();"),
  edit(
    "a private member is added to a class that is passed",
    "export declare class C { private a; § } export declare function f(c: C): C;",
    ["", "private b;"],
    "p.f(new p.C());",
  ),
  edit(
    "an internal member is removed",
    CLASS,
    ["/** @internal */ a(): void; _b: 1;", ""],
    "new p.C().keep();",
  ),
  edit("a method is added", CLASS, ["", "more(): void;"], "new p.C().keep();"),
  edit("a method becomes a property", CLASS, ["m(a: 1): 2;", "m: (a: 1) => 2;"], "new p.C().m(1);"),
  edit("members are reordered", CLASS, ["a: 1; b: 2;", "b: 2; a: 1;"], "new p.C().a;"),
  edit(
    "a method moves to a base class",
    "§ export {};",
    [
      "export declare class C { m(): void }",
      "declare class B { m(): void } export declare class C extends B {}",
    ],
    "new p.C().m();",
  ),
  edit("an optional option is added", OPTIONS, ["", "ttl?: number"], "p.f({});"),
  edit("an option is widened", OPTIONS, ["ttl?: number", "ttl?: number | string"], "p.f({ ttl: 1 });"),
  edit("an option becomes optional", HIDDEN_OPTIONS, ["ttl: number", "ttl?: number"], "p.f({ ttl: 1 });"),
  edit(
    "an option that is also handed back is widened",
    "export interface O { a?: § } export declare class C { constructor(o: O); options: O }",
    ["1", "1 | 2"],
    "new p.C({ a: 1 });",
  ),
  edit("a result gains a field", RESULT, ["", "more: string"], "p.f().keep;"),
  edit(
    "an instance that is passed back gains a method",
    "export interface App { a(): App; § } export declare function make(): App; export declare function f(app: App): void;",
    ["", "b(): void"],
    "p.f(p.make());",
  ),
  edit(
    "a hidden instance that is passed back gains a method",
    "interface App { a(): App; § } export declare function make(): App; export declare function f(app: App): void; export {};",
    ["", "b(): void"],
    "p.f(p.make());",
  ),
  edit(
    "a named union gains a case",
    "export type Level = 'a' | 'b' §; export declare function f(l: Level): Level;",
    ["", "| 'c'"],
    "const l: p.Level = p.f('a');",
  ),
  edit(
    "an enum gains a member",
    "export declare enum E { A = 0, § } export declare function f(e: E): E;",
    ["", "B = 1"],
    "const e: p.E = p.f(p.E.A);",
  ),
  edit(
    "an interface becomes a type",
    "export § export declare function f(o: O): O;",
    ["interface O { a: 1 }", "type O = { a: 1 };"],
    "const o: p.O = p.f({ a: 1 });",
  ),
  edit(
    "a hidden type is renamed",
    "§ export {};",
    [
      "interface A { a: 1 } export declare function f(a: A): A;",
      "interface B { a: 1 } export declare function f(a: B): B;",
    ],
    "p.f({ a: 1 }).a;",
  ),
  edit(
    "a helper type that was never meant to be exported is renamed",
    "§",
    [
      "type A = { a: 1 }; export declare function f(a: A): void;",
      "type B = { a: 1 }; export declare function f(a: B): void;",
    ],
    "p.f({ a: 1 });",
  ),
  edit(
    "a type gains a parameter with a default",
    "export interface Box<§> { a: A }",
    ["A", "A, B = 1"],
    "let b: p.Box<1>;",
  ),
  edit(
    "a conditional type's neighbour changes",
    "type U<T> = T extends (infer E)[] ? E : T; export declare function f<T>(a: T §): U<T>; export {};",
    ["", ", b?: 1"],
    "p.f(['']).length;",
  ),
  edit(
    "a parameter's conditional type is rewritten",
    F,
    [
      "<T>(a: T extends object ? T & { b?: 1 } : T): void",
      "<T>(a: [T] extends [object] ? T & { b?: 1 } : T): void",
    ],
    "p.f(''); p.f({ b: 1 });",
  ),
  edit(
    "a unique symbol stays",
    "declare const tag: unique symbol; export type Id = string & { [tag]: 1 }; export declare function f(id: Id §): Id; export {};",
    ["", ", b?: 1"],
    "declare const id: p.Id; p.f(id);",
  ),
  pair(
    "a file is moved",
    {
      "index.d.ts": 'export * from "./a.js";',
      "a.d.ts": "export declare class C { private a; m(c: C): void }",
    },
    {
      "index.d.ts": 'export * from "./lib/b.js";',
      "lib/b.d.ts": "export declare class C { private a; m(c: C): void }",
    },
    'import { C } from "pkg"; new C().m(new C());',
  ),
  pair(
    "an entry point is added",
    withEntries({ ".": "./index.js" }),
    withEntries({ ".": "./index.js", "./extra": "./extra.js" }),
    'import { a } from "pkg"; a;',
  ),
  pair(
    "an entry point becomes a pattern",
    withEntries({ ".": "./index.js", "./extra": "./extra.js" }),
    withEntries({ ".": "./index.js", "./*": "./*.js" }),
    'import { b } from "pkg/extra"; b;',
  ),
  pair(
    "an assigned function gains a namespace",
    ASSIGNED,
    `declare namespace f { const version: string; } ${ASSIGNED}`,
    'import f = require("pkg"); f("");',
  ),
];

export const PLANTED_PAIRS = [...BREAKING, ...HARMLESS];
