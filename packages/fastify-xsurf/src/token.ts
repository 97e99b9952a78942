// Tokens and their checksums, in the wire format that services in other languages share.
import { createHmac, randomBytes, timingSafeEqual } from "node:crypto";
import { promisify } from "node:util";

const TOKEN_BYTES = 24;
const randomBytesAsync = promisify(randomBytes);

function checkedSize(bytes: number): number {
  if (Number.isInteger(bytes) && bytes > 0) return bytes;
  throw new RangeError(`"bytes" must be a whole number above 0, not ${String(bytes)}.`);
}

/** Secure random bytes, as base64url without padding. */
export function createToken(bytes: number = TOKEN_BYTES): string {
  return randomBytes(checkedSize(bytes)).toString("base64url");
}

/** Like `createToken`, off the main thread. */
export async function createTokenAsync(bytes: number = TOKEN_BYTES): Promise<string> {
  return (await randomBytesAsync(checkedSize(bytes))).toString("base64url");
}

/** HMAC-SHA256 of the token's text, as base64url without padding. */
export function createChecksum(token: string, secret: string): string {
  if (typeof secret !== "string" || !secret) throw new TypeError('"secret" must be a non-empty string.');
  return createHmac("sha256", secret).update(token).digest("base64url");
}

/** Compares in constant time. An empty or non-string token or checksum gives `false`. */
export function verifyChecksum(token: unknown, checksum: unknown, secret: string): boolean {
  if (typeof token !== "string" || typeof checksum !== "string" || !token || !checksum) return false;
  const expected = Buffer.from(createChecksum(token, secret));
  const given = Buffer.from(checksum);
  return expected.length === given.length && timingSafeEqual(expected, given);
}
