// Exports, members and entry points that are gone, changed or new.
import type { ApiChange } from "../api-changes.ts";
import { aFinding, type Finding } from "../finding.ts";
import { notChecked, type Rule } from "../rule.ts";
import type { InterfaceChange } from "../version-change.ts";

const toFinding = ({
  kind,
  level,
  text,
  symbol,
  file,
  line,
  entry,
  before,
  after,
  witness,
}: ApiChange): Finding =>
  aFinding(kind, level, text, {
    symbol: symbol ?? (kind === "entry-removed" ? entry : null),
    file,
    entry,
    ...(line !== null && { line }),
    ...(before !== null && { before }),
    ...(after !== null && { after }),
    ...(witness && { witness }),
  });

export const apiRule: Rule<InterfaceChange> = {
  level: "breaking",
  check: ({ api }) =>
    api.status === "found"
      ? {
          findings: api.value.changes.map(toFinding),
          unchecked: api.value.unchecked,
          failed: api.value.incomplete,
        }
      : notChecked("The API was", api),
};
