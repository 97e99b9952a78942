// Alerts as the entries of a feed.
import { createHash } from "node:crypto";
import { type Alert, isOfProject } from "../../services/alerts/feed.ts";
import { namesPrivateScope } from "../../services/bot/public.ts";
import { type Context, isPrivate } from "../../services/context.ts";

const TITLES: Record<Alert["kind"], string> = {
  "unexpected-release": "Unexpected release",
  advisory: "Critical advisory",
  malware: "Malware report",
};

/** A public package's reason can name a private dependency. */
export const withoutPrivateNames = (ctx: Context, text: string): string =>
  namesPrivateScope(ctx, text) ? "See the dashboard" : text;

/** A feed is read by outside services, so a private package's alert has neither its name nor its address. */
export function alertEntry(
  ctx: Context,
  alert: Alert,
): { title: string; path: string; date: string; lines: string[] } {
  const { key, kind, subject, title, text, path, raisedAt } = alert;
  const date = new Date(raisedAt).toISOString();
  // An entry's address is its id, and must differ from every other's.
  const anchor = `#alert-${createHash("sha256").update(`${key} ${raisedAt}`).digest("hex").slice(0, 12)}`;
  return !isOfProject(alert) && isPrivate(ctx, subject)
    ? {
        title: `${TITLES[kind]}: a private package`,
        path: `/watchlist${anchor}`,
        date,
        lines: ["See the watchlist"],
      }
    : {
        title: `${TITLES[kind]}: ${title}`,
        path: path + anchor,
        date,
        lines: [withoutPrivateNames(ctx, text)],
      };
}
