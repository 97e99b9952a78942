// Reads, verifies and issues the token cookie and its checksum cookie.
import { parseCookie, stringifySetCookie } from "cookie";
import type { FastifyReply, FastifyRequest } from "fastify";
import type { Settings } from "./options.ts";
import { createChecksum, createToken, verifyChecksum } from "./token.ts";

interface Pair {
  token: string;
  checksum: string;
}

export class CookiePairs {
  readonly #settings: Settings;
  readonly #issued = new WeakMap<FastifyRequest, Pair>();

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  /** The pair that came with the request, if both cookies are there. */
  received(request: FastifyRequest): Pair | undefined {
    const cookies = parseCookie(request.headers.cookie ?? "");
    const token = cookies[this.#settings.tokenKey];
    const checksum = cookies[this.#settings.checksumKey];
    return token && checksum ? { token, checksum } : undefined;
  }

  /** The secret under which the pair holds for the request's user, if there is one. */
  signerOf(request: FastifyRequest, { token, checksum }: Pair): string | undefined {
    const text = this.#signedText(request, token);
    return this.#settings.secrets.find((secret) => verifyChecksum(text, checksum, secret));
  }

  /** The token that the browser will hold after this reply. Issues a pair if it has no valid one. */
  current(request: FastifyRequest, reply: FastifyReply): string {
    const pair = this.#issued.get(request) ?? this.received(request);
    const signer = pair && this.signerOf(request, pair);
    if (!pair || !signer) return this.issue(request, reply);
    // Signing the same token again moves it to the newest secret, and pages that are open stay valid.
    return signer === this.#settings.secrets[0] ? pair.token : this.issue(request, reply, pair.token);
  }

  issue(request: FastifyRequest, reply: FastifyReply, token: string = createToken()): string {
    const { secrets, tokenKey, checksumKey, cookie } = this.#settings;
    const checksum = createChecksum(this.#signedText(request, token), secrets[0]);
    const secure = cookie.secure === "auto" ? request.protocol === "https" : cookie.secure;
    reply.header("set-cookie", [
      stringifySetCookie(tokenKey, token, { ...cookie, secure }),
      stringifySetCookie(checksumKey, checksum, { ...cookie, secure, httpOnly: true }),
    ]);
    this.#issued.set(request, { token, checksum });
    return token;
  }

  #signedText(request: FastifyRequest, token: string): string {
    const id = this.#settings.getUserId?.(request) ?? "";
    // A promise or an object would turn into the same text for every user.
    if (typeof id !== "string" && typeof id !== "number") {
      throw new TypeError('fastify-xsurf: option "getUserId" must return a string, a number or nothing.');
    }
    return id === "" ? token : `${Buffer.byteLength(String(id))}!${id}!${token}`;
  }
}
