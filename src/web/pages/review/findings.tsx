// A review's findings: each a sentence, with its evidence a click away.
import type { VNode } from "preact";
import type { Finding } from "../../../model/review/finding.ts";
import { plural } from "../../../model/text/format.ts";
import { links } from "../../../model/text/links.ts";
import type { Review } from "../../../services/review/review.ts";
import { ExternalLink } from "../../components/text.tsx";

const SHOWN = 12;
const MOST_LISTED = 500;

export const Sentence = ({ text }: { text: string }): VNode => (
  <>{text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? <code>{part}</code> : part))}</>
);

function Source({ finding, review }: { finding: Finding; review: Review }): VNode | null {
  const { kind, file, line, url, symbol } = finding;
  if (url) return <ExternalLink href={url}>Read it</ExternalLink>;
  if (kind === "dependency-added" && symbol) return <a href={links.package(symbol)}>Look it up</a>;
  if (!file || file === "package.json") return null;
  const version = kind.endsWith("-removed") ? review.from : review.to;
  return (
    <a
      href={links.package(review.name, version, { tab: "files", file }) + (line ? `#L${line}` : "")}
      rel="nofollow"
    >
      {line ? `${file}:${line}` : file}
    </a>
  );
}

function Item({ finding, review }: { finding: Finding; review: Review }): VNode {
  const { text, before, after, witness, entry } = finding;
  // The sentence of any other finding holds its old and new value.
  const showsSignature = entry !== undefined && before !== undefined;
  return (
    <li>
      <Sentence text={text} />{" "}
      <small>
        <Source finding={finding} review={review} />
      </small>
      {showsSignature && (
        <pre class="diff">
          <del>{before}</del>
          {after && <ins>{after}</ins>}
        </pre>
      )}
      {witness && (
        <details>
          <summary class="muted">Code that no longer compiles</summary>
          <pre class="diff">
            <span>{witness.code}</span>
          </pre>
          <p class="notice bad">{witness.error}</p>
        </details>
      )}
    </li>
  );
}

export function Findings({ findings, review }: { findings: readonly Finding[]; review: Review }): VNode {
  const list = (some: readonly Finding[]): VNode => (
    <ul class="lines">
      {some.map((finding) => (
        <Item finding={finding} review={review} />
      ))}
    </ul>
  );
  if (findings.length <= SHOWN + 3) return list(findings);
  return (
    <>
      {list(findings.slice(0, SHOWN))}
      <details>
        <summary>{plural(findings.length - SHOWN, "more finding")}</summary>
        {list(findings.slice(SHOWN, MOST_LISTED))}
        {findings.length > MOST_LISTED && (
          <p class="muted">
            The first {MOST_LISTED} are listed.{" "}
            <a href={links.api("diff", review.name, { from: review.from, to: review.to })}>The API</a> has
            them all.
          </p>
        )}
      </details>
    </>
  );
}
