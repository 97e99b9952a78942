// Stands in for a webhook: Slack's, Discord's, or one that takes any JSON.
import type { RecordedRequest, Reply } from "../reply.ts";
import { jsonOf, SocialStandIn } from "./social-stand-in.ts";

const PATHS = {
  slack: "/services/T000/B000/made-up-slack-secret",
  discord: "/api/webhooks/1234/made-up-discord-secret",
  plain: "/hook/made-up-webhook-secret",
};

const plainText = (status: number, body: string): Reply => ({
  status,
  headers: { "content-type": "text/plain" },
  body,
});

export class WebhookStandIn extends SocialStandIn {
  readonly shape: keyof typeof PATHS;
  protected readonly realRate = { requests: 1, perMs: 1000 };
  #revoked = false;

  constructor(shape: keyof typeof PATHS = "plain") {
    super();
    this.shape = shape;
  }

  get env(): Record<string, string> {
    return { PKGSTATS_BOT_WEBHOOK_URL: this.url + PATHS[this.shape] };
  }

  expireToken(): void {
    this.#revoked = true;
  }

  protected tooManyRequests(resetAt: number): Reply {
    const seconds = Math.max(resetAt - Date.now(), 0) / 1000;
    if (this.shape === "discord")
      return { status: 429, json: { message: "Rate limited.", retry_after: seconds } };
    return { status: 429, headers: { "retry-after": String(Math.round(seconds)) }, body: "rate_limited" };
  }

  protected answer(request: RecordedRequest): Reply {
    const isKnown = !this.#revoked && request.method === "POST" && request.path === PATHS[this.shape];
    if (this.shape === "discord") {
      return isKnown ? this.#discord(request) : { status: 401, json: { message: "Invalid Webhook Token" } };
    }
    if (!isKnown) return plainText(404, "no_service");
    const body = jsonOf(request);
    if (typeof body.text !== "string") return plainText(400, "invalid_payload");
    if (this.shape === "slack" && body.text.length > 4000) return plainText(400, "msg_too_long");
    this.posts.push({ text: body.text, body });
    return plainText(200, "ok");
  }

  #discord(request: RecordedRequest): Reply {
    const body = jsonOf(request);
    const isValid = typeof body.content === "string" && body.content !== "" && body.content.length <= 2000;
    if (isValid) this.posts.push({ text: body.content, body });
    if (request.query.get("wait") !== "true") return { status: 204 };
    if (!isValid) return { status: 400, json: { message: "Invalid Form Body" } };
    return { json: { id: String(this.posts.length), content: body.content } };
  }
}
