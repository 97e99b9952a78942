import { expect, it } from "vitest";
import { changesMarkdown } from "./lock-changes.ts";

const aChange = (name, incomplete) => ({
  name,
  from: "1.0.0",
  to: "1.0.1",
  direct: true,
  dev: false,
  path: [],
  findings: [],
  unchecked: [],
  incomplete,
});

it("keeps a package whose review did not finish out of those with nothing found", () => {
  const comment = changesMarkdown([aChange("unread", ["risk"]), aChange("quiet", [])], "main", []);
  expect(comment).toContain("1 not fully reviewed</summary>\n\n- `unread` 1.0.0 → 1.0.1\n\n</details>");
  expect(comment).toContain("1 with nothing found</summary>\n\n- `quiet` 1.0.0 → 1.0.1\n\n</details>");
});
