// Asks for the two versions of a review.
import type { VNode } from "preact";
import { links } from "../../../model/text/links.ts";
import { FieldMessage, invalidIf } from "../../components/field.tsx";

export interface PairProps {
  name: string;
  from: string;
  to: string;
  /** Why these versions were refused. */
  message?: string;
}

export const VersionFields = ({ from, to, message }: Omit<PairProps, "name">): VNode => (
  <>
    {Object.entries({ from, to }).map(([field, value]) => (
      <label>
        {field === "from" ? "From" : "To"}
        <input
          name={field}
          value={value}
          placeholder={field === "from" ? "previous" : "latest"}
          size={9}
          autocapitalize="none"
          spellcheck={false}
          {...invalidIf(message, "versions")}
        />
      </label>
    ))}
  </>
);

export const PairForm = ({ name, from, to, message }: PairProps): VNode => (
  <form class="fields" action={links.diff(name)}>
    <VersionFields from={from} to={to} message={message} />
    <button type="submit">Review</button>
    <FieldMessage name="versions" message={message} />
  </form>
);
