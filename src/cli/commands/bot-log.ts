// pkgstats bot log
import { botLog } from "../../services/bot/log.ts";
import { wrapped } from "../output/layout.ts";
import { present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { work } from "../program/work.ts";
import { deliveriesView } from "../views/deliveries.ts";

export async function run(call: Call<{ size: number }>): Promise<void> {
  const posts = await work(call, "Reading the log", (ctx) => botLog(ctx, call.options.size));
  present(call.options, { posts }, (width) =>
    posts.length > 0 ? deliveriesView(posts, width, true) : wrapped("The bot has posted nothing yet.", width),
  );
}
