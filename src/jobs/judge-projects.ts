// Judges each saved project again, once a day.
import type { Context } from "../services/context.ts";
import { isDue, judgeSaved, savedProjects } from "../services/project/saved.ts";

/** Resolves to the names of those judged. */
export async function judgeProjects(ctx: Context, { onlyDue = true } = {}): Promise<string[]> {
  const projects = savedProjects(ctx);
  const judged: string[] = [];
  for (const listing of await projects.list()) {
    const saved =
      !ctx.stopping.aborted && (!onlyDue || isDue(ctx, listing)) && (await projects.get(listing.name));
    if (!saved) continue;
    await judgeSaved(ctx, saved);
    judged.push(saved.name);
  }
  return judged;
}
