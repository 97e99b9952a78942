import { quote } from "../../model/input-error.ts";
import type { SearchAnswer } from "../../services/answers/search.ts";
import type { SearchRequest } from "../../services/discovery/search.ts";
import { wrapped } from "../output/layout.ts";
import { paragraphs } from "../output/screen.ts";
import { table } from "../output/table.ts";
import { type Line, stacked } from "../output/text.ts";
import { cardColumns, countsOffNote, DESCRIPTION, pagingNote } from "./cards.ts";

export function searchView(answer: SearchAnswer, request: SearchRequest, now: number, width: number): Line[] {
  const { total, more, results, partial } = answer;
  const hint = /^@[^ /]+$/.test(request.q) && ` For that account's packages, run: pkgstats ${request.q}`;
  if (total === 0) return wrapped(!partial && [`No package matches ${quote(request.q)}.`, hint], width);
  return stacked(
    table(results, { columns: cardColumns(now), remark: DESCRIPTION }, width),
    paragraphs(pagingNote(total, request, more), countsOffNote(results))(width),
  );
}
