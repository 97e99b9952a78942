import { afterAll, expect, it } from "vitest";
import { renderSocialCard } from "../charts/social-card.ts";
import { toBuckets } from "../model/downloads/buckets.ts";
import { createPool } from "../runtime/pool.ts";
import { toPng } from "./social-image.ts";

const pool = createPool();
afterAll(pool.close);

const buckets = toBuckets({ start: "2026-06-01", counts: [1, 5, null, 3] }, "day");
const chart = { title: "Downloads", lines: [{ label: "a", buckets }], by: "day", scale: "linear" };
const card = (title) => renderSocialCard({ title, subtitle: "<&\u0000>", figures: [], chart });

it("makes a 1200 by 630 PNG, with its text drawn", async () => {
  const [png, other] = await Promise.all([toPng(pool, card("fernwick")), toPng(pool, card("mosskit"))]);
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([
    "PNG",
    1200,
    630,
  ]);
  expect(png.equals(other)).toBe(false);
});

it("rejects what is not SVG, and carries on", async () => {
  await expect(toPng(pool, "<svg")).rejects.toThrow(/SVG/);
  expect((await toPng(pool, card("fernwick"))).length).toBeGreaterThan(1000);
});
