// The cells that describe a checked dependency, on a package's page and in a project's report.
import type { VNode } from "preact";
import type { Advisory } from "../../model/package/advisory.ts";
import type { DependencyCheck } from "../../model/project/dependency-check.ts";
import { links } from "../../model/text/links.ts";
import { AdvisoryLine, Tag, Unknown } from "./text.tsx";

export const DependencyName = ({
  check: { name, package: installed, version },
}: {
  check: DependencyCheck;
}): VNode => (
  <th scope="row">
    {installed ? <a href={links.package(installed, version)}>{installed}</a> : name}
    {installed && installed !== name && <small> as {name}</small>}
  </th>
);

const STATUS_TEXT = {
  external: "not from the registry",
  unchecked: "could not be checked",
  pending: "checking…",
};

export function DependencyFindings({ check }: { check: DependencyCheck }): VNode {
  const { status, lag, deprecated, advisories } = check;
  const isCurrent = status === "checked" && !lag && !deprecated && !advisories?.length;
  return (
    <>
      {advisories?.map((advisory) => (
        <p>
          <AdvisoryLine advisory={advisory} />
        </p>
      ))}
      {deprecated && (
        <p>
          <Tag tone="bad">deprecated</Tag> {deprecated}
        </p>
      )}
      {lag && (
        <p>
          {lag === "major" ? <Tag tone="warn">outdated</Tag> : <Unknown>{lag} update</Unknown>}{" "}
          {check.package && (
            <a
              href={links.diff(check.package, check.version, check.latest)}
              rel="nofollow"
              aria-label={`Review the upgrade of ${check.name}`}
            >
              Review
            </a>
          )}
        </p>
      )}
      {status === "missing" ? (
        <Tag tone="bad">{check.latest ? "no such version" : "not in the registry"}</Tag>
      ) : (
        status !== "checked" && <Unknown>{STATUS_TEXT[status]}</Unknown>
      )}
      {isCurrent && <Unknown>{advisories ? "up to date" : "up to date; advisories unchecked"}</Unknown>}
    </>
  );
}

export const AdvisoryList = ({
  advisories,
}: {
  advisories: readonly { name: string; version: string; advisory: Advisory; path?: readonly string[] }[];
}): VNode => (
  <ul class="lines">
    {advisories.map(({ name, version, advisory, path = [] }) => (
      <li>
        <AdvisoryLine advisory={advisory} /> in{" "}
        <a href={links.package(name, version)}>
          {name} {version}
        </a>
        {path.length > 1 && <small> through {path.slice(0, -1).join(" → ")}</small>}
      </li>
    ))}
  </ul>
);
