// What every stand-in shares: a loopback server, a record of requests, delay, faults and overrides.
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { type Rate, RateWindow } from "./rate-window.ts";
import { decode, htmlReply, type Match, matches, type RecordedRequest, type Reply } from "./reply.ts";

/** `down` resets the connection, `html` is a 200 with a web page, and a status comes with an HTML body. */
type Fault = "down" | "hang" | "html" | "cut-short" | number;

type Responder = (request: RecordedRequest) => Reply | undefined | Promise<Reply | undefined>;

interface FaultRule {
  fault: Fault;
  match?: Match;
  times: number;
  headers?: Record<string, string>;
}

async function readRequest(incoming: IncomingMessage): Promise<RecordedRequest> {
  const { method = "GET", url = "/", headers } = incoming;
  const at = performance.now();
  const [path, ...query] = url.split("?");
  const bytes = method === "GET" ? Buffer.alloc(0) : await buffer(incoming);
  const body = (headers["content-encoding"] === "gzip" ? gunzipSync(bytes) : bytes).toString();
  return { method, url, path: decode(path), query: new URLSearchParams(query.join("?")), headers, body, at };
}

function send(response: ServerResponse, reply: Reply, cutShort: boolean): void {
  const content = reply.json === undefined ? (reply.body ?? "") : JSON.stringify(reply.json);
  const body = typeof content === "string" ? Buffer.from(content) : content;
  response.writeHead(reply.status ?? 200, {
    "content-type": "application/json",
    "content-length": body.length,
    ...reply.headers,
  });
  if (cutShort) response.write(body.subarray(0, body.length >> 1), () => response.destroy());
  else response.end(body);
}

export abstract class StandIn {
  /** With no trailing slash. */
  url = "";
  readonly requests: RecordedRequest[] = [];
  /** Switch off for a soak, so that the record does not grow. */
  recording = true;
  delayMs = 0;
  protected window: RateWindow | undefined;
  protected abstract readonly realRate: Rate;
  #faults: FaultRule[] = [];
  #overrides: { match: Match; reply: Reply | Responder }[] = [];
  #server = createServer({ keepAliveTimeout: 0, maxHeaderSize: 65_536 }, (incoming, response) => {
    this.#serve(incoming, response).catch((error) => {
      send(response, { status: 500, json: { error: `The stand-in failed: ${error.stack}` } }, false);
    });
  });

  protected abstract answer(request: RecordedRequest): Reply;

  /** The reply to a request over the rate limit. */
  protected refuseIfLimited(_request: RecordedRequest): Reply | undefined {
    return this.window?.admit() === false ? htmlReply(429) : undefined;
  }

  /** After `close`, listens on the same port again. */
  async start(): Promise<this> {
    this.#server.listen(this.url ? Number(new URL(this.url).port) : 0, "127.0.0.1");
    await once(this.#server, "listening");
    this.url = `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
    return this;
  }

  async close(): Promise<void> {
    if (!this.#server.listening) return;
    const closed = once(this.#server.close(), "close");
    this.#server.closeAllConnections();
    await closed;
  }

  requestsTo(match: Match): RecordedRequest[] {
    return this.requests.filter((request) => matches(match, request));
  }

  clearRequests(): void {
    this.requests.length = 0;
  }

  /** With no argument, the real service's limit. */
  limitRate(rate: Rate | "off" = this.realRate): void {
    this.window = rate === "off" ? undefined : new RateWindow(rate);
  }

  /** The newest matching fault wins. Returns a function that clears this one. */
  fail(fault: Fault, options: Partial<Omit<FaultRule, "fault">> = {}): () => void {
    const rule = { fault, times: Number.POSITIVE_INFINITY, ...options };
    this.#faults.push(rule);
    return () => {
      this.#faults = this.#faults.filter((each) => each !== rule);
    };
  }

  clearFaults(): void {
    this.#faults = [];
  }

  /** A function may wait, and may return nothing to let the usual reply through. Returns its undo. */
  override(match: Match, reply: Reply | Responder): () => void {
    const rule = { match, reply };
    this.#overrides.push(rule);
    return () => {
      this.#overrides = this.#overrides.filter((each) => each !== rule);
    };
  }

  /** Clears requests, faults, overrides, the delay and the rate limit. Data and switches stay. */
  reset(): void {
    this.clearRequests();
    this.clearFaults();
    this.#overrides = [];
    this.delayMs = 0;
    this.window = undefined;
  }

  #takeFault(request: RecordedRequest): FaultRule | undefined {
    const rule = this.#faults.findLast(({ match, times }) => times > 0 && matches(match, request));
    if (rule) rule.times--;
    return rule;
  }

  async #reply(request: RecordedRequest, rule: FaultRule | undefined): Promise<Reply> {
    if (rule?.fault === "html") return htmlReply(200, rule.headers);
    if (typeof rule?.fault === "number") return htmlReply(rule.fault, rule.headers);
    const refusal = this.refuseIfLimited(request);
    if (refusal) return refusal;
    const override = this.#overrides.findLast(({ match }) => matches(match, request))?.reply;
    return (typeof override === "function" ? await override(request) : override) ?? this.answer(request);
  }

  async #serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const request = await readRequest(incoming);
    if (this.recording) this.requests.push(request);
    const rule = this.#takeFault(request);
    if (rule?.fault === "hang") return;
    if (rule?.fault === "down") return void incoming.socket.resetAndDestroy();
    const [reply] = await Promise.all([this.#reply(request, rule), this.delayMs > 0 && sleep(this.delayMs)]);
    request.status = reply.status ?? 200;
    send(response, reply, rule?.fault === "cut-short");
  }
}
