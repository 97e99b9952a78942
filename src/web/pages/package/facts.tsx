// The facts on a package's page.
import type { ComponentChildren, VNode } from "preact";
import { causeOf, type Found, type Lookup } from "../../../model/lookup.ts";
import type { Advisory } from "../../../model/package/advisory.ts";
import { type PackageName, typesPackageOf } from "../../../model/package/names.ts";
import type { Manifest } from "../../../model/package/package.ts";
import { browseUrl, type RepositoryFacts } from "../../../model/package/repository.ts";
import { formatAge, formatBytes, formatCount, formatDate, plural } from "../../../model/text/format.ts";
import { links } from "../../../model/text/links.ts";
import { listInWords } from "../../../model/text/text.ts";
import type { Facts } from "../../../services/package/facts.ts";
import type { Overview } from "../../../services/package/overview.ts";
import { Live, Outside, severityTone, Tag, Unknown } from "../../components/text.tsx";

const FORMATS = { esm: "ESM", commonjs: "CommonJS", dual: "ESM and CommonJS" };

interface FactProps {
  label: string;
  wide?: boolean;
  children: ComponentChildren;
}

const Fact = ({ label, wide, children }: FactProps): VNode | null =>
  children ? (
    <div class={wide ? "wide" : undefined}>
      <dt>{label}</dt>
      <dd>{children}</dd>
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
  <Outside href={url}>{text.replace(/^https?:\/\/(www\.)?|\/?(#readme)?$/g, "")}</Outside>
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

/** What decides whether a package is usable at all. */
export function KeyFacts({ overview: { record, manifest, facts } }: { overview: Overview }): VNode {
  const { licenses, engines, installScripts } = manifest;
  return (
    <Live id="key-facts">
      <dl class="facts">
        <Fact label="Licence">{licenses.join(", ") || <Tag tone="warn">none stated</Tag>}</Fact>
        <Fact label="Unpacked size">
          {facts.unpackedSize === null ? <Unknown /> : formatBytes(facts.unpackedSize)}
        </Fact>
        <Fact label="Types">
          <TypesText name={record.name} types={facts.types} />
        </Fact>
        <Fact label="Module format">{manifest.format ? FORMATS[manifest.format] : "Types only"}</Fact>
        <Fact label="Advisories">
          <AdvisoryCount advisories={facts.advisories} />
        </Fact>
        <Fact label="Provenance">
          {manifest.provenance ? <Tag tone="good">attested</Tag> : "None listed"}
        </Fact>
        <Fact label="Install scripts" wide={installScripts.length > 0}>
          {installScripts.length === 0
            ? "None"
            : installScripts.map((script) => <code class="script">{script}</code>)}
        </Fact>
        <Fact label="Engines">{engines.map((pair) => pair.join(" ")).join(", ") || "Any"}</Fact>
      </dl>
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
