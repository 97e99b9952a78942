import type { VNode } from "preact";
import { anyPending, causeOf, foundValue, type Lookup } from "../../../model/lookup.ts";
import { parseSpec } from "../../../model/package/names.ts";
import { pageOf } from "../../../model/paging.ts";
import {
  FILES_ON_A_PAGE,
  type FileChange,
  inReadingOrder,
  type ShownFile,
} from "../../../model/review/file-change.ts";
import { links } from "../../../model/text/links.ts";
import type { Context } from "../../../services/context.ts";
import { loadPackage } from "../../../services/package/record.ts";
import type { Deadline } from "../../../services/resources/deadline.ts";
import { resultOf } from "../../../services/review/evidence.ts";
import { loadFileChanges, loadShownFiles } from "../../../services/review/files.ts";
import { loadPair, type VersionPair } from "../../../services/review/pair.ts";
import { reviewPair } from "../../../services/review/review.ts";
import { Pager } from "../../components/controls.tsx";
import { refusalOf } from "../../components/field.tsx";
import { Absent } from "../../components/text.tsx";
import { type GetRoute, type Page, partsDeadline, subjectDeadline } from "../../http/page.tsx";
import { need, Problem } from "../../http/reply/problem.ts";
import { isCrawler } from "../../http/request/crawler.ts";
import { optionalText, page } from "../../http/request/fields.ts";
import type { Site } from "../../site.ts";
import { loadingPage } from "../site/error.tsx";
import { pairFields } from "./fields.ts";
import { ChangedFile } from "./files.tsx";
import { ReviewHeading, ReviewPage } from "./review.tsx";
import { StartReview } from "./start.tsx";

/** Lines of one file: among others, and on a page of its own. */
const LINES_SHOWN = { among: 150, alone: 3000 };

type Here = (params?: Record<string, string | number>) => string;

interface Request {
  ctx: Context;
  pair: VersionPair;
  page: number;
  here: Here;
  deadline: Deadline;
}

const opensAtOnce = ({ fold, omitted, status }: FileChange): boolean =>
  !fold && !omitted && status !== "removed";

const showLines = (
  { ctx, pair, deadline }: Request,
  paths: string[],
  skip: number,
  take: number,
): Promise<Lookup<ShownFile[]>> =>
  deadline.lookup(loadShownFiles(ctx, pair, { paths, skip, take })).then(resultOf);

async function pageOfFiles(request: Request): Promise<{ body: VNode | null; pending: boolean }> {
  const { ctx, pair, deadline, here } = request;
  const lookup = resultOf(await deadline.lookup(loadFileChanges(ctx, pair)));
  const all = foundValue(lookup)?.files;
  if (!all) return { body: null, pending: anyPending(lookup) };
  const paging = { page: request.page, size: FILES_ON_A_PAGE };
  const files = pageOf(inReadingOrder(all), paging);
  const paths = files.filter(opensAtOnce).map(({ path }) => path);
  const shown = paths.length > 0 ? await showLines(request, paths, 0, LINES_SHOWN.among) : null;
  const body = (
    <>
      {files.map((file) => (
        <ChangedFile file={file} shown={opensAtOnce(file) ? shown : null} href={here({ file: file.path })} />
      ))}
      <Pager {...paging} total={all.length} href={(to) => `${here({ page: to })}#files`} />
    </>
  );
  return { body, pending: anyPending(shown) };
}

async function oneFile(request: Request, path: string): Promise<Pick<Page, "body" | "loading">> {
  const { ctx, pair, deadline, here } = request;
  const changes = resultOf(await deadline.lookup(loadFileChanges(ctx, pair)));
  const file = foundValue(changes)?.files.find((each) => each.path === path);
  if (changes.status === "found" && !file)
    throw new Problem(404, "That file is the same in both versions, or in neither.");
  const size = LINES_SHOWN.alone;
  const shown = file ? await showLines(request, [path], (request.page - 1) * size, size) : null;
  const total = foundValue(shown)?.[0]?.lineCount ?? 0;
  const body = (
    <div class="review">
      <ReviewHeading
        name={pair.to.record.name}
        from={pair.from.manifest.version}
        to={pair.to.manifest.version}
      />
      <p>
        <a href={`${here()}#files`}>Back to the review</a>
      </p>
      {changes.status !== "found" && <Absent lookup={changes} />}
      {file && <ChangedFile file={file} shown={shown} href={null} />}
      {total > 0 && (
        <Pager page={request.page} size={size} total={total} href={(to) => here({ file: path, page: to })} />
      )}
    </div>
  );
  return { body, loading: anyPending(changes, shown) && "essential" };
}

export function reviewRoutes(get: GetRoute, { ctx }: Site): void {
  get("/diff", { ...pairFields, name: optionalText("The package to review.", 512) }, ({ query }) => {
    const { name = "", from = "", to = "" } = query;
    const form = (message?: string): Page => ({
      status: message ? 400 : 200,
      title: "Review an upgrade",
      canonical: "/diff",
      body: <StartReview name={name} from={from} to={to} message={message} />,
    });
    if (!name.trim()) return form();
    try {
      const spec = parseSpec(name.trim().replace(/^pkg:/, ""));
      return { redirect: links.diff(spec.name, from || null, to || spec.wanted) };
    } catch (error) {
      return form(refusalOf(error, name).message);
    }
  });

  const fields = { ...pairFields, file: optionalText("The one file to show.", 4096), page };
  get("/diff/*", fields, async ({ rest, query, request: visit }) => {
    const { name, wanted } = parseSpec(rest);
    const typed = { from: query.from?.trim() ?? "", to: query.to?.trim() || (wanted ?? "") };
    if (isCrawler(visit)) return { redirect: links.package(name) };
    const lookup = await subjectDeadline().lookup(loadPair(ctx, name, typed.from || null, typed.to || null));
    if (lookup.status === "pending") return loadingPage(name);
    if (lookup.status === "missing") {
      need(await loadPackage(ctx, name), name);
      const body = (
        <div class="review">
          <ReviewHeading name={name} {...typed} message={causeOf(lookup)} />
        </div>
      );
      return { status: 404, title: `${name} · review`, unlisted: true, body };
    }
    const pair = need(lookup, name).value;
    const [from, to] = [pair.from.manifest.version, pair.to.manifest.version];
    const here: Here = (params) => links.diff(name, from, to, params);
    const request = { ctx, pair, page: query.page, here, deadline: partsDeadline() };
    const head = { title: `${name} ${from} → ${to}`, canonical: here(), unlisted: true };
    if (query.file)
      return { ...head, title: `${query.file} · ${head.title}`, ...(await oneFile(request, query.file)) };
    const [review, files] = await Promise.all([reviewPair(ctx, pair, request), pageOfFiles(request)]);
    return {
      ...head,
      description: review.pending ? null : review.verdict.text,
      loading: (review.pending || files.pending || anyPending(review.notes)) && "essential",
      body: <ReviewPage review={review}>{files.body}</ReviewPage>,
    };
  });
}
