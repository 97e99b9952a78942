// A project's problems: what is wrong, how it gets in, and what clears it.
import type { VNode } from "preact";
import { splitSpec } from "../../../model/package/names.ts";
import {
  fixText,
  groupProblems,
  isMinor,
  type Problem,
  problemLabel,
} from "../../../model/project/problem.ts";
import { links } from "../../../model/text/links.ts";
import { Copyable } from "../../components/controls.tsx";
import { ExternalLink, Tag, type Tone } from "../../components/text.tsx";

const toneOf = (problem: Pick<Problem, "kind" | "severity">): Tone =>
  problem.severity === "high" || problem.severity === "critical"
    ? "bad"
    : isMinor(problem)
      ? "plain"
      : "warn";

export const ProblemTag = ({ problem }: { problem: Pick<Problem, "kind" | "severity"> }): VNode => (
  <Tag tone={toneOf(problem)}>{problemLabel(problem)}</Tag>
);

/** The packages above the last of a path. */
export function Through({ path }: { path: readonly string[] }): VNode {
  if (path.length < 2) return <>direct</>;
  return (
    <>
      through{" "}
      {path.slice(0, -1).map((id, index) => {
        const [name, version] = splitSpec(id);
        return [
          index > 0 && " › ",
          /^\d/.test(version ?? "") ? <a href={links.package(name, version)}>{id}</a> : id,
        ];
      })}
    </>
  );
}

function Group({ group }: { group: readonly [Problem, ...Problem[]] }): VNode {
  const [first] = group;
  const { name, version, dev, path, fix } = first;
  const fixed = fixText(first);
  return (
    <li>
      <div>
        <p>
          <a href={links.package(name, version)}>
            <strong>{name}</strong> {version}
          </a>{" "}
          <span class="muted">
            · {dev ? "dev" : "production"} · <Through path={path} />
          </span>
        </p>
        {group.map((problem) => (
          <p>
            <ProblemTag problem={problem} />{" "}
            {problem.url ? <ExternalLink href={problem.url}>{problem.text}</ExternalLink> : problem.text}
          </p>
        ))}
      </div>
      {fixed && (
        <div>
          <p>{fixed}</p>
          {fix?.command && <Copyable text={fix.command} label={`the fix for ${name}`} />}
        </div>
      )}
    </li>
  );
}

export const ProblemList = ({ problems }: { problems: readonly Problem[] }): VNode => (
  <ul class="lines problems">
    {groupProblems(problems).map((group) => (
      <Group group={group} />
    ))}
  </ul>
);
