import fc from "fast-check";
import { expect, it } from "vitest";
import { deflate, inflate } from "../../runtime/deflated.ts";
import { contentsKind } from "./contents-kind.ts";

const { pack, unpack } = contentsKind();

const holding = (html) => ({
  readme: {
    status: "rendered",
    html: deflate(Buffer.from(html)),
    headings: [{ id: "a", text: "A", level: 2 }],
  },
  changelog: "CHANGES.md",
});

it("gives back a README and what stands beside it, from bytes at any offset", () => {
  fc.assert(
    fc.property(fc.string({ unit: "grapheme" }), (html) => {
      const { readme, changelog } = unpack(Uint8Array.from([9, ...pack(holding(html))]).subarray(1));
      expect([inflate(readme.html).toString(), readme.headings[0].id, changelog]).toEqual([
        html,
        "a",
        "CHANGES.md",
      ]);
    }),
  );
});

it.each([null, { readme: null }, { readme: { status: "refused", reason: "Too large." } }])(
  "gives back %j",
  (contents) => {
    expect(unpack(pack(contents))).toEqual(contents);
  },
);

it("refuses bytes in which any bit has changed, or that are cut short", () => {
  const bytes = pack(holding("<p>Fronds</p>"));
  for (let at = 0; at < bytes.length; at++) {
    expect(() => unpack(Uint8Array.from(bytes).with(at, bytes[at] ^ (1 << (at % 8))))).toThrow();
    expect(() => unpack(Uint8Array.from(bytes.subarray(0, at)))).toThrow();
  }
});
