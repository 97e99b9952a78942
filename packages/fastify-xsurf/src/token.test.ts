import fc from "fast-check";
import { expect, it } from "vitest";
import { createChecksum, createToken, createTokenAsync, verifyChecksum } from "./index.ts";

it.each([
  ["such protect", "much secure", "fEFyEXot47K5knjFe7MB-CKW4q99a7BmP9rKwrxf9Qk"],
  ["AAECAwQFBgcICQoLDA0ODxAREhMUFRYX", "correct horse", "OjYMXBremoK3CN20ib72c9SFJb2K4c5c9MIDQZTJvqk"],
])("gives the shared scheme's checksum of %s", (token, secret, checksum) => {
  expect(createChecksum(token, secret)).toBe(checksum);
  expect(verifyChecksum(token, checksum, secret)).toBe(true);
});

it("makes distinct base64url tokens of the size asked for", async () => {
  expect(createToken()).toMatch(/^[\w-]{32}$/);
  expect(createToken()).not.toBe(createToken());
  expect(createToken(1)).toMatch(/^[\w-]{2}$/);
  expect(await createTokenAsync()).toMatch(/^[\w-]{32}$/);
  expect(await createTokenAsync(48)).toHaveLength(64);
});

it("names a wrong size or secret", async () => {
  expect(() => createToken(0)).toThrow('"bytes"');
  await expect(createTokenAsync(1.5)).rejects.toThrow('"bytes"');
  expect(() => createChecksum("token", "")).toThrow('"secret"');
});

it("verifies a checksum only for its own token and secret", () => {
  const text = fc.string({ unit: "grapheme", minLength: 1 });
  fc.assert(
    fc.property(text, text, (token, secret) => {
      const checksum = createChecksum(token, secret);
      expect(verifyChecksum(token, checksum, secret)).toBe(true);
      expect(verifyChecksum(`${token}x`, checksum, secret)).toBe(false);
      expect(verifyChecksum(token, checksum, `${secret}x`)).toBe(false);
    }),
  );
});

it("answers false to arbitrary values, without throwing", () => {
  const checksum = fc.oneof(fc.anything(), fc.string({ unit: "binary", minLength: 43, maxLength: 43 }));
  fc.assert(fc.property(fc.anything(), checksum, (token, given) => !verifyChecksum(token, given, "secret")));
  expect(verifyChecksum("", createChecksum("", "secret"), "secret")).toBe(false);
});
