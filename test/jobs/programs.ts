// The built program on a store and stand-ins of a test's own. Whatever still runs is killed after the test.
import { onTestFinished } from "vitest";
import { type ALL_NETWORKS, startNetworks, threePackages } from "../bot/bot.ts";
import { startUpstreams } from "../stand-ins/upstreams.ts";
import { aFolder } from "../support/database.ts";
import { type Running, runProgram, serveProgram, spawnProgram } from "../support/program.ts";
import { isolatedEnv } from "../support/settings.ts";

export const PATIENTLY = { timeout: 45_000, interval: 100 };

function killedAfterTest<T extends Running>(running: T): T {
  onTestFinished(async () => {
    running.child.kill("SIGKILL");
    await running.exited;
  });
  return running;
}

/** Holds one time, the minute that has begun, and no other before next year. */
export function scheduleOfNow(): string {
  const now = new Date();
  return `${now.getUTCMinutes()} ${now.getUTCHours()} ${now.getUTCDate()} ${now.getUTCMonth() + 1} *`;
}

/** The changes feed is off, so that the registry is asked only about what a test names. */
export async function startPrograms(
  database: string,
  networks: readonly (typeof ALL_NETWORKS)[number][] = [],
) {
  const [up, started] = await Promise.all([startUpstreams(), startNetworks(networks)]);
  onTestFinished(up.close);
  up.add(threePackages());
  const env = isolatedEnv(aFolder(), {
    ...up.env,
    ...started.botEnv,
    PKGSTATS_CHANGES_URL: "off",
    PKGSTATS_DATABASE: database,
  });
  return {
    ...started,
    up,
    env,
    run: (...args: string[]) => runProgram(args, env),
    spawn: async (...args: string[]) => killedAfterTest(await spawnProgram(args, env)),
    serve: async (more = {}) => killedAfterTest(await serveProgram({ ...env, ...more })),
    fetchesOf: (name: string) => up.registry.requestsTo(({ path }) => path === `/${name}`).length,
  };
}
