// Links and fields that choose what a page shows. All work without script.
import type { ComponentChildren, VNode } from "preact";
import type { Paging } from "../../model/paging.ts";
import { formatCount } from "../../model/text/format.ts";
import { withParams } from "../../model/text/links.ts";

export function Pager({
  page,
  size,
  total,
  href,
}: Paging & { total: number; href(page: number): string }): VNode | null {
  const last = Math.max(Math.ceil(total / size), 1);
  if (last === 1 && page === 1) return null;
  return (
    <nav class="pager" aria-label="Pages">
      {page > 1 && (
        <a class="button" rel="prev" href={href(Math.min(page - 1, last))}>
          Previous
        </a>
      )}
      <span>
        {page > last
          ? `There is no page ${formatCount(page)}: the last is ${formatCount(last)}.`
          : `Page ${formatCount(page)} of ${formatCount(last)}`}
      </span>
      {page < last && (
        <a class="button" rel="next" href={href(page + 1)}>
          Next
        </a>
      )}
    </nav>
  );
}

interface SwitchProps<T extends string> {
  label: string;
  choices: readonly T[];
  chosen: T | undefined;
  href(choice: T): string;
  name?: (choice: T) => string;
}

export const Switch = <T extends string>({
  label,
  choices,
  chosen,
  href,
  name = String,
}: SwitchProps<T>): VNode => (
  <nav class="switch" aria-label={label}>
    {choices.map((choice) => (
      <a href={href(choice)} rel="nofollow" aria-current={choice === chosen ? "true" : undefined}>
        {name(choice)}
      </a>
    ))}
  </nav>
);

export const Select = ({
  label,
  name,
  value,
  options,
}: {
  label: string;
  name: string;
  value: string | undefined;
  options: Record<string, string>;
}): VNode => (
  <label>
    {label}
    <select name={name}>
      {Object.entries(options).map(([option, text]) => (
        <option value={option} selected={option === (value ?? "")}>
          {text}
        </option>
      ))}
    </select>
  </label>
);

/** Carries the rest of a page's state through a form. */
export const Hidden = ({ values }: { values: Record<string, string | undefined> }): VNode => (
  <>
    {Object.entries(values).map(
      ([name, value]) => value && <input type="hidden" name={name} value={value} />,
    )}
  </>
);

export const Copyable = ({ text, label }: { text: string; label: string }): VNode => (
  <div class="copyable">
    <code>{text}</code>
    <button type="button" class="needs-script" data-copy aria-label={`Copy ${label}`}>
      Copy
    </button>
  </div>
);

export const Table = ({ label, children }: { label: string; children: ComponentChildren }): VNode => (
  // biome-ignore lint/a11y/noNoninteractiveTabindex: a wide table must scroll by keyboard
  <section class="table" aria-label={label} tabIndex={0}>
    <table>{children}</table>
  </section>
);

/** A heading that starts with a space is over figures. */
export const Columns = ({ names }: { names: readonly string[] }): VNode => (
  <thead>
    <tr>
      {names.map((name) => (
        <th scope="col" class={name.startsWith(" ") ? "figure" : undefined}>
          {name.trim()}
        </th>
      ))}
    </tr>
  </thead>
);

/** Leads to a form, since a page that everyone shares cannot hold a visitor's token. Script submits it unseen. */
export const WatchButton = ({
  subject,
  watched,
  back,
}: {
  subject: string;
  watched: boolean;
  back: string;
}): VNode => (
  <span id="watch" data-live>
    <a
      class="button"
      rel="nofollow"
      data-submit
      href={withParams(watched ? "/watchlist/remove" : "/watchlist/add", { subject, back })}
    >
      {watched ? "Unwatch" : "Watch"}
    </a>
  </span>
);
