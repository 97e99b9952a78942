// What every tab of a package's page has: the lead, the tabs and the notices.
import type { ComponentChildren, VNode } from "preact";
import type { Found } from "../../../model/lookup.ts";
import { formatCount, formatDate } from "../../../model/text/format.ts";
import { links } from "../../../model/text/links.ts";
import type { Overview } from "../../../services/package/overview.ts";
import { WatchButton } from "../../components/controls.tsx";
import { Age, Notice } from "../../components/text.tsx";
import { Notices } from "./notices.tsx";
import type { Here, Tab } from "./tab.ts";
import { TABS } from "./tab-list.ts";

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
          <h1 class="name">{name}</h1>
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
      <Tabs overview={overview.value} current={tab} here={here} />
      {/* The overview has them under its verdict. */}
      {tab !== TABS[0] && <Notices overview={overview} now={now} />}
      {tab.wholePackage && version !== latest.version && (
        <Notice>
          {tab.wholePackage}, not {version} alone.
        </Notice>
      )}
      {children}
    </>
  );
}
