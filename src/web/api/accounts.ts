import { parseAccountName } from "../../model/package/names.ts";
import { AccountAnswer, answerAccount } from "../../services/answers/account.ts";
import { need } from "../http/reply/problem.ts";
import { accountFields, size } from "../http/request/fields.ts";
import type { Site } from "../site.ts";
import type { ApiRoute } from "./route.ts";

const group = "Maintainers";
const ACCOUNT_WAIT_MS = 2000;

export function accountsApi(route: ApiRoute, { ctx, views }: Site): void {
  route({
    group,
    path: "/accounts/{account}",
    summary: "A user's or organisation's packages, each with its reasons for attention",
    query: { ...accountFields, size: size(50, 1000) },
    answer: AccountAnswer,
    async handle({ rest, query }) {
      const { value } = need(await answerAccount(ctx, parseAccountName(rest), query, ACCOUNT_WAIT_MS));
      views.note(`@${value.name}`);
      return { value, cachePolicy: value.pending > 0 ? "volatile" : undefined };
    },
  });
}
