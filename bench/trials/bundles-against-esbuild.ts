// Asks the built server for the bundle and the checks of every installed package, served from a loopback stand-in,
// and holds each gzipped size against esbuild's on the installed copy.
//   npx tsx bench/trials/bundles-against-esbuild.ts [n]      every nth package; by default all
import { installedBuilders, installedPackages } from "../../test/stand-ins/installed.ts";
import { timedGet, withRig } from "../rig.ts";
import { bundleInstalled } from "./installed-bundle.ts";

const TOLERANCE = 0.03;
const LEAST_SHARE = 0.95;
const CRASHED = /failed on this package|could not read this package/;

const step = Number(process.argv[2] ?? 1);
const packages = installedPackages().filter((_, index) => index % step === 0);
const counts = {
  agree: 0,
  differ: 0,
  onlyOurs: 0,
  neither: 0,
  crashed: 0,
  pastLimit: 0,
  unloadable: 0,
  wrongTypes: 0,
  obfuscated: 0,
};

await withRig(async ({ up, serve }) => {
  up.add(installedBuilders());
  const { url } = await serve({ PKGSTATS_CHANGES_URL: "off" });
  for (const { name, version, folder } of packages) {
    const spec = `${name}@${version}`;
    const note = (what: keyof typeof counts, detail?: unknown): void => {
      counts[what]++;
      if (detail) console.log(`${what}: ${spec}: ${detail}`);
    };
    const replies = [
      await timedGet(`${url}/api/v1/bundle/${spec}`),
      await timedGet(`${url}/api/v1/checks/${spec}`),
    ];
    const crash = replies.find(({ status, body }) => status !== 200 || CRASHED.test(body.toString()));
    if (crash) note("crashed", `${crash.status} ${CRASHED.exec(crash.body.toString()) ?? crash.body}`);
    const [{ gzipped, failure }, { packaging = [], capabilities = [], unchecked = [] }] = replies.map(
      ({ body }) => JSON.parse(body.toString()),
    );

    const expected = await bundleInstalled(folder);
    if (expected === null) gzipped ? note("onlyOurs", `${gzipped} bytes`) : note("neither");
    else if (Math.abs(gzipped / expected - 1) <= TOLERANCE) note("agree");
    else note("differ", `${gzipped ?? failure} against ${expected}`);

    const limit = unchecked.find((text: string) => /limit|over \d|Only \d/.test(text));
    if (limit) note("pastLimit", limit);
    const broken = (breaks: string) =>
      packaging.find((finding: { breaks: string }) => finding.breaks === breaks)?.text;
    if (broken("loading")) note("unloadable", broken("loading"));
    if (broken("types")) note("wrongTypes", broken("types"));
    const hidden = capabilities.find(({ kind }: { kind: string }) => kind === "obfuscated");
    if (hidden) note("obfuscated", `${hidden.file}: ${hidden.evidence}`);
  }
});

const share = counts.agree / (counts.agree + counts.differ);
console.log(`${packages.length} packages`, counts);
console.log(`${(share * 100).toFixed(1)}% of those that esbuild bundles are within ${TOLERANCE * 100}%.`);
process.exitCode = share >= LEAST_SHARE && counts.crashed === 0 ? 0 : 1;
