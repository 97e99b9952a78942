import { foundValue } from "../../../../model/lookup.ts";
import { loadChangelog } from "../../../../services/package/contents.ts";
import { Live } from "../../../components/text.tsx";
import { Document } from "../document.tsx";
import { defineTab, loaded } from "../tab.ts";

export const changelogTab = defineTab({
  name: "changelog",
  fields: {},
  listed: ({ facts }) => Boolean(foundValue(facts.contents)?.changelog),
  async load({ site, version, deadline }) {
    const changelog = await deadline.lookup(loadChangelog(site.ctx, version));
    return loaded(
      <Live id="document" class="prose">
        <Document document={changelog} name="changelog" />
      </Live>,
      changelog,
    );
  },
});
