import { expect, it, onTestFinished } from "vitest";
import { documentRow, jsonKind } from "../../src/store/documents/documents.ts";
import { openStore } from "../../src/store/store.ts";
import { aDatabase } from "../support/database.ts";

const NOTE = jsonKind("note");

async function aStoreHolding(count) {
  const { db, documents } = await openStore(await aDatabase());
  onTestFinished(() => db.close());
  const addresses = Array.from({ length: count }, (_, index) => ({
    kind: NOTE,
    subject: `fern-${index % 7}`,
    key: `{"${index}",\\}`,
  }));
  await documents.put(addresses.map((address, index) => documentRow(address, index, 0)));
  return { documents, addresses };
}

it("gives each of many readers at once its own document, or none", async () => {
  const { documents, addresses } = await aStoreHolding(250);
  const asked = addresses.flatMap((address) => [address, { ...address, subject: "moss" }, address]);
  const answers = await Promise.all(asked.map((address) => documents.get(address)));
  expect(answers.map((stored) => stored?.value)).toEqual(
    addresses.flatMap((_, index) => [index, undefined, index]),
  );
});

it("lets no reader's odd key fail another's read", async () => {
  const { documents, addresses } = await aStoreHolding(1);
  const answers = await Promise.all([{ ...addresses[0], key: "a\0b" }, addresses[0]].map(documents.get));
  expect(answers.map((stored) => stored?.value)).toEqual([undefined, 0]);
});
