import { expect, it } from "vitest";
import { describeNeeding } from "./machine.ts";
import { postgresPath } from "./postgres.ts";
import { startViewer } from "./viewer.ts";

describeNeeding("PostgreSQL", postgresPath, "the viewer's suites on PostgreSQL", () => {
  it("give each viewer a database in the run's cluster", async () => {
    expect((await startViewer()).ctx.store.db.dialect).toBe("postgres");
  });
});
