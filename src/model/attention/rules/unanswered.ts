// Outsiders' issues and pull requests that have waited a week without a word from a maintainer.
import { type Day, daysBetween } from "../../day.ts";
import type { Thread } from "../../package/activity.ts";
import { githubSlug } from "../../package/repository.ts";
import { formatCount, formatDate, plural } from "../../text/format.ts";
import { defineRule, type Item, NOTHING, sumUpTo } from "../rule.ts";

const WAIT_DAYS = 7;
const WEIGHT = { each: 1, most: 6 };

export const hasWaited = ({ opened }: Thread, today: Day): boolean =>
  daysBetween(opened.slice(0, 10) as Day, today) >= WAIT_DAYS;

const titled = ({ number, title }: Thread): string => `#${number} “${title}”`;
const votesOf = ({ votes }: Thread): string => plural(votes, "vote");

export const unanswered = defineRule<"unanswered", Item & { thread: Thread }>({
  kind: "unanswered",
  label: "Unanswered",
  perRepository: true,
  read({ registry: { repository }, repository: facts, tracker, siblings, today }) {
    if (!repository || facts?.openIssues === 0) return NOTHING;
    if (!facts || !tracker) return undefined;
    const waiting = tracker.threads.filter((thread) => hasWaited(thread, today));
    const slug = githubSlug(repository);
    const value = (siblings.isFirst ? waiting : [])
      .filter(({ answered }) => answered === false)
      .sort((a, b) => a.opened.localeCompare(b.opened))
      .map((thread) => ({
        thread,
        id: `${slug}#${thread.number}`,
        text: `${thread.isPullRequest ? "Pull request" : "Issue"} ${titled(thread)} has waited since ${formatDate(thread.opened)}`,
        weight: WEIGHT.each,
        action: { label: `Answer #${thread.number}`, url: `${repository.root}/issues/${thread.number}` },
        task: { id: `answer ${slug}`, title: `Answer those waiting in ${slug}` },
      }));
    const isWhole = tracker.complete && waiting.every(({ answered }) => answered !== null);
    return { value, coverage: isWhole ? "complete" : "partial" };
  },
  weigh: sumUpTo(WEIGHT.most),
  describe(items) {
    const threads = items.map(({ thread }) => thread);
    const [oldest] = threads as [Thread];
    const wanted = threads.reduce((most, thread) => (thread.votes > most.votes ? thread : most));
    const most =
      wanted.votes === 0
        ? ""
        : wanted === oldest
          ? `, and is the most wanted (${votesOf(wanted)})`
          : `; the most wanted is ${titled(wanted)} (${votesOf(wanted)})`;
    return `${formatCount(items.length)} issues and pull requests await a maintainer. The oldest, ${titled(oldest)}, has waited since ${formatDate(oldest.opened)}${most}`;
  },
});
