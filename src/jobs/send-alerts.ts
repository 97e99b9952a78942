// Looks for new releases and advisories on what is watched or saved, and sends the alerts that they raise.
import { deliverAlerts } from "../services/alerts/deliver.ts";
import { raiseAlerts } from "../services/alerts/raise.ts";
import type { LinkTo } from "../services/bot/link.ts";
import type { Context } from "../services/context.ts";
import { type Job, warnHourly } from "./runner.ts";

/** Resolves to why the webhook refused, if it did. */
export async function sendAlerts(ctx: Context, linkTo: LinkTo): Promise<string | null> {
  let refusal = await deliverAlerts(ctx, linkTo);
  await raiseAlerts(ctx, async () => {
    refusal = await deliverAlerts(ctx, linkTo);
  });
  return refusal;
}

export const alertsJob = (linkTo: LinkTo): Job => ({
  name: "send-alerts",
  cron: "1-59/5 * * * *",
  async run(ctx) {
    const refusal = await sendAlerts(ctx, linkTo);
    if (refusal)
      warnHourly(ctx, { job: "send-alerts" }, `An alert was not sent, and will be tried again. ${refusal}`);
  },
});
