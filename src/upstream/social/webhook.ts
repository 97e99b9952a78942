// Posts to a webhook: in Slack's or Discord's shape where its address is theirs, otherwise as plain JSON.
import { unescape as percentDecode } from "node:querystring";
import { type Attempt, deliver, fingerprintOf } from "./delivery.ts";
import type { Destination, Post } from "./destination.ts";
import { discordMessage, isDiscord } from "./discord.ts";
import { type ErrorReply, type Network, quotable, refused, unanswered } from "./failures.ts";
import { inertUrl, neutralize } from "./inert-text.ts";
import { postText } from "./post-text.ts";
import { isSlack, slackMessage } from "./slack.ts";
import { callerFor, type Reply, type Transport } from "./transport.ts";

interface Hook {
  url: URL;
  headers: Record<string, string>;
  messageOf(post: Post): object;
  secrets: string[];
}

const WEBHOOK: Network = {
  label: "The webhook",
  urlSetting: "PKGSTATS_BOT_WEBHOOK_URL",
  credentialsAdvice: "Check PKGSTATS_BOT_WEBHOOK_URL: the webhook may have been revoked.",
};

/** `text` is safe to show in a chat. The other fields are the post's data, unchanged. */
function plainMessage(post: Post): object {
  const text = postText(post.content, { fits: () => true, escape: neutralize, link: inertUrl });
  return {
    id: fingerprintOf(post),
    createdAt: new Date(post.createdAt).toISOString(),
    text,
    ...post.content,
  };
}

function hookAt(address: string): Hook {
  const url = new URL(address);
  const { username, password, hostname, pathname, search } = url;
  const login = Buffer.from(percentDecode(`${username}:${password}`)).toString("base64");
  const parts = [hostname, username, password, login, ...`${pathname}${search}`.split(/[/?&=]/)];
  const secrets = parts.filter((part) => part.length > 3).flatMap((part) => [part, percentDecode(part)]);

  const headers: Hook["headers"] = username || password ? { authorization: `Basic ${login}` } : {};
  Object.assign(url, { username: "", password: "" });

  if (isSlack(url)) return { url, headers, secrets, messageOf: slackMessage };
  if (!isDiscord(url)) return { url, headers, secrets, messageOf: plainMessage };
  // Without this, Discord answers 204 even for a message that it does not save.
  url.searchParams.set("wait", "true");
  return { url, headers, secrets, messageOf: discordMessage };
}

/** Discord explains in JSON, Slack in one word. Any other body is left out. */
function errorOf({ status, headers, text, json }: Reply, secrets: string[]): ErrorReply {
  const message = /^\w+$/.test(text) ? text : json.message;
  const wait = String(json.retry_after ?? headers["retry-after"]);
  const resetAt = /^[\d.]+$/.test(wait) ? Date.now() + Number(wait) * 1000 : Date.parse(wait);
  return { status, detail: quotable(message, secrets), resetAt };
}

async function notify(hook: Hook, post: Post, transport: Transport, signal: AbortSignal): Promise<Attempt> {
  const body = hook.messageOf(post);
  const headers = { ...hook.headers, "idempotency-key": fingerprintOf(post) };
  try {
    const reply = await callerFor(transport, signal)({ url: hook.url.href, headers, body });
    return reply.ok ? { status: "sent", url: null } : refused(WEBHOOK, errorOf(reply, hook.secrets));
  } catch (error) {
    return unanswered(WEBHOOK, error, signal);
  }
}

export function webhookDestination(address: string, transport: Transport): Destination {
  const hook = hookAt(address);
  return {
    name: "webhook",
    idempotentForMs: 0,
    send: (post) => deliver(transport.timeoutMs, (signal) => notify(hook, post, transport, signal)),
  };
}
