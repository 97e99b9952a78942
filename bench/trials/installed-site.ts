// The built server on a loopback stand-in that serves every package of our own node_modules.
import {
  type InstalledPackage,
  installedBuilders,
  installedPackages,
} from "../../test/stand-ins/installed.ts";
import { timedGet, withRig } from "../rig.ts";

const CRASHED = /failed on this package|could not read this package/;

export type Note = (outcome: string, detail?: string) => void;

/**
 * Asks an API route about each package, or about every nth if the command line gives a number. Prints each outcome
 * that has a detail, and returns how often each was noted. A failed request is noted as `crashed`.
 */
export async function tryOnInstalled<Answer>(
  route: string,
  judge: (answer: Answer, note: Note, installed: InstalledPackage) => void | Promise<void>,
): Promise<Record<string, number>> {
  const packages = installedPackages().filter((_, index) => index % Number(process.argv[2] ?? 1) === 0);
  const counts: Record<string, number> = { packages: 0, crashed: 0 };
  await withRig(async ({ up, serve }) => {
    up.add(installedBuilders());
    const { url } = await serve({ PKGSTATS_CHANGES_URL: "off" });
    for (const installed of packages) {
      const spec = `${installed.name}@${installed.version}`;
      const note: Note = (outcome, detail) => {
        counts[outcome] = (counts[outcome] ?? 0) + 1;
        if (detail) console.log(`${outcome}: ${spec}: ${detail}`);
      };
      const { status, body } = await timedGet(`${url}/api/v1/${route}/${spec}`);
      const text = body.toString();
      note("packages");
      if (status !== 200 || CRASHED.test(text)) note("crashed", `${status} ${CRASHED.exec(text) ?? text}`);
      else await judge(JSON.parse(text), note, installed);
      if (counts.packages % 50 === 0) console.error(JSON.stringify(counts));
    }
  });
  console.log(counts);
  return counts;
}
