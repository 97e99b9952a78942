// What the bot's two posting commands share.
import type { Settings } from "../../config/settings.ts";
import type { BotOptions, BotReport } from "../../services/bot/run.ts";
import type { Context } from "../../services/context.ts";
import { present, printWarning } from "../output/screen.ts";
import { line } from "../output/text.ts";
import { deliveriesView } from "../views/deliveries.ts";
import type { Call } from "./call.ts";
import { Failure } from "./exit.ts";
import { work } from "./work.ts";

export type PostCall = Call<{ dryRun?: boolean }>;

/** Where a server with the same settings would be found. */
export function siteUrl({ publicUrl, host, port }: Settings): string {
  const name = /^(0\.0\.0\.0|::)$/.test(host) ? "localhost" : host.replace(/^[^[]*:.*/, "[$&]");
  return publicUrl ?? `http://${name}:${port}`;
}

export async function runPost(
  call: PostCall,
  post: (ctx: Context, options: BotOptions) => Promise<BotReport>,
): Promise<void> {
  const texts: string[] = [];
  const dryRun = call.options.dryRun ? (text: string): void => void texts.push(text) : undefined;
  const report = await work(call, "Preparing the post", (ctx) =>
    post(ctx, { linkTo: (path) => siteUrl(ctx.settings) + path, dryRun }),
  );
  const text = texts.join("\n").trimEnd();
  if (dryRun) present(call.options, { ...report, text }, () => text.split("\n").map((each) => line(each)));
  else present(call.options, report, (width) => deliveriesView(report.deliveries, width));
  for (const note of report.notes) printWarning(note);
  const unsent = report.deliveries.filter(({ status }) => status !== "sent");
  if (!report.ok)
    throw new Failure(unsent.map(({ destination, cause }) => `${destination}: ${cause}`).join("\n"));
}
