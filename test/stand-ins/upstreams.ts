// Starts a stand-in for each upstream on loopback, all serving the same made-up packages.
import type { PackageBuilder } from "../builders/package.ts";
import { ChangesStandIn } from "./changes.ts";
import { DownloadCounts } from "./download-counts.ts";
import { DownloadsStandIn } from "./downloads.ts";
import { GitHubStandIn } from "./github.ts";
import type { Holdings } from "./holdings.ts";
import { RegistryStandIn } from "./registry.ts";

export interface Upstreams {
  registry: RegistryStandIn;
  downloads: DownloadsStandIn;
  changes: ChangesStandIn;
  github: GitHubStandIn;
  /** The four, for a change to them all. */
  services: (RegistryStandIn | DownloadsStandIn | ChangesStandIn | GitHubStandIn)[];
  /** The settings that point the viewer at them. */
  env: Record<`PKGSTATS_${"REGISTRY" | "DOWNLOADS_URL" | "CHANGES_URL" | "GITHUB_URL"}`, string>;
  /** Publishes the builders as they are now. Adding a name again replaces it. */
  add(...builders: (PackageBuilder | PackageBuilder[])[]): void;
  /** Removes every trace, so that the name is a 404. */
  remove(name: string): void;
  close(): Promise<void>;
}

type Now = number | string | Date | (() => number);

/** `now` is a fixed instant or a clock; by default the real one. */
export async function startUpstreams({
  now: given = () => Date.now(),
}: {
  now?: Now;
} = {}): Promise<Upstreams> {
  const now = typeof given === "function" ? given : () => new Date(given).getTime();
  const holdings: Holdings = { packages: new Map(), counts: new DownloadCounts(now), now };
  const services = await Promise.all([
    new RegistryStandIn(holdings).start(),
    new DownloadsStandIn(holdings).start(),
    new ChangesStandIn().start(),
    new GitHubStandIn(now).start(),
  ]);
  const [registry, downloads, changes, github] = services;
  return {
    registry,
    downloads,
    changes,
    github,
    services,
    env: {
      PKGSTATS_REGISTRY: registry.url,
      PKGSTATS_DOWNLOADS_URL: downloads.url,
      PKGSTATS_CHANGES_URL: changes.url,
      PKGSTATS_GITHUB_URL: github.url,
    },
    add(...builders) {
      for (const builder of builders.flat()) {
        const fixture = builder.build();
        holdings.packages.set(fixture.name, fixture);
        changes.announce(fixture.name, { revision: fixture.releases.length, deleted: !!fixture.unpublished });
        if (fixture.repo) github.repo(fixture.repo.slug, fixture.repo.facts);
      }
    },
    remove(name) {
      if (holdings.packages.delete(name)) changes.announce(name, { revision: 2, deleted: true });
    },
    async close() {
      await Promise.all(services.map((service) => service.close()));
    },
  };
}
