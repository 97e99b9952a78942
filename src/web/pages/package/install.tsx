import type { VNode } from "preact";
import { Copyable } from "../../components/controls.tsx";

const INSTALLERS = { npm: "npm install", pnpm: "pnpm add", yarn: "yarn add", bun: "bun add" };

const shellWord = (word: string): string =>
  /^[\w@./+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** Radio buttons and CSS switch the command, so it needs no script. */
const Commands = ({ words }: { words: string }): VNode => (
  <fieldset class="install">
    <legend class="visually-hidden">Install with</legend>
    {Object.entries(INSTALLERS).map(([name, command]) => (
      <>
        <label>
          <input
            type="radio"
            name="installer"
            value={name}
            checked={name === "npm"}
            class="visually-hidden"
          />
          {name}
        </label>
        <Copyable text={`${command} ${words}`} label={`the ${name} command`} />
      </>
    ))}
  </fieldset>
);

export const Install = ({ target }: { target: string }): VNode => (
  <Commands words={(target.startsWith("-") ? "-- " : "") + shellWord(target)} />
);
