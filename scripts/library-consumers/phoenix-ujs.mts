import { equal } from "node:assert/strict";
import type { XhrOptions } from "@pkgstats/phoenix-ujs";
import UJS from "@pkgstats/phoenix-ujs";

// Without a document the library is inert. Its own tests run it in a browser.
UJS.start();
UJS.stop();
equal(UJS.csrf.param, "_csrf_token");
UJS.confirm = async (message: string) => message !== "";

// @ts-expect-error: there is no such type of body.
({ type: "yaml" }) satisfies XhrOptions;
