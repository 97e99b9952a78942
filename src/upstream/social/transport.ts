// How the bot reaches a network: by npm's proxy and certificates, like every other upstream. Redirects are not followed.
import type { IncomingHttpHeaders, IncomingMessage } from "node:http";
import { type Fields, fieldsOf } from "../../model/loose.ts";
import type { NpmOptions } from "../../model/package/registries.ts";
import { type Message, send } from "../send.ts";

export interface Transport {
  npm: NpmOptions;
  /** For one post, with all its tries. */
  timeoutMs: number;
}

export interface Reply {
  status: number;
  ok: boolean;
  headers: IncomingHttpHeaders;
  /** Empty if the body broke off or passed the limit. */
  text: string;
  /** Empty unless the body is a JSON object. */
  json: Fields;
}

/** Rejects only if no reply began. */
export type Call = (
  message: Pick<Message, "url" | "method" | "headers" | "body" | "bearer">,
) => Promise<Reply>;

const MOST_BYTES = 1024 * 1024;

async function textOf(response: IncomingMessage): Promise<string> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of response) {
    bytes += chunk.length;
    if (bytes > MOST_BYTES) return "";
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

function jsonIn(text: string): Fields {
  try {
    return fieldsOf(JSON.parse(text));
  } catch {
    return {};
  }
}

export const callerFor =
  ({ npm }: Transport, signal: AbortSignal): Call =>
  async (message) => {
    // A kept connection that the server has since closed would leave a post in doubt.
    const headers = { accept: "application/json", connection: "close", ...message.headers };
    const response = await send(new URL(message.url), { ...message, headers }, npm, signal);
    const status = response.statusCode ?? 0;
    const text = await textOf(response).catch(() => "");
    return { status, ok: status >= 200 && status < 300, headers: response.headers, text, json: jsonIn(text) };
  };
