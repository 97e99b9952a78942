// pkgstats bot popular|newest|random [--dry-run]
import { postPackage } from "../../jobs/post-package.ts";
import type { PostKind } from "../../services/bot/pick.ts";
import { type PostCall, runPost } from "../program/posting.ts";

export const run = (call: PostCall): Promise<void> =>
  runPost(call, (ctx, options) => postPackage(ctx, { ...options, kind: call.name as PostKind }));
