// pkgstats sync [--due | --all]
import { judgeProjects } from "../../jobs/judge-projects.ts";
import { sendAlerts } from "../../jobs/send-alerts.ts";
import { syncWatched } from "../../jobs/sync-watched.ts";
import { formatCount, plural } from "../../model/text/format.ts";
import { listInWords } from "../../model/text/text.ts";
import { indexRegistry } from "../../services/discovery/sync-all.ts";
import { paragraphs, present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { Failure } from "../program/exit.ts";
import { siteUrl } from "../program/posting.ts";
import { work } from "../program/work.ts";

const MUST_STORE = { mustStore: true };

type SyncCall = Call<{ due?: boolean; all?: boolean }>;

/** One line for each cause, however many it hit. */
function failIfAny(failed: readonly { subject: string; cause: string }[]): void {
  if (failed.length === 0) return;
  const lines = [...new Set(failed.map(({ cause }) => cause))].map((cause) => {
    const subjects = failed.filter((each) => each.cause === cause).map(({ subject }) => subject);
    return `${listInWords([...new Set(subjects)])}: ${cause}`;
  });
  throw new Failure(["Not everything could be refreshed.", ...lines].join("\n"));
}

async function syncAll(call: SyncCall): Promise<void> {
  const result = await work(
    call,
    "Listing the registry",
    (ctx, report) =>
      indexRegistry(ctx, (done, total) =>
        report(`${formatCount(done)} of ${plural(total, "package")}`, done / total),
      ),
    MUST_STORE,
  );
  present(call.options, result, paragraphs(`Indexed ${plural(result.listed, "package")}.`));
  failIfAny(result.failed.map(({ name, cause }) => ({ subject: name, cause })));
}

async function syncWatches(call: SyncCall): Promise<void> {
  const onlyDue = call.options.due ?? false;
  const { refusal, ...result } = await work(
    call,
    "Refreshing the watchlist",
    async (ctx, report) => {
      if (ctx.settings.offline) throw new Failure("Nothing can be refreshed while offline is on.");
      const refreshed = await syncWatched(ctx, {
        onlyDue,
        onProgress: ({ done, total }) =>
          report(`${done} of ${plural(total, "watch", "watches")}`, done / total),
      });
      const projects = await judgeProjects(ctx, { onlyDue });
      return {
        ...refreshed,
        projects,
        refusal: await sendAlerts(ctx, (path) => siteUrl(ctx.settings) + path),
      };
    },
    MUST_STORE,
  );
  const { synced, failed, snapshots, projects } = result;
  const idle = onlyDue
    ? "Nothing is due."
    : "Nothing is watched. Start with: pkgstats watch add <name or @account>";
  const view = paragraphs(
    synced.length > 0
      ? `Refreshed ${listInWords(synced, 10)}.`
      : failed.length + projects.length === 0 && idle,
    projects.length > 0 && `Judged ${listInWords(projects, 10)} again.`,
    snapshots.taken > 0 && `Took ${plural(snapshots.taken, "snapshot")} of downloads by version.`,
    snapshots.left > 0 && `Left ${plural(snapshots.left, "snapshot")} for the next run.`,
  );
  present(call.options, result, view);
  failIfAny([...failed, ...snapshots.failed, ...(refusal ? [{ subject: "Alerts", cause: refusal }] : [])]);
}

export const run = (call: SyncCall): Promise<void> => (call.options.all ? syncAll(call) : syncWatches(call));
