// pkgstats watch list
import { answerWatchlist } from "../../services/answers/watchlist.ts";
import { present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { work } from "../program/work.ts";
import { watchlistView } from "../views/watchlist.ts";

export async function run(call: Call): Promise<void> {
  const answer = await work(call, "Reading the watchlist", (ctx) => answerWatchlist(ctx));
  present(call.options, answer, (width) => watchlistView(answer, Date.now(), width));
}
