// What waits in the sample maintainer's repositories.
import { DAY_MS } from "../../src/model/day.ts";
import type { Upstreams } from "../stand-ins/upstreams.ts";
import { MAINTAINER } from "./maintainer.ts";

/** `today` is a day number. */
export function addSampleActivity({ github }: Upstreams, today: number): void {
  const ago = (days: number): string => new Date((today - days) * DAY_MS).toISOString();
  github.repo(`${MAINTAINER}/tablewren`, {
    threads: [
      { number: 188, title: "Emoji break the right border", opened: ago(94), votes: 3 },
      { number: 201, title: "How do I colour a row?", opened: ago(60), comments: ["OWNER"] },
      { number: 214, title: "Let a cell span columns", opened: ago(41), pull: true, votes: 27 },
      { number: 230, title: "Crash on an empty table", opened: ago(9) },
    ],
  });
  github.repo(`${MAINTAINER}/mosskit`, {
    commits: [
      { message: "Fix groupBy on sparse arrays", date: ago(37) },
      { message: "docs: mend a link", date: ago(30) },
      { message: "Add zipWith", date: ago(12) },
    ],
  });
}
