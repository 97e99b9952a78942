// Asks which package and versions to review.
import type { VNode } from "preact";
import { FieldMessage, invalidIf } from "../../components/field.tsx";
import { VersionFields } from "./pair-form.tsx";

interface Props {
  name: string;
  from: string;
  to: string;
  /** Why the name was refused. */
  message?: string;
}

export const StartReview = ({ name, from, to, message }: Props): VNode => (
  <div class="narrow">
    <h1>Review an upgrade</h1>
    <p class="lead">
      See what breaks and what is risky between two versions of a package, read from their code, with the
      release notes and the diff.
    </p>
    <form class="fields" action="/diff">
      <label class="wide">
        Package
        <input
          name="name"
          value={name}
          required
          autocapitalize="none"
          spellcheck={false}
          {...invalidIf(message, "name")}
        />
      </label>
      <VersionFields from={from} to={to} />
      <button type="submit" class="primary">
        Review
      </button>
      <FieldMessage name="name" message={message} />
    </form>
    <p class="muted">
      A version may be a tag or a range. To see which of your own lines an upgrade touches, run{" "}
      <code>pkgstats upgrade</code> in your project.
    </p>
  </div>
);
