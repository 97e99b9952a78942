// What every tab of a package's page has: the lead, the notices and the tabs.

import type { ComponentChildren, VNode } from "preact";
import { type Found, foundValue } from "../../../model/lookup.ts";
import type { Advisory } from "../../../model/package/advisory.ts";
import { isPlaceholder, placeholderText } from "../../../model/package/package.ts";
import { formatAge, formatCount, formatDate, plural } from "../../../model/text/format.ts";
import { links } from "../../../model/text/links.ts";
import type { Overview } from "../../../services/package/overview.ts";
import { WatchButton } from "../../components/controls.tsx";
import { LookalikeNotice } from "../../components/lookalike.tsx";
import { AdvisoryLine, Age, Live, Notice, Outside, severityTone } from "../../components/text.tsx";
import type { Here, Tab } from "./tab.ts";
import { TABS } from "./tab-list.ts";

const ADVISORIES_SHOWN = 3;

function AdvisoryNotices({ advisories }: { advisories: readonly Advisory[] }): VNode {
  const notices = advisories.map((advisory) => (
    <Notice tone={severityTone(advisory)}>
      <strong>Advisory on this version.</strong> <AdvisoryLine advisory={advisory} />
    </Notice>
  ));
  const rest = notices.splice(ADVISORIES_SHOWN);
  return (
    <>
      {notices}
      {rest.length > 0 && (
        <details>
          <summary>{plural(rest.length, "more advisory", "more advisories")}</summary>
          {rest}
        </details>
      )}
    </>
  );
}

function DependencyAdvisories({
  overview: { record, manifest, facts },
}: {
  overview: Overview;
}): VNode | null {
  const [worst, ...rest] = foundValue(facts.dependencyAudit)?.advisories ?? [];
  if (!worst) return null;
  return (
    <Notice tone={severityTone(worst.advisory)}>
      <strong>Advisory in a dependency.</strong> <AdvisoryLine advisory={worst.advisory} /> in{" "}
      {worst.path.join(" → ")}.{" "}
      <a
        href={links.package(record.name, manifest.version, { tab: "dependencies", tree: "on" })}
        rel="nofollow"
      >
        {rest.length > 0 ? `See it and ${formatCount(rest.length)} more in the tree` : "See it in the tree"}
      </a>
    </Notice>
  );
}

function Notices({ overview, now }: { overview: Found<Overview>; now: number }): VNode {
  const { manifest, facts, lookalikeOf } = overview.value;
  const { replacement } = facts;
  return (
    <Live id="notices">
      {lookalikeOf && <LookalikeNotice of={lookalikeOf} />}
      {overview.refreshFailure && (
        <Notice tone="warn">
          This is what the registry said {formatAge(overview.fetchedAt, now)}. {overview.refreshFailure}
        </Notice>
      )}
      {manifest.deprecated && (
        <Notice tone="bad">
          <strong>Deprecated.</strong> {manifest.deprecated}
        </Notice>
      )}
      {isPlaceholder(manifest.version, manifest.description) && (
        <Notice tone="bad">
          <strong>Not a real package.</strong> {placeholderText(manifest.version)}
        </Notice>
      )}
      <AdvisoryNotices advisories={foundValue(facts.advisories) ?? []} />
      <DependencyAdvisories overview={overview.value} />
      {manifest.provenanceLostSince && (
        <Notice tone="warn">
          <strong>Provenance dropped.</strong> Version {manifest.provenanceLostSince} was published with
          provenance, and this one was not.
        </Notice>
      )}
      {foundValue(facts.repository)?.archived && (
        <Notice tone="warn">
          <strong>Archived.</strong> Its repository is read-only, so fixes are unlikely.
        </Notice>
      )}
      {replacement && (
        <Notice>
          <strong>You may not need it.</strong> {replacement.text}{" "}
          {replacement.url && <Outside href={replacement.url}>How to replace it</Outside>}
        </Notice>
      )}
    </Live>
  );
}

const Tabs = ({ overview, current, here }: { overview: Overview; current: Tab; here: Here }): VNode => (
  <nav id="tabs" class="tabs" aria-label="Package" data-live>
    {TABS.filter((tab) => tab === current || (tab.listed?.(overview) ?? true)).map((tab) => (
      <a
        href={here({ tab: tab === TABS[0] ? undefined : tab.name })}
        aria-current={tab === current ? "page" : undefined}
      >
        {tab.label ?? tab.name} {tab.count && <small>{formatCount(tab.count(overview))}</small>}
      </a>
    ))}
  </nav>
);

interface Props {
  overview: Found<Overview>;
  tab: Tab;
  here: Here;
  watched: boolean;
  now: number;
  children: ComponentChildren;
}

export function PackageFrame({ overview, tab, here, watched, now, children }: Props): VNode {
  const { record, manifest } = overview.value;
  const { name, latest } = record;
  const { version, published, description } = manifest;
  return (
    <>
      <div class="package-lead">
        <div class="heading">
          <h1>{name}</h1>
          <p class="version">{version}</p>
          <p class="muted">
            {published ? (
              <>
                Published {formatDate(published)}, <Age of={published} now={now} />.
              </>
            ) : (
              "The registry gives no publish date."
            )}{" "}
            {version !== latest.version && <a href={links.package(name)}>The latest is {latest.version}.</a>}
          </p>
        </div>
        {description && <p class="lead">{description}</p>}
        <p class="row">
          <WatchButton subject={name} watched={watched} back={here()} />
          <a class="button" rel="nofollow" href={links.compare([name])}>
            Compare
          </a>
        </p>
      </div>
      <Notices overview={overview} now={now} />
      <Tabs overview={overview.value} current={tab} here={here} />
      {tab.wholePackage && version !== latest.version && (
        <Notice>
          {tab.wholePackage}, not {version} alone.
        </Notice>
      )}
      {children}
    </>
  );
}
