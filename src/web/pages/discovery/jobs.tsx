// The four jobs that the home page invites, each with something to try.
import type { ComponentChildren, VNode } from "preact";
import { scopeOf } from "../../../model/package/names.ts";
import { links } from "../../../model/text/links.ts";

interface JobProps {
  title: string;
  href: string;
  /** The text and address of each. */
  examples: Record<string, string>;
  children: ComponentChildren;
}

const Job = ({ title, href, examples, children }: JobProps): VNode => (
  <li>
    <h2>
      <a href={href}>{title}</a>
    </h2>
    <p class="muted">{children}</p>
    <p class="row">
      {Object.entries(examples).map(([text, address]) => (
        <a href={address}>
          <code>{text}</code>
        </a>
      ))}
    </p>
  </li>
);

/** `names` are packages known here, so that the examples lead somewhere on any registry. */
export function Jobs({ names, watched }: { names: readonly string[]; watched: string | undefined }): VNode {
  const name = names.includes("fastify") ? "fastify" : (names[0] ?? "fastify");
  const account =
    watched ?? names.map(scopeOf).find((scope) => scope !== null && scope !== "types") ?? "fastify";
  return (
    <ul class="jobs">
      <Job
        title="Find a package"
        href="#q"
        examples={{
          "date formatting": links.search("date formatting"),
          [`pkg:${name}`]: links.package(name),
        }}
      >
        Search by name or by purpose. See what its code does, what it weighs and who uses it.
      </Job>
      <Job
        title="Review an upgrade"
        href="/diff"
        examples={{ [`${name}, previous → latest`]: links.diff(name) }}
      >
        See what breaks and what is risky between two versions, with the notes and the diff.
      </Job>
      <Job title="Check a project" href="/project" examples={{ "upload a lock file": "/project" }}>
        Find what is vulnerable, malicious or deprecated in all that it installs, with the fix.
      </Job>
      <Job
        title="Look after your own"
        href="/watchlist"
        examples={{ [`@${account}`]: links.account(account) }}
      >
        Search for your npm account to learn which package needs you today, and why.
      </Job>
    </ul>
  );
}
