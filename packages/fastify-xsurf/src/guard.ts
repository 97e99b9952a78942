// The check itself, in two halves: what the headers can settle, and what needs the parsed body.
import type { FastifyReply, FastifyRequest } from "fastify";
import type { CookiePairs } from "./cookie-pair.ts";
import type { Settings } from "./options.ts";
import { isCrossOrigin } from "./origin.ts";

const TOKEN_HEADERS = ["csrf-token", "xsrf-token", "x-csrf-token", "x-xsrf-token"];

/** What a refused request throws. */
export class CsrfError extends Error {
  override readonly name = "CsrfError";
  readonly statusCode = 400;
  readonly reason: "token" | "origin";

  constructor(message: string, reason: "token" | "origin") {
    super(message);
    this.reason = reason;
  }
}

export class Guard {
  readonly #settings: Settings;
  readonly #pairs: CookiePairs;

  constructor(settings: Settings, pairs: CookiePairs) {
    this.#settings = settings;
    this.#pairs = pairs;
  }

  /** Throws if the request is refused. */
  checkHeaders(request: FastifyRequest, reply: FastifyReply): "passed" | "needs-body" {
    const { ignoreMethods, trustedOrigins, getToken } = this.#settings;
    if (ignoreMethods.has(request.method)) {
      this.#pairs.current(request, reply);
      return "passed";
    }
    // No new pair here: another site could otherwise void the forms that the user has open.
    if (trustedOrigins && isCrossOrigin(request, trustedOrigins)) this.#refuse(reply, "origin");

    const token = TOKEN_HEADERS.map((name) => request.headers[name]).find(Boolean);
    if (!token && getToken && this.#pairs.received(request)) return "needs-body";
    this.#checkToken(request, reply, token);
    return "passed";
  }

  /** Throws if the request is refused. */
  checkBody(request: FastifyRequest, reply: FastifyReply): void {
    this.#checkToken(request, reply, this.#settings.getToken?.(request));
  }

  #checkToken(request: FastifyRequest, reply: FastifyReply, token: unknown): void {
    const checksum = this.#pairs.received(request)?.checksum;
    if (checksum && typeof token === "string" && this.#pairs.signerOf(request, { token, checksum })) return;
    this.#pairs.issue(request, reply);
    this.#refuse(reply, "token");
  }

  #refuse(reply: FastifyReply, reason: CsrfError["reason"]): never {
    reply.code(400);
    throw new CsrfError(this.#settings.errorMessage, reason);
  }
}
