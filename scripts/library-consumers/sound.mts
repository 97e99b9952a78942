import { deepEqual, ok } from "node:assert/strict";
import type { Infer, Schema } from "@pkgstats/sound";
import sound from "@pkgstats/sound";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

const schema = {
  name: sound().isRequired().toTrim().isMaxLen(9),
  age: sound().isString().toInteger().isMinVal(18),
  plan: sound().hasDefault("free").isEnum(["free", "team"]),
  size: sound().isString().isEnum([1, 2]),
  terms: sound().toBoolean().isEqual(true),
  born: sound()
    .isString()
    .isDate()
    .toCustom((day) => new Date(day)),
  lines: sound().isArray(sound().isObject({ sku: sound().isRequired().isToken() })),
  note: sound().isCustom((value): value is symbol => typeof value === "symbol"),
} satisfies Schema;

interface Expected {
  name: string;
  age?: number;
  plan: "free" | "team";
  size?: "1" | "2";
  terms?: true;
  born?: Date;
  lines?: { sku: string }[];
  note?: symbol;
}
true satisfies Same<Infer<typeof schema>, Expected>;

const result = sound.validate(new URLSearchParams("name=+Ada&age=36&lines.0.sku=a"), schema);
// @ts-expect-error: until `ok` is tested, any field may be absent.
result.val.name.length;
ok(result.ok);
result.val satisfies Expected;
deepEqual(result.val, { name: "Ada", age: 36, plan: "free", lines: [{ sku: "a" }] });

const standard = sound.standard(schema)["~standard"];
true satisfies Same<NonNullable<typeof standard.types>["output"], Expected>;
deepEqual(standard.validate({}).issues, [{ message: "name is required", path: ["name"] }]);
