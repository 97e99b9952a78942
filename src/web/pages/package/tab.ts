// What a tab of a package's page declares. Each is a file in `tabs/`, and a line in `tab-list.ts`.
import type { ComponentChildren } from "preact";
import type { Static, TObject, TProperties } from "typebox";
import { anyPending, type Found, type Lookup } from "../../../model/lookup.ts";
import type { Overview } from "../../../services/package/overview.ts";
import type { PackageVersion } from "../../../services/package/record.ts";
import type { Deadline } from "../../../services/resources/deadline.ts";
import type { PageHead } from "../../components/head.tsx";
import type { Site } from "../../site.ts";

/** The address of this page, with the version that the reader asked for. */
export type Here = (params?: Record<string, string | number | undefined>) => string;

export interface TabRequest<Query = unknown> {
  site: Site;
  version: PackageVersion;
  /** It loads beside the tab, so await it only after starting the tab's own reads. */
  overview: Promise<Found<Overview>>;
  query: Query;
  here: Here;
  deadline: Deadline;
  /** A crawler is shown what is stored, and starts no analysis. */
  crawler: boolean;
}

export interface LoadedTab {
  body: ComponentChildren;
  /** 400 when it shows a refused input. */
  status?: number;
  loading: PageHead["loading"];
}

export interface Tab<Fields extends TProperties = TProperties> {
  /** The value of `?tab=`. */
  name: string;
  /** By default its name. */
  label?: string;
  /** The query fields that it reads. */
  fields: Fields;
  /** For a tab that is not about one version: how the notice starts that says so under an older version. */
  wholePackage?: string;
  /** A figure beside its label. */
  count?(overview: Overview): number;
  /** Whether other tabs link to it. By default they do. */
  listed?(overview: Overview): boolean;
  load(request: TabRequest<Static<TObject<Fields>>>): Promise<LoadedTab>;
}

export const defineTab = <Fields extends TProperties>(tab: Tab<Fields>): Tab => tab as unknown as Tab;

/** While one of `lookups` is pending, the page fetches itself again and swaps its `Live` regions. */
export const loaded = (body: ComponentChildren, ...lookups: (Lookup<unknown> | null)[]): LoadedTab => ({
  body,
  loading: anyPending(...lookups) && "essential",
});
