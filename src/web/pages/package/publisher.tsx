// Who published a version, and from which commit.
import type { VNode } from "preact";
import {
  NOT_VERIFIED,
  type Provenance,
  provenanceLinks,
  publisherText,
} from "../../../model/checks/provenance.ts";
import { causeOf, type Lookup } from "../../../model/lookup.ts";
import { toAccountName } from "../../../model/package/names.ts";
import type { Manifest } from "../../../model/package/package.ts";
import { links } from "../../../model/text/links.ts";
import { ExternalLink, Unknown } from "../../components/text.tsx";

export function Publisher({ manifest }: { manifest: Manifest }): VNode {
  const text = publisherText(manifest);
  const account = text && !manifest.trustedPublisher && toAccountName(text);
  if (account)
    return (
      <a href={links.account(account)} rel="nofollow">
        {text}
      </a>
    );
  return text ? <span>{text}</span> : <Unknown />;
}

const Row = ({
  label,
  text,
  href,
}: {
  label: string;
  text: string | null;
  href?: string | null;
}): VNode | null =>
  text === null ? null : (
    <div class="wide">
      <dt>{label}</dt>
      <dd>{href ? <ExternalLink href={href}>{text}</ExternalLink> : text}</dd>
    </div>
  );

function Build({ provenance }: { provenance: Provenance }): VNode {
  const { repository, commit, workflow, ref } = provenance;
  const pages = provenanceLinks(provenance);
  return (
    <>
      <Row label="Built from" text={repository?.replace(/^https:\/\//, "") ?? null} href={repository} />
      <Row label="Commit" text={commit?.slice(0, 12) ?? null} href={pages.commit} />
      <Row label="Ref" text={ref} />
      <Row label="Workflow" text={workflow} href={pages.workflow} />
    </>
  );
}

export const Publication = ({
  manifest,
  provenance,
}: {
  manifest: Manifest;
  provenance: Lookup<Provenance>;
}): VNode => (
  <>
    <dl class="facts">
      <div class="wide">
        <dt>Published by</dt>
        <dd>
          <Publisher manifest={manifest} />
        </dd>
      </div>
      {provenance.status === "found" && <Build provenance={provenance.value} />}
    </dl>
    <p class="muted">
      {provenance.status === "found" ? NOT_VERIFIED : causeOf(provenance)}{" "}
      {manifest.provenanceLostSince && `Version ${manifest.provenanceLostSince} had it.`}
    </p>
  </>
);
