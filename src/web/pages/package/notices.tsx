// What is wrong with a version, shown on every tab.
import type { VNode } from "preact";
import { type Found, foundValue } from "../../../model/lookup.ts";
import type { Advisory } from "../../../model/package/advisory.ts";
import { isPlaceholder, placeholderText } from "../../../model/package/package.ts";
import { formatAge, formatCount, plural } from "../../../model/text/format.ts";
import { links } from "../../../model/text/links.ts";
import type { Overview } from "../../../services/package/overview.ts";
import { LookalikeNotice } from "../../components/lookalike.tsx";
import { AdvisoryLine, ExternalLink, Live, Notice, severityTone } from "../../components/text.tsx";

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

interface Props {
  overview: Found<Overview>;
  now: number;
  /** Adds what helps to choose a package, though nothing is wrong. */
  withAdvice?: boolean;
}

export function Notices({ overview, now, withAdvice }: Props): VNode {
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
      {withAdvice && replacement && (
        <Notice>
          <strong>You may not need it.</strong> {replacement.text}{" "}
          {replacement.url && <ExternalLink href={replacement.url}>How to replace it</ExternalLink>}
        </Notice>
      )}
    </Live>
  );
}
