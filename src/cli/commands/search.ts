// pkgstats search <text>
import { searchTextOf } from "../../model/search/query.ts";
import { answerSearch } from "../../services/answers/search.ts";
import type { SearchRequest } from "../../services/discovery/search.ts";
import { present, printWarning } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { Failure } from "../program/exit.ts";
import { checked, UsageError } from "../program/usage.ts";
import { work } from "../program/work.ts";
import { searchView } from "../views/search.ts";

export async function run(call: Call<Omit<SearchRequest, "q">>): Promise<void> {
  const request = { ...call.options, q: call.args.join(" ") };
  if (!checked(() => searchTextOf(request.q))) throw new UsageError("Give some text to search for.");
  const answer = await work(call, "Searching", (ctx) => answerSearch(ctx, request));
  present(call.options, answer, (width) => searchView(answer, request, Date.now(), width));
  if (answer.partial && answer.total === 0) throw new Failure(`${answer.cause} Nothing stored here matches.`);
  if (answer.cause) printWarning([answer.cause, answer.partial && " These results may be incomplete."]);
}
