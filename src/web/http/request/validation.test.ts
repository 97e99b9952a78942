import * as Type from "typebox";
import { expect, it } from "vitest";
import { parseFields } from "./validation.ts";

const fields = {
  tag: Type.Optional(Type.String({ pattern: "^[a-z]+$", minLength: 2, maxLength: 5 })),
  page: Type.Integer({ minimum: 1, maximum: 9, default: 1 }),
  sort: Type.Optional(Type.Enum(["name", "size"])),
  all: Type.Optional(Type.Boolean()),
  until: Type.Optional(Type.String({ format: "date" })),
};

it("gives values their types, fills in defaults and drops what is empty or not declared", () => {
  expect(parseFields(fields, { tag: "next", all: "on", sort: "", other: "x" })).toEqual({
    tag: "next",
    all: true,
    page: 1,
  });
  expect(parseFields(fields, { page: "3" })).toEqual({ page: 3 });
});

it.each([
  [{ tag: "NEXT" }, /^tag is "NEXT": it must match pattern/],
  [{ tag: "a" }, /^tag is "a": it must not have fewer than 2 characters/],
  [{ tag: "canary" }, "it must be at most 5 characters."],
  [{ page: "1.5" }, "it must be a whole number from 1 to 9."],
  [{ page: "0x2" }, "it must be a whole number from 1 to 9."],
  [{ sort: "age" }, "it must be one of name, size."],
  [{ all: "yes" }, "it must be true or false."],
  [{ until: "2026-02-30" }, "it must be a day, written YYYY-MM-DD."],
  [{ page: ["1", "2"] }, "page is given more than once."],
])("refuses %j, naming the field", (given, message) => {
  expect(() => parseFields(fields, given)).toThrow(message);
});

it("refuses a form without a required field", () => {
  expect(() => parseFields({ subject: Type.String() }, undefined)).toThrow("subject is missing.");
});
