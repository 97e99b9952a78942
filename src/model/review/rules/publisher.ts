// A release by someone who had not published the package before.
import { DAY_MS } from "../../day.ts";
import { hasFirstTimePublisher } from "../../package/publishers.ts";
import { aFinding, code } from "../finding.ts";
import type { Rule } from "../rule.ts";
import type { VersionChange } from "../version-change.ts";

/** Publishing twice in one night does not make an account known. */
const NEW_FOR_DAYS = 30;

export const publisherRule: Rule<VersionChange> = {
  level: "risk",
  check({ from, to, releases }) {
    if (to.trustedPublisher || (to.publisher && to.publisher === from.publisher)) return {};
    const since = Date.parse(to.published ?? "") - NEW_FOR_DAYS * DAY_MS;
    const established = releases.filter(
      ({ publisher, published }) =>
        publisher !== to.publisher ||
        !published ||
        published <= (from.published ?? "") ||
        Date.parse(published) < since,
    );
    const isNew = hasFirstTimePublisher(to, established);
    if (isNew === null)
      return { unchecked: ["The publisher was not checked. The registry does not name one."] };
    if (!isNew || !to.publisher) return {};
    const earlier = from.publisher ? ` ${from.version} came from ${code(from.publisher)}.` : "";
    const text = `It was published by ${code(to.publisher)}, who is new to this package.${earlier}`;
    return { findings: [aFinding("publisher-changed", "risk", text, { symbol: to.publisher })] };
  },
};
