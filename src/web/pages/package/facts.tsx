// The facts on a package's page.
import type { ComponentChildren, VNode } from "preact";
import { causeOf, type Found, foundValue, type Lookup } from "../../../model/lookup.ts";
import type { Advisory } from "../../../model/package/advisory.ts";
import { formatInWords } from "../../../model/package/file-facts.ts";
import { type PackageName, typesPackageOf } from "../../../model/package/names.ts";
import type { Manifest } from "../../../model/package/package.ts";
import { browseUrl, type RepositoryFacts } from "../../../model/package/repository.ts";
import { formatAge, formatBytes, formatCount, formatDate, plural } from "../../../model/text/format.ts";
import { links } from "../../../model/text/links.ts";
import { listInWords } from "../../../model/text/text.ts";
import type { Facts } from "../../../services/package/facts.ts";
import type { Overview } from "../../../services/package/overview.ts";
import { ExternalLink, Live, severityTone, Tag, Unknown } from "../../components/text.tsx";
import { Publisher } from "./publisher.tsx";

interface FactProps {
  label: string;
  wide?: boolean;
  note?: string | undefined;
  children: ComponentChildren;
}

const Fact = ({ label, wide, note, children }: FactProps): VNode | null =>
  children ? (
    <div class={wide ? "wide" : undefined}>
      <dt>{label}</dt>
      <dd>
        {children}
        {note && <small>{note}</small>}
      </dd>
    </div>
  ) : null;

export function TypesText({
  name,
  types,
  short,
}: {
  name: PackageName;
  types: Facts["types"];
  short?: boolean;
}): VNode {
  const separate = typesPackageOf(name);
  if (types === "definitely-typed" && separate)
    return <a href={links.package(separate)}>{short ? "@types" : separate}</a>;
  if (types === "bundled" || types === "none") return <>{types === "none" ? "None" : "Bundled"}</>;
  return types === "not-bundled" ? (
    <>Not bundled</>
  ) : (
    <Unknown>{types === "pending" ? "checking…" : "unknown"}</Unknown>
  );
}

export function AdvisoryCount({ advisories }: { advisories: Lookup<Advisory[]> }): VNode {
  if (advisories.status !== "found")
    return (
      <span class="muted" title={causeOf(advisories)}>
        {advisories.status === "pending" ? "checking…" : "unchecked"}
      </span>
    );
  const [worst] = advisories.value;
  return worst ? (
    <Tag tone={severityTone(worst)}>
      {advisories.value.length}, up to {worst.severity}
    </Tag>
  ) : (
    <>None known</>
  );
}

function RepositoryLine({ manifest, facts }: { manifest: Manifest; facts: Lookup<RepositoryFacts> }): VNode {
  if (!manifest.repository) return <Unknown>none stated</Unknown>;
  const url = browseUrl(manifest.repository);
  return (
    <>
      <Address url={url} text={manifest.repository.root} />
      <small>
        {facts.status === "found"
          ? `${plural(facts.value.stars, "star")} · ${formatCount(facts.value.openIssues)} open issues and pull requests`
          : causeOf(facts)}
      </small>
    </>
  );
}

const Address = ({ url, text = url }: { url: string; text?: string }): VNode => (
  <ExternalLink href={url}>{text.replace(/^https?:\/\/(www\.)?|\/?(#readme)?$/g, "")}</ExternalLink>
);

const Chips = ({ names, href }: { names: readonly string[]; href(name: string): string }): VNode => (
  <span class="tags">
    {names.map((name) => (
      <a class="tag" href={href(name)} rel="nofollow">
        {name}
      </a>
    ))}
  </span>
);

/** "None known" is said only of what was checked: this version, and everything that it installs. */
function AllAdvisories({ facts: { advisories, dependencyAudit } }: { facts: Facts }): VNode {
  const [own, audit] = [foundValue(advisories), foundValue(dependencyAudit)];
  const [worst] = audit?.advisories ?? [];
  if (audit && worst)
    return (
      <>
        {own?.length !== 0 && <AdvisoryCount advisories={advisories} />}{" "}
        <Tag tone={severityTone(worst.advisory)}>{audit.advisories.length} in dependencies</Tag>
      </>
    );
  if (own?.length !== 0 || audit?.unchecked === 0) return <AdvisoryCount advisories={advisories} />;
  return (
    <>
      None on this version
      <small>
        {audit
          ? `${plural(audit.unchecked, "dependency", "dependencies")} unchecked`
          : dependencyAudit?.status === "pending"
            ? "Checking its dependencies…"
            : "Its dependencies are unchecked"}
      </small>
    </>
  );
}

/** What decides whether a package is usable at all. */
export function KeyFacts({ overview: { record, manifest, facts } }: { overview: Overview }): VNode {
  const { licenses, engines, installScripts } = manifest;
  const { shape = null, notes = {} } = foundValue(facts.files) ?? {};
  const unread = <Unknown>{facts.files.status === "pending" ? "checking…" : "unknown"}</Unknown>;
  // Until the files are read, what the registry leaves out is not yet a fact.
  const isSettled = facts.files.status !== "pending" && !manifest.installFieldsOnly;
  return (
    <Live id="key-facts">
      <dl class="facts">
        <Fact label="Licence" note={notes.licenses}>
          {licenses.join(", ") || (isSettled ? <Tag tone="warn">none stated</Tag> : unread)}
        </Fact>
        <Fact label="Unpacked size">
          {facts.unpackedSize === null ? <Unknown /> : formatBytes(facts.unpackedSize)}
        </Fact>
        <Fact label="Types" note={notes.types}>
          <TypesText name={record.name} types={facts.types} />
        </Fact>
        <Fact label="Module format" note={notes.format}>
          {isSettled ? (formatInWords(manifest.format, shape) ?? <Unknown>not settled</Unknown>) : unread}
        </Fact>
        <Fact label="Advisories">
          <AllAdvisories facts={facts} />
        </Fact>
        <Fact label="Provenance">
          {manifest.provenance ? <Tag tone="good">attested</Tag> : "None listed"}
        </Fact>
        <Fact label="Install scripts" wide={installScripts.length > 0} note={notes.installScripts}>
          {installScripts.length === 0
            ? isSettled
              ? "None"
              : unread
            : installScripts.map((script) => <code class="script">{script}</code>)}
        </Fact>
        <Fact label="Engines">{engines.map((pair) => pair.join(" ")).join(", ") || "Any"}</Fact>
      </dl>
      {facts.files.status !== "found" && facts.files.status !== "pending" && (
        <p class="muted">
          <small>Its files could not be read, so these are the registry's claims.</small>
        </p>
      )}
    </Live>
  );
}

export function FactList({ overview, now }: { overview: Found<Overview>; now: number }): VNode {
  const { record, manifest, facts } = overview.value;
  const { homepage, bugs, funding, keywords, contributors } = manifest;
  return (
    <Live id="facts">
      <dl class="facts">
        <Fact label="Repository" wide>
          <RepositoryLine manifest={manifest} facts={facts.repository} />
        </Fact>
        <Fact label="Homepage" wide>
          {homepage && <Address url={homepage} />}
        </Fact>
        <Fact label="Issues" wide>
          {bugs && <Address url={bugs} />}
        </Fact>
        <Fact label="Funding" wide>
          {funding.length > 0 &&
            funding.map((url) => (
              <p>
                <Address url={url} />
              </p>
            ))}
        </Fact>
        <Fact label="Maintainers" wide>
          {record.maintainers.length > 0 ? (
            <Chips names={record.maintainers} href={links.account} />
          ) : (
            <Unknown>not given by this registry</Unknown>
          )}
        </Fact>
        <Fact label="Published by" wide>
          {manifest.publisher && <Publisher manifest={manifest} />}
        </Fact>
        <Fact label="Author">{manifest.author}</Fact>
        <Fact label="First published">{record.created && formatDate(record.created)}</Fact>
        <Fact label="Contributors" wide>
          {listInWords(contributors, 6)}
        </Fact>
        <Fact label="Keywords" wide>
          {keywords.length > 0 && (
            <Chips names={keywords} href={(keyword) => links.search("", { keyword: keyword.slice(0, 50) })} />
          )}
        </Fact>
      </dl>
      <p class="muted">
        <small>
          Checked with the registry {formatAge(overview.fetchedAt, now)}.{" "}
          <a href={links.feed(`pkg:${record.name}`)}>Releases feed</a>
        </small>
      </p>
    </Live>
  );
}
