// The application: it runs in a worker, and knows the host's modules by their types alone.
import { connect, EventEmitter, requireNativeModule, requireNativeViewManager } from "../src/index.ts";
import type { BarProps, Poll, Tally } from "./poll-package.ts";

await connect(self, { timeout: 5000 });

const poll = requireNativeModule<typeof Poll>("Poll");
const createBar = requireNativeViewManager<BarProps>("Bar");
const bars = new Map(
  poll.choices.map((choice) => [
    choice,
    createBar({ label: `${choice}: 0`, share: 0, onPress: () => poll.vote(choice) }),
  ]),
);

new EventEmitter(poll).addListener("tallied", (tally: Tally) => {
  const total = Object.values(tally).reduce((sum, votes) => sum + votes, 0);
  for (const [choice, bar] of bars) {
    const votes = tally[choice] ?? 0;
    bar.update({ label: `${choice}: ${votes}`, share: votes / total });
  }
});
