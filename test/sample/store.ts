// Fills a store as a few weeks of use would have, so that the sample has lists, snapshots and changes to show.

import pMap from "p-map";
import { loadSettings } from "../../src/config/settings.ts";
import type { Sources } from "../../src/config/sources.ts";
import { parsePackageName } from "../../src/model/package/names.ts";
import { parseSubject } from "../../src/model/package/subject.ts";
import { gatherCodeEvidence } from "../../src/services/account/code-evidence.ts";
import { raiseAlerts } from "../../src/services/alerts/raise.ts";
import { countPackages } from "../../src/services/downloads/count.ts";
import { loadPackage } from "../../src/services/package/record.ts";
import { syncSubject, watch } from "../../src/services/watchlist/watchlist.ts";
import { openContext } from "../../src/services/wiring.ts";
import type { Upstreams } from "../stand-ins/upstreams.ts";
import { saveSampleProjects } from "./projects.ts";
import { SAMPLE } from "./world.ts";

// The last is old enough for the first visit to start a refresh, which reads the rest of the code.
const VISITS_DAYS_AGO = [35, 28, 21, 14, 7, 16 / (24 * 60)];

/** `travel` sets the clock that `now` and the stand-ins read. It ends on today. */
export async function fillSampleStore(
  sources: Sources,
  now: () => number,
  travel: (daysAgo: number) => void,
  up: Upstreams,
): Promise<void> {
  const ctx = await openContext(await loadSettings(sources), { now });
  for (const daysAgo of VISITS_DAYS_AGO) {
    travel(daysAgo);
    for (const subject of [`@${SAMPLE.maintainer}`, SAMPLE.flagship]) {
      await watch(ctx, parseSubject(subject));
      await syncSubject(ctx, subject);
    }
  }
  const { packaging, "accidental-break": broken } = SAMPLE.reasons;
  await gatherCodeEvidence(ctx, [packaging, broken].map(parsePackageName), 2);
  await raiseAlerts(ctx, async () => {});
  travel(0);
  const names = SAMPLE.names.map(parsePackageName);
  await pMap(names, (name) => loadPackage(ctx, name), { concurrency: 8 });
  await countPackages(ctx, names);
  await saveSampleProjects(ctx, up, travel);
  await ctx.close();
}
