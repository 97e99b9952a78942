import type { VNode } from "preact";
import type { Paging } from "../../../../model/paging.ts";
import type { Card } from "../../../../model/search/summary.ts";
import { plural } from "../../../../model/text/format.ts";
import { links } from "../../../../model/text/links.ts";
import type { Dependents } from "../../../../services/discovery/neighbours.ts";
import { loadDependents, loadRelated } from "../../../../services/discovery/neighbours.ts";
import { Cards, cardsLoading } from "../../../components/cards.tsx";
import { Pager } from "../../../components/controls.tsx";
import { Answer, Live } from "../../../components/text.tsx";
import { page } from "../../../http/request/fields.ts";
import { defineTab, type Here } from "../tab.ts";

const DEPENDENTS_ON_A_PAGE = 24;

interface Props {
  name: string;
  dependents: Dependents;
  related: readonly Card[];
  paging: Paging;
  here: Here;
  now: number;
}

const DependentsTab = ({
  name,
  dependents: { total, results },
  related,
  paging,
  here,
  now,
}: Props): VNode => (
  <Live id="dependents">
    <Answer>
      {total === 0
        ? "No package that this site has read depends on it."
        : `${plural(total, "package")} among those described here ${total === 1 ? "depends" : "depend"} on it.`}{" "}
      The whole registry may have more.
    </Answer>
    {total > 0 && <Cards cards={results} now={now} />}
    <Pager {...paging} total={total} href={(page) => here({ tab: "dependents", page })} />
    <div class="heading">
      <h2>Related</h2>
      <p class="muted">By keywords in common</p>
      {related.length > 0 && (
        <a
          class="button"
          rel="nofollow"
          href={links.compare([name, ...related.slice(0, 4).map((card) => card.name)])}
        >
          Compare them
        </a>
      )}
    </div>
    {related.length === 0 ? (
      <p class="empty">No package known here shares a keyword with it.</p>
    ) : (
      <Cards cards={related} now={now} />
    )}
  </Live>
);

export const dependentsTab = defineTab({
  name: "dependents",
  wholePackage: "These packages depend on any version",
  fields: { page },
  async load({ site: { ctx }, version: { record }, query, here, deadline }) {
    const paging = { page: query.page, size: DEPENDENTS_ON_A_PAGE };
    const [dependents, related] = await Promise.all([
      loadDependents(ctx, record.name, paging, deadline),
      loadRelated(ctx, record, deadline),
    ]);
    const body = (
      <DependentsTab
        name={record.name}
        dependents={dependents}
        related={related}
        paging={paging}
        here={here}
        now={ctx.now()}
      />
    );
    return { body, loading: cardsLoading([...dependents.results, ...related]) };
  },
});
