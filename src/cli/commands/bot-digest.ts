// pkgstats bot digest [@account] [--dry-run]
import { postDigest } from "../../jobs/post-digest.ts";
import { parseAccountName } from "../../model/package/names.ts";
import { type PostCall, runPost } from "../program/posting.ts";
import { checked } from "../program/usage.ts";

export async function run(call: PostCall): Promise<void> {
  const account = call.args.length === 0 ? null : checked(() => parseAccountName(call.args.join("")));
  await runPost(call, (ctx, options) => postDigest(ctx, { ...options, account }));
}
