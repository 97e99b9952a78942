// Bundle size, for the whole entry or the exports ticked, and install size.
import type { VNode } from "preact";
import {
  type BundleOptions,
  type BundleSize,
  browserObstacle,
  parseBundleOptions,
} from "../../../../model/checks/bundle.ts";
import { formatInstallSize, versionsToMeasure } from "../../../../model/checks/sizes.ts";
import { causeOf, foundValue, type Lookup } from "../../../../model/lookup.ts";
import { formatBytes, formatCount, plural } from "../../../../model/text/format.ts";
import { listInWords } from "../../../../model/text/text.ts";
import { loadBundle } from "../../../../services/package/bundle.ts";
import { loadReleases } from "../../../../services/package/record.ts";
import { loadSizes, measuredVersions, type Sizes } from "../../../../services/package/sizes.ts";
import { Hidden, Select } from "../../../components/controls.tsx";
import { Figure } from "../../../components/figures.tsx";
import { Absent, Answer, Live, Loading, Notice, Unknown } from "../../../components/text.tsx";
import { bundleFields } from "../../../http/request/bundle-fields.ts";
import { BundleParts } from "../bundle-parts.tsx";
import { MeasuredVersions } from "../measured-versions.tsx";
import { defineTab, type Here, loaded } from "../tab.ts";

interface Props extends Sizes {
  name: string;
  options: BundleOptions;
  /** The entry with every export. */
  whole: BundleSize | null;
  here: Here;
}

function Lead({ name, options: { entry, exports }, bundle, whole }: Props): VNode {
  if (bundle.status === "pending") return <Loading>Bundling it…</Loading>;
  if (bundle.status !== "found") return <Absent lookup={bundle} />;
  const { gzipped, failure } = bundle.value;
  if (gzipped === null)
    return (
      <Answer tone="warn">
        <strong>No browser bundle.</strong> {failure}
      </Answer>
    );
  const obstacle = browserObstacle(bundle.value);
  const all = exports.length > 0 && whole?.gzipped;
  return (
    <>
      <Answer>
        Importing {exports.length > 0 ? `${listInWords(exports, 4)} from` : "all of"} {name + entry.slice(1)}{" "}
        adds <strong>{formatBytes(gzipped)}</strong> to a bundle, minified and gzipped
        {all ? `, against ${formatBytes(all)} for all of it.` : "."}
      </Answer>
      {obstacle && (
        <Notice tone="warn">
          <strong>Made for Node.</strong> {obstacle}
        </Notice>
      )}
    </>
  );
}

function figure<T>(lookup: Lookup<T>, text: (value: T) => string | null): VNode | string {
  if (lookup.status === "found") return text(lookup.value) ?? <Unknown>none</Unknown>;
  return <Unknown>{lookup.status === "pending" ? "measuring…" : "unknown"}</Unknown>;
}

function Figures({ bundle, install, here }: Props): VNode {
  const { externals = [], nodeBuiltins = [] } = foundValue(bundle) ?? {};
  const outside = externals.filter((name) => !nodeBuiltins.includes(name.replace(/^node:/, "")));
  return (
    <>
      <dl class="figures">
        <Figure label="Minified">
          {figure(bundle, ({ minified }) => (minified === null ? null : formatBytes(minified)))}
        </Figure>
        <Figure label="Gzipped">
          {figure(bundle, ({ gzipped }) => (gzipped === null ? null : formatBytes(gzipped)))}
        </Figure>
        <Figure label="Install size">{figure(install, formatInstallSize)}</Figure>
        <Figure label="Packages">{figure(install, ({ packages }) => formatCount(packages))}</Figure>
      </dl>
      <p class="muted">
        Bundled by esbuild for browsers{outside.length > 0 && `, leaving out ${listInWords(outside, 6)}`}.
        Install size is of{" "}
        <a href={here({ tab: "dependencies", tree: "on" })} rel="nofollow">
          the whole tree
        </a>
        , on Linux x64. {install.status !== "found" && install.status !== "pending" && causeOf(install)}
      </p>
    </>
  );
}

function Picker({ name, options: { entry, exports: picked }, whole, here }: Props): VNode | null {
  if (!whole) return null;
  const entries = [...new Set([...whole.entries, entry])];
  const canPick = whole.exports.length > 1;
  if (entries.length < 2 && !canPick && whole.failure) return null;
  return (
    <section class="side panel">
      <h2>What do you import?</h2>
      {entries.length > 1 && (
        <form action={here()} class="row fields">
          <Hidden values={{ tab: "size" }} />
          <Select
            label="Entry point"
            name="entry"
            value={entry}
            options={Object.fromEntries(entries.map((each) => [each, name + each.slice(1)]))}
          />
          <button type="submit">Switch</button>
        </form>
      )}
      {canPick ? (
        <form action={here()}>
          <Hidden values={{ tab: "size", entry: entry === "." ? undefined : entry }} />
          <fieldset class="ticks">
            <legend class="muted">{plural(whole.exports.length, "export")}</legend>
            {whole.exports.map((each) => (
              <label>
                <input type="checkbox" name="exports" value={each} checked={picked.includes(each)} /> {each}
              </label>
            ))}
          </fieldset>
          <p class="row">
            <button type="submit" class="primary">
              Measure these
            </button>
            {picked.length > 0 && (
              <a href={here({ tab: "size", entry: entry === "." ? undefined : entry })} rel="nofollow">
                Everything
              </a>
            )}
          </p>
        </form>
      ) : (
        !whole.failure && (
          <p class="muted">
            {whole.exports.length === 1
              ? "It has one export, so there is nothing to pick."
              : "It is CommonJS or names no exports, so a bundler takes all of it."}
          </p>
        )
      )}
    </section>
  );
}

export const sizeTab = defineTab({
  name: "size",
  fields: bundleFields,
  async load({ site: { ctx }, version, query, here, deadline, crawler }) {
    const { name } = version.record;
    const current = version.manifest.version;
    const options = parseBundleOptions(query);
    const [sizes, unpicked, releases] = await Promise.all([
      loadSizes(ctx, version, { deadline, bundle: options, storedOnly: crawler }),
      options.exports.length > 0 && !crawler
        ? deadline.lookup(loadBundle(ctx, version, { ...options, exports: [] }))
        : null,
      deadline.lookup(loadReleases(ctx, version.record)),
    ]);
    const measured = await measuredVersions(ctx, name);
    const suggested = versionsToMeasure(foundValue(releases) ?? [], current).filter(
      (each) => !measured.some(({ version }) => version === each),
    );
    const props = { ...sizes, name, options, here, whole: foundValue(unpicked ?? sizes.bundle) };
    const packages = foundValue(sizes.bundle)?.packages ?? [];
    return loaded(
      <div class="columns">
        <Live id="size">
          <Lead {...props} />
          <Figures {...props} />
        </Live>
        <Picker {...props} />
        <Live id="parts">
          {packages.length > 0 && <BundleParts packages={packages} />}
          <MeasuredVersions {...{ name, current, measured, suggested }} />
        </Live>
      </div>,
      sizes.bundle,
      sizes.install,
      unpicked,
    );
  },
});
