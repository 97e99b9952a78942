// Sends new alerts to the webhook, each at most once.
import { DAY_MS } from "../../model/day.ts";
import type { PackageName } from "../../model/package/names.ts";
import { listInWords } from "../../model/text/text.ts";
import type { AlertRow } from "../../store/records/alerts.ts";
import { createDestinations } from "../../upstream/social/destinations.ts";
import { UpstreamError } from "../../upstream/upstream-error.ts";
import type { LinkTo } from "../bot/link.ts";
import { publish } from "../bot/publish.ts";
import { createRedactor, type Redactor } from "../bot/redact.ts";
import type { Context } from "../context.ts";
import { isOfProject, toAlert } from "./feed.ts";

// A webhook that is set up later, or mended late, is not sent the past.
const WORTH_SENDING_MS = DAY_MS;
const LIST_PATH = "/watchlist#alerts";

const KINDS: Record<AlertRow["kind"], string> = {
  "unexpected-release": "An unexpected release",
  advisory: "A critical advisory",
  malware: "A malware report",
};

interface Line {
  title: string;
  text: string;
  path: string;
}

/** An alert on a private package is still sent, without its name. So is one that cannot be told to be public. */
async function toLine(row: AlertRow, redactor: Redactor): Promise<Line> {
  const withheld = { text: `${KINDS[row.kind]}: see the watchlist`, path: LIST_PATH };
  const { title, text, path } = toAlert(row);
  try {
    if (isOfProject(row) || (await redactor.isPublic(row.subject as PackageName)))
      return (await redactor.namesOnlyPublic(text)) ? { title, text, path } : { title, ...withheld };
  } catch (error) {
    if (!(error instanceof UpstreamError)) throw error;
  }
  return { title: "A private package", ...withheld };
}

async function contentOf(
  ctx: Context,
  rows: readonly AlertRow[],
): Promise<{ lines: string[]; path: string }> {
  const redactor = createRedactor(ctx);
  const titles = new Map<string, Set<string>>();
  const paths = new Set<string>();
  for (const row of rows) {
    const { title, text, path } = await toLine(row, redactor);
    titles.set(text, (titles.get(text) ?? new Set<string>()).add(title));
    paths.add(path);
  }
  const lines = [...titles].map(([text, names]) => `${listInWords([...names])}: ${text}`);
  return { lines, path: (paths.size === 1 && [...paths][0]) || LIST_PATH };
}

/** Resolves to why the webhook refused, if it did. Those alerts are sent at the next call. */
export async function deliverAlerts(ctx: Context, linkTo: LinkTo): Promise<string | null> {
  const { botWebhookUrl } = ctx.settings;
  if (!botWebhookUrl) return null;
  let refusal: string | null = null;
  for (const [batch, rows] of await ctx.store.alerts.unsent(ctx.now() - WORTH_SENDING_MS)) {
    const { lines, path } = await contentOf(ctx, rows);
    const content = { type: "alert" as const, lines, url: linkTo(path) };
    const post = { key: `alert ${batch}`, createdAt: ctx.now(), content };
    const result = await publish(
      ctx,
      post,
      await createDestinations({ botWebhookUrl }, ctx.settings.registries.options),
    );
    // Another process has the post, and may yet fail. The batch is left for it to close.
    if (typeof result === "string") continue;
    const failure = result.find(({ status }) => status === "failed");
    if (failure) refusal = failure.cause;
    else await ctx.store.alerts.markSent(batch);
  }
  return refusal;
}
