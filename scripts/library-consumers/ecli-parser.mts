import { equal } from "node:assert/strict";
import ecli, { create, type Ecli, findAll } from "@pkgstats/ecli-parser";

const parsed: Ecli | null = create({ lenient: true, country: "NL" })("hr:2020:1");
equal(parsed?.text, "ECLI:NL:HR:2020:1");
equal(findAll("See ECLI:NL:HR:2020:1.")[0]?.end, 21);
equal(ecli.test("ECLI"), false);

// @ts-expect-error: there is no such option.
create({ strict: true });
