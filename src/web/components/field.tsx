// A form's field that can be refused: it keeps what was typed, and the reason stands beside it.
import type { VNode } from "preact";
import { InputError } from "../../model/input-error.ts";

export interface Refused {
  typed: string;
  message: string;
}

/** Use in a `catch`. Anything but an `InputError` is thrown again. */
export function refusalOf(error: unknown, typed: string): Refused {
  if (error instanceof InputError) return { typed, message: error.message };
  throw error;
}

/** The attributes that tie a control to its `FieldMessage`. */
export const invalidIf = (message: string | undefined, name: string): object =>
  message ? { "aria-invalid": "true", "aria-describedby": `${name}-error` } : {};

export const FieldMessage = ({
  name,
  message,
}: {
  name: string;
  message: string | undefined;
}): VNode | null =>
  message ? (
    <p id={`${name}-error`} class="field-error" role="alert">
      {message}
    </p>
  ) : null;

interface Props {
  name: string;
  label: string;
  placeholder?: string;
  refused?: Refused;
}

/** In a `.row` form, the message takes a line of its own under the field and its button. */
export const TextField = ({ name, label, placeholder, refused }: Props): VNode => (
  <>
    <input
      name={name}
      aria-label={label}
      placeholder={placeholder}
      value={refused?.typed}
      autocapitalize="none"
      spellcheck={false}
      required
      autofocus={Boolean(refused)}
      {...invalidIf(refused?.message, name)}
    />
    <FieldMessage name={name} message={refused?.message} />
  </>
);
