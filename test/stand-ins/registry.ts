// The npm registry: packuments, tarballs, search, account lists and advisories.
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import semver from "semver";
import type { Fields, PackageFixture } from "../builders/fixture.ts";
import { tarballName, tarballOf } from "../builders/tarball.ts";
import type { Holdings } from "./holdings.ts";
import { abbreviate, attestationsOf, fullPackument, installFieldsOnly, thin } from "./packuments.ts";
import { search } from "./registry-search.ts";
import { errorReply, htmlReply, type RecordedRequest, type Reply } from "./reply.ts";
import { StandIn } from "./stand-in.ts";

const SEARCH_PATH = "/-/v1/search";
const FORMS = { full: (packument: Fields) => packument, abbreviated: abbreviate, thin, installFieldsOnly };

type Form = keyof typeof FORMS;
type Rendered = Partial<Record<Form, { body: Buffer; etag: string }>>;

const isListedUnder = (fixture: PackageFixture, account: string): boolean =>
  fixture.maintainers.includes(account) || fixture.org === account || fixture.name.startsWith(`@${account}/`);

function parseAdvisoryRequest(body: string): [string, string[]][] | undefined {
  try {
    const asked = Object.entries<string[]>(JSON.parse(body));
    return asked.every(([, versions]) => Array.isArray(versions)) ? asked : undefined;
  } catch {
    return undefined;
  }
}

export class RegistryStandIn extends StandIn {
  /** When set, every request needs it as a bearer token, or gets 401. */
  token: string | undefined;
  /** Answers as a caching mirror: thin packuments, no ETag, empty 404s. */
  thin = false;
  /** Serves packuments as GitLab does: no licence, `type`, `exports`, scripts, dates or README. */
  installFieldsOnly = false;
  /** The status with which account lists answer any token, as they do one that has expired or lacks access. */
  refusesTokensWith: 401 | 403 | undefined;
  hasSearch = true;
  hasAccountLists = true;
  hasAdvisories = true;
  /** Gzips advisory replies without a `Content-Encoding`. */
  unlabelledGzip = false;
  /** For these exact texts, search answers with these added packages, in this order. */
  readonly searchResults = new Map<string, string[]>();
  /** Users who exist even with no package. Maintainers are users anyway. */
  readonly users = new Set<string>();
  /** Organisations that exist even with no package. */
  readonly orgs = new Set<string>();
  /** Search alone is limited. */
  protected readonly realRate = { requests: 10, perMs: 10_000 };
  #holdings: Holdings;
  #rendered = new WeakMap<PackageFixture, Rendered>();

  constructor(holdings: Holdings) {
    super();
    this.#holdings = holdings;
  }

  /** Renders packuments ahead of time, so that a benchmark does not measure the stand-in. */
  prepare(...names: string[]): void {
    for (const name of names) {
      const fixture = this.#holdings.packages.get(name);
      if (!fixture) throw new Error(`The registry stand-in has no package ${name}.`);
      this.#render(fixture, this.#form);
    }
  }

  get #form(): Form {
    return this.installFieldsOnly ? "installFieldsOnly" : this.thin ? "thin" : "full";
  }

  protected override refuseIfLimited({ path }: RecordedRequest): Reply | undefined {
    const refused = path === SEARCH_PATH && this.window?.admit() === false;
    return refused ? htmlReply(429, { "retry-after": "0" }) : undefined;
  }

  protected answer(request: RecordedRequest): Reply {
    if (this.token && request.headers.authorization !== `Bearer ${this.token}`) {
      return errorReply(401, "authorization required");
    }
    if (this.refusesTokensWith && request.headers.authorization && /^\/-\/(org|user)\//.test(request.path))
      return errorReply(this.refusesTokensWith, "You may not perform that action with these credentials.");
    const reply = request.path.startsWith("/-/") ? this.#service(request) : this.#package(request);
    return reply ?? (this.thin ? { status: 404 } : errorReply(404, "Not found"));
  }

  #service({ method, path, query, body }: RecordedRequest): Reply | undefined {
    if (path === "/-/ping") return { json: {} };
    if (path === SEARCH_PATH && this.hasSearch) return search(this.#holdings, query, this.searchResults);
    if (path === "/-/npm/v1/security/advisories/bulk" && method === "POST" && this.hasAdvisories) {
      return this.#advisories(body);
    }
    const account = /^\/-\/(org|user)\/([^/]+)\/(package|user)$/.exec(path);
    if (account && this.hasAccountLists) return this.#account(account[1], account[2], account[3]);
    const attested = /^\/-\/npm\/v1\/attestations\/(.+)@([^@]+)$/.exec(path);
    return attested ? this.#attestations(attested[1], attested[2]) : undefined;
  }

  #package(request: RecordedRequest): Reply | undefined {
    const [, name, rest] = /^\/((?:@[^/]+\/)?[^/]+)(?:\/(.+))?$/.exec(request.path) ?? [];
    const fixture = this.#holdings.packages.get(name);
    if (!fixture) return undefined;
    if (!rest) return this.#packument(fixture, request);
    if (fixture.unpublished) return undefined;
    return rest.startsWith("-/") ? this.#tarball(fixture, rest.slice(2)) : this.#manifest(fixture, rest);
  }

  #render(fixture: PackageFixture, form: Form): { body: Buffer; etag: string } {
    const rendered = this.#rendered.get(fixture) ?? {};
    this.#rendered.set(fixture, rendered);
    if (!rendered[form]) {
      const body = Buffer.from(JSON.stringify(FORMS[form](fullPackument(fixture, this.url))));
      rendered[form] = { body, etag: `W/"${createHash("sha1").update(body).digest("hex")}"` };
    }
    return rendered[form];
  }

  #packument(fixture: PackageFixture, { headers }: RecordedRequest): Reply {
    if (this.#form !== "full") return { body: this.#render(fixture, this.#form).body };
    const installType = "application/vnd.npm.install-v1+json";
    const short = headers.accept?.includes(installType) && !fixture.unpublished;
    const { body, etag } = this.#render(fixture, short ? "abbreviated" : "full");
    if (headers["if-none-match"] === etag) return { status: 304, headers: { etag } };
    return { body, headers: { etag, "content-type": short ? installType : "application/json" } };
  }

  #manifest(fixture: PackageFixture, wanted: string): Reply {
    const { versions } = FORMS[this.#form](fullPackument(fixture, this.url));
    const manifest = versions?.[fixture.tags[wanted] ?? wanted];
    return manifest ? { json: manifest } : { status: 404, json: `version not found: ${wanted}` };
  }

  #tarball({ name, releases }: PackageFixture, file: string): Reply | undefined {
    const release = releases.find(({ version }) => tarballName(name, version) === file);
    return (
      release && { body: tarballOf(release).bytes, headers: { "content-type": "application/octet-stream" } }
    );
  }

  #attestations(name: string, version: string): Reply | undefined {
    const fixture = this.#holdings.packages.get(name);
    const release = fixture?.releases.find((each) => each.version === version);
    return fixture && release?.provenance ? { json: attestationsOf(fixture, release) } : undefined;
  }

  /** The org routes answer for users too. A user is their own only member; an organisation shows none. */
  #account(route: string, name: string, list: string): Reply {
    const listed = [...this.#holdings.packages.values()].filter((each) => isListedUnder(each, name));
    const isUser = this.users.has(name) || listed.some(({ maintainers }) => maintainers.includes(name));
    const exists = isUser || (route === "org" && (this.orgs.has(name) || listed.length > 0));
    if (!exists || (route === "user" && list === "user")) return errorReply(404, "Scope not found");
    if (list === "user") return { json: isUser ? { [name]: "owner" } : {} };
    const live = listed.filter(({ unpublished }) => !unpublished);
    return { json: Object.fromEntries(live.map((each) => [each.name, "write"])) };
  }

  #advisories(body: string): Reply {
    const asked = parseAdvisoryRequest(body);
    if (!asked) return errorReply(400, "Invalid request body");
    const affected = asked.flatMap(([name, versions]) => {
      const advisories = this.#holdings.packages
        .get(name)
        ?.advisories.filter(({ vulnerable_versions: range }) =>
          versions.some((version) => semver.satisfies(version, range, { includePrerelease: true })),
        );
      return advisories?.length ? [[name, advisories]] : [];
    });
    const json = Object.fromEntries(affected);
    return this.unlabelledGzip ? { body: gzipSync(JSON.stringify(json)) } : { json };
  }
}
