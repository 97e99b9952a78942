// pkgstats readme <spec>
import { toDocumentAnswer } from "../../services/answers/document.ts";
import { loadContents } from "../../services/package/contents.ts";
import { loadReadmeSource } from "../../services/package/readme-source.ts";
import { loadVersion } from "../../services/package/record.ts";
import { present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { Failure } from "../program/exit.ts";
import { searchAdvice, specOf } from "../program/spec.ts";
import { need, warnIfStale, work } from "../program/work.ts";
import { readmeView } from "../views/readme.ts";

export async function run(call: Call): Promise<void> {
  const spec = specOf(call);
  const { version, answer, text } = await work(call, `Reading ${spec.name}`, async (ctx) => {
    const version = need(await loadVersion(ctx, spec), searchAdvice(spec));
    if (call.options.json)
      return {
        version,
        answer: toDocumentAnswer(need(await loadContents(ctx, version.value)).value.readme),
        text: "",
      };
    const source = need(await loadReadmeSource(ctx, version.value)).value;
    if (source.status === "refused") throw new Failure(source.reason);
    if (!source.result?.trim())
      throw new Failure(`${spec.name} ${version.value.manifest.version} has no README.`);
    return { version, answer: null, text: source.result };
  });
  present(call.options, answer, () => readmeView(text));
  warnIfStale(version);
}
