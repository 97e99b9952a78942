import { parseSpec } from "../../model/package/names.ts";
import { ReviewAnswer, toReviewAnswer } from "../../services/answers/review.ts";
import { loadReview } from "../../services/review/review.ts";
import { need } from "../http/reply/problem.ts";
import { pairFields } from "../pages/review/fields.ts";
import type { Site } from "../site.ts";
import type { ApiRoute } from "./route.ts";

export function reviewApi(route: ApiRoute, { ctx }: Site): void {
  route({
    group: "Packages",
    path: "/diff/{name}",
    summary: "The review of a version change: what breaks, what is risky, notes and files",
    query: pairFields,
    answer: ReviewAnswer,
    async handle({ rest, query }) {
      const { name, wanted } = parseSpec(rest);
      const review = need(
        await loadReview(ctx, name, query.from?.trim() || null, query.to?.trim() || wanted),
      );
      return { value: toReviewAnswer(review.value) };
    },
  });
}
