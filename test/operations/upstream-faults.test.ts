// Runs once: an upstream fails alike on either database.
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { aPackage } from "../builders/package.ts";
import type { StandIn } from "../stand-ins/stand-in.ts";
import { startViewer } from "../support/viewer.ts";

const TWO_DAYS = 2 * 86_400_000;
const PATIENTLY = { timeout: 40_000, interval: 200 };

const FAULTS: [name: string, cause: string, begin: (service: StandIn) => unknown][] = [
  ["refuses connections", "cannot be reached", (service) => service.close()],
  ["resets them", "cannot be reached", (service) => service.fail("down")],
  ["hangs", "did not answer in time", (service) => service.fail("hang")],
  [
    "answers 429",
    "is limiting our requests",
    (service) => service.fail(429, { headers: { "retry-after": "120" } }),
  ],
  ["answers 502", "answered with an error (502)", (service) => service.fail(502)],
  ["answers with HTML", "could not be read", (service) => service.fail("html")],
  ["cuts its replies short", "cut its reply short", (service) => service.fail("cut-short")],
];

const fernwick = () =>
  aPackage("fernwick").maintainer("wren").readme("# Made-up guide").repo("wren/fernwick").daily(10);

/** Back-offs run on the monotonic clock, not the viewer's. */
function skewSystemClock(): (ms: number) => void {
  const now = performance.now.bind(performance);
  let skew = 0;
  const spy = vi.spyOn(performance, "now").mockImplementation(() => now() + skew);
  onTestFinished(() => spy.mockRestore());
  return (ms) => {
    skew += ms;
  };
}

describe("when every upstream", () => {
  it.each(FAULTS)(
    "%s, stored pages serve and say how old they are, and all recovers",
    async (_, cause, begin) => {
      const passTime = skewSystemClock();
      const viewer = await startViewer({
        packages: [fernwick(), aPackage("mossbank").daily(3)],
        env: { PKGSTATS_UPSTREAM_TIMEOUT_SECONDS: "1" },
      });
      const { up, clock, api, page, fetch } = viewer;
      await expect.poll(async () => (await page("/pkg:fernwick")).text, PATIENTLY).toContain("Made-up guide");
      await expect.poll(async () => (await api("/accounts/wren")).pending, PATIENTLY).toBe(0);
      await viewer.settle();
      const { downloads, fetchedAt } = await api("/packages/fernwick");
      expect(downloads).toEqual({ week: 70, month: 300, through: "2026-06-16" });

      clock.advance(TWO_DAYS);
      up.add(fernwick().version("1.0.0").version("2.0.0"));
      await Promise.all(up.services.map(begin));
      await expect.poll(async () => (await page("/pkg:fernwick")).text, PATIENTLY).toContain(cause);
      const stored = await page("/pkg:fernwick");
      expect([stored.status, stored.text]).toEqual([200, expect.stringMatching(/2 days ago.*Made-up guide/)]);
      const others = [
        "/",
        "/@wren",
        "/search?q=fern",
        "/compare?packages=fernwick",
        "/badge/version/fernwick.svg",
        "/healthz",
      ];
      const [answer, unseen, ...replies] = await Promise.all(
        ["/api/v1/packages/fernwick", "/api/v1/packages/mossbank", ...others].map((path) => fetch(path)),
      );
      expect(await answer.json()).toMatchObject({ version: "1.0.0", downloads, fetchedAt, stale: true });
      expect([unseen.status, unseen.headers.get("retry-after")]).toEqual([
        503,
        expect.stringMatching(/^\d+$/),
      ]);
      expect(replies.map(({ status }) => status)).toEqual(others.map(() => 200));

      for (const service of up.services)
        await service.close().then(() => service.start().then(() => service.reset()));
      for (const advance of [passTime, clock.advance]) advance(300_000);
      await expect
        .poll(() => api("/packages/fernwick"), PATIENTLY)
        .toMatchObject({ version: "2.0.0", stale: false, downloads: { week: 70, through: "2026-06-18" } });
      await expect
        .poll(() => api("/packages/mossbank"), PATIENTLY)
        .toMatchObject({ downloads: { week: 21 } });
    },
  );
});
