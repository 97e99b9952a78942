import { foundValue } from "../../../../model/lookup.ts";
import { loadChangelogOrReleases } from "../../../../services/review/changelog.ts";
import { Live } from "../../../components/text.tsx";
import { Document } from "../document.tsx";
import { defineTab, loaded } from "../tab.ts";

export const changelogTab = defineTab({
  name: "changelog",
  fields: {},
  listed: ({ facts }) =>
    Boolean(foundValue(facts.contents)?.changelog) || facts.repository.status === "found",
  async load({ site, version, deadline }) {
    const changelog = await deadline.lookup(loadChangelogOrReleases(site.ctx, version));
    return loaded(
      <Live id="document" class="prose">
        <Document document={changelog} name="changelog" />
      </Live>,
      changelog,
    );
  },
});
