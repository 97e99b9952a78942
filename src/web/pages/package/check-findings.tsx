// A version's capabilities and packaging findings, each linked to its file.
import type { VNode } from "preact";
import {
  CAPABILITY_KINDS,
  CAPABILITY_WORDS,
  type Capability,
  type CapabilityScan,
  capabilitySummary,
  kindsIn,
} from "../../../model/checks/capabilities.ts";
import {
  type PackagingFinding,
  type PackagingReport,
  packagingSummary,
} from "../../../model/checks/packaging.ts";
import { plural } from "../../../model/text/format.ts";
import { Answer, Notice, Tag, type Tone } from "../../components/text.tsx";
import type { Here } from "./tab.ts";

const PLACES_SHOWN = 3;
const TONES: Record<PackagingFinding["level"], Tone> = { error: "bad", warning: "warn", suggestion: "plain" };

const Gaps = ({ unchecked, incomplete }: { unchecked: readonly string[]; incomplete: boolean }): VNode => (
  <>
    {unchecked.map((text) =>
      incomplete ? <Notice tone="warn">{text}</Notice> : <p class="muted">{text}</p>,
    )}
  </>
);

const Place = ({
  place: { file, line, evidence, auxiliary },
  here,
}: {
  place: Capability;
  here: Here;
}): VNode => (
  <p>
    {evidence.includes(" ") ? evidence : <code>{evidence}</code>} in{" "}
    <a href={here({ tab: "files", file }) + (line ? `#L${line}` : "")} rel="nofollow">
      {line ? `${file}:${line}` : file}
    </a>{" "}
    {auxiliary && <Tag>test or tooling</Tag>}
  </p>
);

export function Capabilities({ scan, here }: { scan: CapabilityScan; here: Here }): VNode {
  const groups = CAPABILITY_KINDS.map((kind) => ({
    kind,
    places: scan.capabilities.filter((found) => found.kind === kind),
  })).filter(({ places }) => places.length > 0);
  return (
    <>
      <Answer tone={kindsIn(scan).includes("obfuscated") ? "warn" : "plain"}>
        {capabilitySummary(scan)}
      </Answer>
      <Gaps {...scan} />
      {groups.length > 0 && (
        <ul class="lines checks">
          {groups.map(({ kind, places }) => {
            const rest = places.slice(PLACES_SHOWN);
            const omitted = scan.omitted[kind] ?? 0;
            return (
              <li>
                <strong>It {CAPABILITY_WORDS[kind]}</strong>
                <div>
                  {places.slice(0, PLACES_SHOWN).map((place) => (
                    <Place place={place} here={here} />
                  ))}
                  {rest.length > 0 && (
                    <details>
                      <summary>{plural(rest.length + omitted, "more place")}</summary>
                      {rest.map((place) => (
                        <Place place={place} here={here} />
                      ))}
                      {omitted > 0 && (
                        <p class="muted">The last {plural(omitted, "place")} are not listed.</p>
                      )}
                    </details>
                  )}
                </div>
              </li>
            );
          })}
        </ul>
      )}
      <p class="muted">
        These are facts, not accusations. They come from the syntax trees of {plural(scan.filesRead, "file")}{" "}
        of its own, without its dependencies, and code that sets out to hide can escape such a scan.
      </p>
    </>
  );
}

const Findings = ({ findings, here }: { findings: readonly PackagingFinding[]; here: Here }): VNode => (
  <ul class="lines checks">
    {findings.map(({ tool, code, level, text, affects, fix, file }) => (
      <li>
        <span>
          <Tag tone={TONES[level]}>{level}</Tag>
        </span>
        <div>
          <p>{text}</p>
          <p>
            <span class="muted">Affects:</span> {affects}.
          </p>
          <p>
            <span class="muted">Fix:</span> {fix}
          </p>
          <small>
            {tool}, {code}
            {file && (
              <>
                , in{" "}
                <a href={here({ tab: "files", file })} rel="nofollow">
                  {file}
                </a>
              </>
            )}
          </small>
        </div>
      </li>
    ))}
  </ul>
);

export function Packaging({ report, here }: { report: PackagingReport; here: Here }): VNode {
  const problems = report.findings.filter(({ level }) => level !== "suggestion");
  const suggestions = report.findings.filter(({ level }) => level === "suggestion");
  return (
    <>
      <Answer
        tone={
          problems.some(({ level }) => level === "error") ? "bad" : problems.length > 0 ? "warn" : "plain"
        }
      >
        {packagingSummary(report)}
      </Answer>
      <Gaps {...report} />
      {problems.length > 0 && <Findings findings={problems} here={here} />}
      {suggestions.length > 0 && (
        <details>
          <summary>{plural(suggestions.length, "suggestion")}</summary>
          <Findings findings={suggestions} here={here} />
        </details>
      )}
    </>
  );
}
