// Every outside service, each behind its own gate.

import { setMaxListeners } from "node:events";
import type { Pacer, Rate } from "../model/pacer.ts";
import { allRegistries, type Registries } from "../model/package/registries.ts";
import type { Log, Meter } from "../runtime/observer.ts";
import type { Pool } from "../runtime/pool.ts";
import { type Changes, createChanges } from "./changes.ts";
import { createDownloads, type Downloads } from "./downloads.ts";
import { createGate, type Gate } from "./gate.ts";
import { createGithub, type Github } from "./github.ts";
import { createHttp } from "./http.ts";
import { createOsv, type FetchOsv } from "./osv.ts";
import type { Privacy } from "./privacy.ts";
import { createAccounts, type FetchAccount } from "./registry/accounts.ts";
import { createAdvisories, type FetchAdvisories } from "./registry/advisories.ts";
import { createAttestations, type FetchProvenance } from "./registry/attestations.ts";
import { createLatest, type FetchLatest } from "./registry/latest.ts";
import { createPackuments, type Packuments } from "./registry/packuments.ts";
import { createSearch, type Search } from "./registry/search.ts";
import { createTarballs, type FetchTarball } from "./registry/tarballs.ts";
import { createService, type Service } from "./service.ts";

interface Limits {
  label: string;
  rate: Rate;
  /** Where slots are scarce, background work takes only this much, so that a visitor finds one free. */
  backgroundRate?: Rate;
}

const SERVICES = {
  registry: { label: "The registry", rate: { perSecond: 30, burst: 60 } },
  // Tarballs are slow, and often redirected to a host that fails or is blocked apart from the registry.
  tarballs: { label: "The registry", rate: { perSecond: 10, burst: 30 } },
  search: {
    label: "The registry's search",
    rate: { perSecond: 0.5, burst: 6 },
    backgroundRate: { perSecond: 0.1, burst: 2 },
  },
  advisories: { label: "The advisory service", rate: { perSecond: 4, burst: 10 } },
  downloads: {
    label: "The downloads service",
    rate: { perSecond: 0.45, burst: 5 },
    backgroundRate: { perSecond: 0.35, burst: 2 },
  },
  osv: { label: "OSV", rate: { perSecond: 20, burst: 40 } },
  changes: { label: "The changes feed", rate: { perSecond: 1, burst: 3 } },
  github: { label: "GitHub", rate: { perSecond: 5, burst: 10 } },
} satisfies Record<string, Limits>;

interface UpstreamSettings {
  registries: Registries;
  publicRegistry: string;
  downloadsUrl: string | null;
  changesUrl: string | null;
  githubUrl: string | null;
  osvUrl: string | null;
  githubToken: string | undefined;
  upstreamRps: number | undefined;
  upstreamTimeoutMs: number;
  offline: boolean;
}

/** A service that is switched off is `null`. */
export interface Upstreams {
  packuments: Packuments;
  latest: FetchLatest;
  tarball: FetchTarball;
  search: Search;
  account: FetchAccount;
  provenance: FetchProvenance;
  advisories: FetchAdvisories;
  osv: FetchOsv | null;
  downloads: Downloads | null;
  changes: Changes | null;
  github: Github | null;
  gates: readonly Gate[];
  close(): void;
}

export function createUpstreams(
  settings: UpstreamSettings,
  parts: { pacer: Pacer; meter: Meter; log: Log; pool: Pool; privacy: Privacy },
): Upstreams {
  const { registries, upstreamRps, offline } = settings;
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  const http = createHttp(registries.options, settings.upstreamTimeoutMs, closing.signal);
  const gates: Gate[] = [];

  /** GitLab redirects every path that it does not know to the public registry. */
  function leavesForPublic({ href }: URL, from: string, namesPrivate: boolean): boolean {
    const [owner] = [from, registries.main, settings.publicRegistry]
      .filter((registry) => href.startsWith(registry))
      .sort((a, b) => b.length - a.length);
    return (namesPrivate || from !== registries.main) && owner !== undefined && owner !== from;
  }

  /** `registry` is given where the service may hear the private names that live on that registry. */
  function service(kind: keyof typeof SERVICES, id: string = kind, registry: string | null = null): Service {
    const { label, rate: polite, backgroundRate: share }: Limits = SERVICES[kind];
    const backgroundRate = upstreamRps ? undefined : share;
    const rate = upstreamRps ? { perSecond: upstreamRps, burst: Math.ceil(upstreamRps / 10) } : polite;
    const gate = createGate({ ...parts, id, label, rate, backgroundRate, offline, closed: closing.signal });
    gates.push(gate);
    return createService(gate, http, {
      maySend: (subject) => parts.privacy.maySend(subject, registry),
      isPrivate: parts.privacy.isPrivate,
      wouldLeak: (url, namesPrivate) => registry !== null && leavesForPublic(url, registry, namesPrivate),
    });
  }

  // Registries fail and throttle apart from each other. A private one may forward a whole audit to the public one.
  function perRegistry(kind: keyof typeof SERVICES): (registry: string) => Service {
    const services = new Map(
      allRegistries(registries).map((url, index) => [
        url,
        service(kind, index ? `${kind}-${index}` : kind, kind === "advisories" ? null : url),
      ]),
    );
    return (registry) => services.get(registry) as Service;
  }

  const registry = perRegistry("registry");
  const { downloadsUrl, changesUrl, githubUrl } = settings;
  return {
    packuments: createPackuments(registries, registry, parts.pool),
    latest: createLatest(registries, registry),
    tarball: createTarballs(registries, perRegistry("tarballs")),
    account: createAccounts(registries, registry),
    provenance: createAttestations(registries, registry),
    search: createSearch(perRegistry("search")),
    advisories: createAdvisories(perRegistry("advisories")),
    osv: settings.osvUrl ? createOsv(settings.osvUrl, service("osv")) : null,
    downloads: downloadsUrl ? createDownloads(downloadsUrl, service("downloads")) : null,
    changes: changesUrl ? createChanges(changesUrl, service("changes")) : null,
    github: githubUrl ? createGithub(githubUrl, settings.githubToken, service("github")) : null,
    gates,
    close: () => closing.abort(),
  };
}
