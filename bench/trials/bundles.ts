// Holds the gzipped size of every installed package against esbuild's on the installed copy.
//   npx tsx bench/trials/bundles.ts [n]      every nth package; by default all
import type { BundleAnswer } from "../../src/services/answers/bundle.ts";
import { bundleInstalled } from "./installed-bundle.ts";
import { tryOnInstalled } from "./installed-site.ts";

const TOLERANCE = 0.03;
const LEAST_SHARE = 0.95;

const {
  agree = 0,
  differ = 0,
  crashed,
} = await tryOnInstalled<BundleAnswer>("bundle", async ({ gzipped, failure }, note, { folder }) => {
  const expected = await bundleInstalled(folder);
  if (expected === null)
    note(gzipped === null ? "neither" : "onlyOurs", gzipped === null ? "" : `${gzipped} bytes`);
  else if (Math.abs((gzipped ?? 0) / expected - 1) <= TOLERANCE) note("agree");
  else note("differ", `${gzipped ?? failure} against ${expected}`);
});

const share = agree / (agree + differ);
console.log(`${(share * 100).toFixed(1)}% of those that esbuild bundles are within ${TOLERANCE * 100}%.`);
process.exitCode = share >= LEAST_SHARE && crashed === 0 ? 0 : 1;
