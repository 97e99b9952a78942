// `require` of the original gives `{ default }`. Here the function itself works too.
import sound from "./index.ts";

export default Object.assign(sound, { default: sound });
