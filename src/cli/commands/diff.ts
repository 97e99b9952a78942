// pkgstats diff <name> <from> [to] [--patch] [--fail-on <level>]
import { type PackageName, parsePackageName, parseSpec } from "../../model/package/names.ts";
import type { GateLevel } from "../../model/review/finding.ts";
import { toReviewAnswer } from "../../services/answers/review.ts";
import { resultOf } from "../../services/review/evidence.ts";
import { loadPatch } from "../../services/review/files.ts";
import { loadPair } from "../../services/review/pair.ts";
import { loadReview } from "../../services/review/review.ts";
import { printPatch } from "../output/patch.ts";
import { present, printWarning } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { Failure } from "../program/exit.ts";
import { checked, UsageError } from "../program/usage.ts";
import { need, warnIfStale, work } from "../program/work.ts";
import { enforceReviews } from "../review-gate.ts";
import { reviewView } from "../views/review.ts";

interface Options {
  patch?: boolean;
  failOn?: GateLevel;
}

type Asked = [name: PackageName, from: string | null, to: string | null];

function parse([typed = "", from, to]: readonly string[]): Asked {
  const name = parsePackageName(typed.replace(/^pkg:/i, ""));
  const wanted = (text: string | undefined): string | null =>
    text ? parseSpec(`${name}@${text}`).wanted : null;
  return [name, wanted(from), wanted(to)];
}

async function showPatch(call: Call<Options>, asked: Asked): Promise<void> {
  const lookup = await work(call, `Comparing the files of ${asked[0]}`, async (ctx) =>
    resultOf(await loadPatch(ctx, need(await loadPair(ctx, ...asked)).value)),
  );
  const { files, unchecked } = need(lookup).value;
  const altered = printPatch(files);
  if (altered) printWarning(altered);
  if (unchecked.length > 0) throw new Failure(unchecked.join("\n"));
}

export async function run(call: Call<Options>): Promise<void> {
  const { options } = call;
  const asked = checked(() => parse(call.args));
  if (options.patch && options.json) throw new UsageError("Give --patch or --json, not both.");
  if (options.patch) await showPatch(call, asked);
  if (options.patch && !options.failOn) return;
  const lookup = await work(call, `Reviewing ${asked[0]}`, (ctx) => loadReview(ctx, ...asked));
  const review = need(lookup).value;
  if (!options.patch) present(options, toReviewAnswer(review), (width) => reviewView(review, width));
  warnIfStale(lookup);
  enforceReviews(options.failOn, [review]);
}
