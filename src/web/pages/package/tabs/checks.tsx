// What the code can do, whether it is packed right, and who published it.
import type { VNode } from "preact";
import type { NotFound } from "../../../../model/lookup.ts";
import { links } from "../../../../model/text/links.ts";
import {
  loadCapabilities,
  loadPackaging,
  storedCapabilities,
  storedPackaging,
} from "../../../../services/package/checks.ts";
import { loadProvenance } from "../../../../services/package/provenance.ts";
import { ifStored } from "../../../../services/resources/on-demand.ts";
import { Absent, Live, Loading } from "../../../components/text.tsx";
import { Capabilities, Packaging } from "../check-findings.tsx";
import { Publication } from "../publisher.tsx";
import { defineTab, type Here, loaded } from "../tab.ts";

const Unread = ({ lookup }: { lookup: NotFound }): VNode =>
  lookup.status === "pending" ? <Loading>Reading its files…</Loading> : <Absent lookup={lookup} />;

export const checksTab = defineTab({
  name: "checks",
  fields: {},
  async load({ site: { ctx }, version, deadline, crawler }) {
    const { record, manifest } = version;
    const [scan, packaging, provenance] = await Promise.all([
      deadline.lookup(crawler ? ifStored(storedCapabilities(ctx, version)) : loadCapabilities(ctx, version)),
      deadline.lookup(crawler ? ifStored(storedPackaging(ctx, version)) : loadPackaging(ctx, version)),
      deadline.lookup(loadProvenance(ctx, version)),
    ]);
    // A link to a line must stay right when a new version is published.
    const exact: Here = (params) => links.package(record.name, manifest.version, params);
    return loaded(
      <div class="columns">
        <Live id="capabilities">
          <h2>Capabilities</h2>
          {scan.status === "found" ? (
            <Capabilities scan={scan.value} here={exact} />
          ) : (
            <Unread lookup={scan} />
          )}
        </Live>
        <Live id="packaging">
          <h2>Packaging</h2>
          {packaging.status === "found" ? (
            <Packaging report={packaging.value} here={exact} />
          ) : (
            <Unread lookup={packaging} />
          )}
        </Live>
        <Live id="provenance" class="side panel">
          <h2>Publisher and provenance</h2>
          <Publication manifest={manifest} provenance={provenance} />
        </Live>
      </div>,
      scan,
      packaging,
      provenance,
    );
  },
});
