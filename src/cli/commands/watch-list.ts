// pkgstats watch list
import { answerWatchlist } from "../../services/answers/watchlist.ts";
import type { Call } from "../call.ts";
import { present } from "../output/screen.ts";
import { watchlistView } from "../views/watchlist.ts";
import { work } from "../work.ts";

export async function run(call: Call): Promise<void> {
  const answer = await work(call, "Reading the watchlist", answerWatchlist);
  present(call.options, answer, (width) => watchlistView(answer, Date.now(), width));
}
