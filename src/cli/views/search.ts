import { quote } from "../../model/input-error.ts";
import { formatCount, plural } from "../../model/text/format.ts";
import type { SearchAnswer } from "../../services/answers/search.ts";
import type { SearchRequest } from "../../services/discovery/search.ts";
import { wrapped } from "../output/layout.ts";
import { paragraphs } from "../output/screen.ts";
import { table } from "../output/table.ts";
import { dim, type Line, stacked, warn } from "../output/text.ts";
import { asOfNote, cardColumns, countsOffNote, DESCRIPTION, pagingNote } from "./cards.ts";

export function searchView(answer: SearchAnswer, request: SearchRequest, now: number, width: number): Line[] {
  const { total, more, results, partial, unsorted, hidden, lookalikeOf } = answer;
  const hint = /^@[^ /]+$/.test(request.q) && ` For that account's packages, run: pkgstats ${request.q}`;
  const hid =
    hidden > 0 &&
    `The filters hid ${plural(hidden, "matching package")}, for which that fact is different or not known here.`;
  if (total === 0)
    return wrapped(hid || (!partial && [`No package matches ${quote(request.q)}.`, hint]), width);
  const apart =
    unsorted > 0 &&
    dim(`The last ${formatCount(unsorted)} lack that figure, and are in order of best match.`);
  return stacked(
    wrapped(
      lookalikeOf && warn(`Did you mean ${lookalikeOf}? ${quote(request.q)} is the name of a lookalike.`),
      width,
    ),
    table(results, { columns: cardColumns(now), remark: DESCRIPTION }, width),
    paragraphs(
      pagingNote(total, request, more),
      apart,
      hid && dim(hid),
      countsOffNote(results),
      asOfNote(results),
    )(width),
  );
}
