// The review page: the verdict, then what breaks, what is risky, the notes and the files.
import type { ComponentChildren, VNode } from "preact";
import { foundValue, type Lookup } from "../../../model/lookup.ts";
import { totalLines } from "../../../model/review/file-change.ts";
import { atLevel } from "../../../model/review/finding.ts";
import type { ReleaseNote, ReleaseNotes } from "../../../model/review/release-notes.ts";
import { formatCount, plural } from "../../../model/text/format.ts";
import { links } from "../../../model/text/links.ts";
import type { Review } from "../../../services/review/review.ts";
import { Copyable } from "../../components/controls.tsx";
import { Absent, Answer, ExternalLink, Live, Loading, Markup } from "../../components/text.tsx";
import { LineCounts } from "./files.tsx";
import { Findings, Sentence } from "./findings.tsx";
import { PairForm, type PairProps } from "./pair-form.tsx";

const OPEN_NOTES = 3;
const LONGEST_OPEN_NOTE = 6000;

export const ReviewHeading = ({ name, from, to, message }: PairProps): VNode => (
  <div class="lead-row">
    <h1 class="name">
      <a href={links.package(name, null, { tab: "versions" })}>{name}</a>{" "}
      {!message && <span class="pair">{`${from} → ${to}`}</span>}
    </h1>
    <PairForm name={name} from={from} to={to} message={message} />
  </div>
);

const Section = ({
  id,
  title,
  count,
  children,
}: {
  id: string;
  title: string;
  count?: number;
  children: ComponentChildren;
}): VNode => (
  <section id={id}>
    <h2>
      {title} {count !== undefined && <small>{formatCount(count)}</small>}
    </h2>
    {children}
  </section>
);

const Note = ({
  note: { version, source, path, url, html },
  open,
}: {
  note: ReleaseNote;
  open: boolean;
}): VNode => (
  <details class="changed" open={open}>
    <summary>
      <strong>{source === "guide" ? "Migration guide" : version}</strong>{" "}
      <small>{path ?? "GitHub release"}</small>
    </summary>
    <Markup class="readme" html={html} />
    {url && (
      <p>
        <ExternalLink href={url}>This release on GitHub</ExternalLink>
      </p>
    )}
  </details>
);

function Notes({ notes }: { notes: Lookup<ReleaseNotes> }): VNode {
  if (notes.status !== "found") return <Absent lookup={notes} />;
  const { notes: all, unchecked } = notes.value;
  if (all.length === 0) return <p class="empty">{unchecked[0] ?? "No version lies between these."}</p>;
  return (
    <>
      {all.map((note, index) => (
        <Note note={note} open={index < OPEN_NOTES && note.html.length < LONGEST_OPEN_NOTE} />
      ))}
      {unchecked.map((gap) => (
        <p class="muted">{gap}</p>
      ))}
    </>
  );
}

function Judged({ review }: { review: Review }): VNode {
  const { verdict, findings, unchecked, pending, name, to } = review;
  const [breaking, risks, others] = [
    atLevel(findings, "breaking"),
    atLevel(findings, "risk"),
    atLevel(findings, "note"),
  ];
  // The notes and the parts still loading say so in their own places.
  const told = foundValue(review.notes)?.unchecked ?? [];
  const gaps = unchecked.filter((gap) => !gap.endsWith("Still loading.") && !told.includes(gap));
  return (
    <>
      {pending ? (
        <Loading>Reading both versions. What has been found so far is below.</Loading>
      ) : (
        <Answer tone={verdict.tone}>{verdict.text}</Answer>
      )}
      <div class="halves">
        {breaking.length > 0 && (
          <Section id="breaks" title="What breaks" count={breaking.length}>
            <Findings findings={breaking} review={review} />
            <p class="muted">To see which of your own lines this touches, run this in your project:</p>
            <Copyable text={`pkgstats upgrade ${name}@${to}`} label="the command" />
          </Section>
        )}
        {risks.length > 0 && (
          <Section id="risks" title="What is risky" count={risks.length}>
            <Findings findings={risks} review={review} />
          </Section>
        )}
      </div>
      {others.length > 0 && (
        <Section id="other" title="Other changes">
          <details open={others.length <= 5}>
            <summary>{plural(others.length, "change")} that should break nothing</summary>
            <Findings findings={others} review={review} />
          </details>
        </Section>
      )}
      <Section id="unchecked" title="Not checked">
        <ul class="lines muted">
          {gaps.map((gap) => (
            <li>
              <Sentence text={gap} />
            </li>
          ))}
        </ul>
      </Section>
    </>
  );
}

/** `children` are the files on this page. */
export function ReviewPage({ review, children }: { review: Review; children: ComponentChildren }): VNode {
  const { files, notes } = review;
  return (
    <div class="review">
      <ReviewHeading {...review} />
      <Live id="judged">
        <Judged review={review} />
      </Live>
      {notes && (
        <Section id="notes" title="Release notes">
          <Notes notes={notes} />
        </Section>
      )}
      <Section id="files" title="Files">
        {files.status === "found" ? (
          <p class="muted">
            {plural(files.value.files.length, "file")} changed,{" "}
            <LineCounts
              added={totalLines(files.value.files, "added")}
              removed={totalLines(files.value.files, "removed")}
            />
          </p>
        ) : (
          <Absent lookup={files} />
        )}
        {children}
      </Section>
    </div>
  );
}
