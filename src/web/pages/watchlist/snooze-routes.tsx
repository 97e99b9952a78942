// Snoozing a reason's items, waking them, and marking a release as one's own.
import type { VNode } from "preact";
import type { Static, TObject } from "typebox";
import * as Type from "typebox";
import { REASON_KINDS, REASON_LABELS, type ReasonKind } from "../../../model/attention/reasons.ts";
import type { Item } from "../../../model/attention/rule.ts";
import { addDays, dayOf, parseDay } from "../../../model/day.ts";
import { parsePackageName } from "../../../model/package/names.ts";
import { withParams } from "../../../model/text/links.ts";
import { markAsOwn, snooze, standingItems } from "../../../services/watchlist/snoozes.ts";
import { ActionLink, ReasonText } from "../../components/attention.tsx";
import { FieldMessage, invalidIf, type Refused, refusalOf } from "../../components/field.tsx";
import { PostForm } from "../../components/post-form.tsx";
import { localPath, requireAdmin } from "../../http/guards/access.ts";
import type { Outcome, Page } from "../../http/page.tsx";
import { snoozedItems } from "../../http/request/fields.ts";
import type { Forms, Sent } from "../../http/request/forms.ts";
import type { Site } from "../../site.ts";
import { back, question } from "./question.tsx";

const SNOOZE_DAYS = 30;

const name = Type.String({ maxLength: 300 });
const reasonFields = { name, kind: Type.Enum(REASON_KINDS), items: snoozedItems, back };
const releaseFields = { name, version: Type.String({ maxLength: 300 }), back };

/** The page that it returns to finds the snooze by `snoozed`, and confirms it. */
function confirmAt(path: string | undefined, kind: ReasonKind, name: string): Outcome {
  const [page = "", ...query] = localPath(path, "/watchlist").replace(/#.*/, "").split("?");
  const redirect = [withParams(page, { snoozed: `${kind}:${name}` }), query.join("?")]
    .filter(Boolean)
    .join("&");
  return { redirect, status: 303 };
}

const Items = ({ items }: { items: readonly Item[] }): VNode => (
  <ul class="lines">
    {items.map(({ text, action }) => (
      <li>
        <ReasonText text={text} />. <ActionLink action={action} />
      </li>
    ))}
  </ul>
);

export function snoozeRoutes({ get, post, tokenFor }: Forms, { ctx }: Site): void {
  const { settings } = ctx;

  async function snoozePage(
    visit: Sent,
    values: Static<TObject<typeof reasonFields>>,
    refused?: Refused,
  ): Promise<Page> {
    const [name, today, ids] = [parsePackageName(values.name), dayOf(ctx.now()), values.items?.split(",")];
    const standing = (await standingItems(ctx, name, values.kind)) ?? [];
    return question(
      `Snooze “${REASON_LABELS[values.kind]}” for ${name}`,
      "What stands now will not count until the day that you choose. Anything new of this kind will.",
      <>
        <Items items={standing.filter(({ id }) => ids?.includes(id) ?? true)} />
        <PostForm action="/watchlist/snooze" token={tokenFor(visit)} values={values} button="Snooze" primary>
          <input
            type="date"
            name="until"
            aria-label="Until"
            value={refused?.typed ?? addDays(today, SNOOZE_DAYS)}
            {...invalidIf(refused?.message, "until")}
            min={addDays(today, 1)}
            required
          />
          <FieldMessage name="until" message={refused?.message} />
        </PostForm>
      </>,
    );
  }

  get("/watchlist/snooze", reasonFields, (visit) => {
    requireAdmin(settings, visit.request);
    return snoozePage(visit, visit.query);
  });

  post(
    "/watchlist/snooze",
    { ...reasonFields, until: Type.String({ default: "" }) },
    async ({ until, ...form }, sent) => {
      requireAdmin(settings, sent.request);
      const [name, { kind }] = [parsePackageName(form.name), form];
      try {
        await snooze(ctx, { name, kind, until: parseDay(until, "until"), ids: form.items?.split(",") });
      } catch (error) {
        return { ...(await snoozePage(sent, form, refusalOf(error, until))), status: 400 };
      }
      return confirmAt(form.back, kind, name);
    },
  );

  post("/watchlist/unsnooze", reasonFields, async (form, { request }) => {
    requireAdmin(settings, request);
    await ctx.store.snoozes.remove(parsePackageName(form.name), form.kind);
    return { redirect: localPath(form.back, "/watchlist"), status: 303 };
  });

  async function releasePage(
    visit: Sent,
    values: Static<TObject<typeof releaseFields>>,
    refused?: Refused,
  ): Promise<Page> {
    const name = parsePackageName(values.name);
    const standing = (await standingItems(ctx, name, "unexpected-release")) ?? [];
    return question(
      `Did you or your team publish ${name} ${values.version}?`,
      "If not, revoke the package's tokens, deprecate the version and tell the registry. If so, mark it, and it will no longer count.",
      <>
        <Items items={standing.filter(({ id }) => id === values.version)} />
        <PostForm
          action="/watchlist/mine"
          token={tokenFor(visit)}
          values={values}
          button="Mark as yours"
          primary
        >
          <FieldMessage name="version" message={refused?.message} />
        </PostForm>
      </>,
    );
  }

  get("/watchlist/mine", releaseFields, (visit) => {
    requireAdmin(settings, visit.request);
    return releasePage(visit, visit.query);
  });

  post("/watchlist/mine", releaseFields, async (form, sent) => {
    requireAdmin(settings, sent.request);
    const name = parsePackageName(form.name);
    try {
      await markAsOwn(ctx, { name, wanted: form.version });
    } catch (error) {
      return { ...(await releasePage(sent, form, refusalOf(error, form.version))), status: 400 };
    }
    return confirmAt(form.back, "unexpected-release", name);
  });
}
