// pkgstats search <text>
import { searchTextOf } from "../../model/query.ts";
import { answerSearch } from "../../services/answers/search.ts";
import type { SearchRequest } from "../../services/discovery/search.ts";
import type { Call } from "../call.ts";
import { Failure } from "../exit.ts";
import { caution, present } from "../output/screen.ts";
import { checked, UsageError } from "../usage.ts";
import { searchView } from "../views/search.ts";
import { work } from "../work.ts";

export async function run(call: Call<Omit<SearchRequest, "q">>): Promise<void> {
  const request = { ...call.options, q: call.args.join(" ") };
  if (!checked(() => searchTextOf(request.q))) throw new UsageError("Give some text to search for.");
  const answer = await work(call, "Searching", (ctx) => answerSearch(ctx, request));
  present(call.options, answer, (width) => searchView(answer, request, Date.now(), width));
  if (answer.partial && answer.total === 0) throw new Failure(`${answer.cause} Nothing stored here matches.`);
  if (answer.cause) caution([answer.cause, answer.partial && " These results may be incomplete."]);
}
