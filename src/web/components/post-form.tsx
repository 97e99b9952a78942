import type { ComponentChildren, VNode } from "preact";
import { Hidden } from "./controls.tsx";

export const TOKEN_FIELD = "_csrf_token";

interface Props {
  action: string;
  token: string;
  values?: Record<string, string | undefined>;
  button: string;
  /** The button's full name, where several read alike. */
  label?: string;
  primary?: boolean;
  /** Asked first, where there is script. */
  confirm?: string;
  children?: ComponentChildren;
}

/** Guarded by fastify-xsurf. phoenix-ujs adds the question, and stops a second click. */
export const PostForm = ({
  action,
  token,
  values,
  button,
  label,
  primary,
  confirm,
  children,
}: Props): VNode => (
  <form method="post" action={action} class="row" ujs-confirm={confirm}>
    <Hidden values={{ [TOKEN_FIELD]: token, ...values }} />
    {children}
    <button
      type="submit"
      class={primary ? "primary" : undefined}
      aria-label={label}
      ujs-disable-with="Working…"
    >
      {button}
    </button>
  </form>
);
