// Takes a click or a submission through its steps: disabled, confirm, then the action.
import { type Action, disableUntilLeft, performerOf, readAction } from "./action.ts";
import { isDisabled } from "./disable.ts";
import { attribute, isForm } from "./dom.ts";

export type Confirm = (message: string) => unknown;

const UJS_ATTRIBUTES = "[ujs-confirm],[ujs-remote],[ujs-method],[ujs-disable-with]";

const awaitingAnswer = new WeakSet<Element>();
let replaying: Element | undefined;

function actionOf(event: Event): Action | undefined {
  const { target } = event;
  if (event.type === "submit") {
    return isForm(target) ? readAction(target, (event as SubmitEvent).submitter) : undefined;
  }
  const link = target instanceof Element ? target.closest("a") : null;
  return link?.matches(UJS_ATTRIBUTES) && !(event as MouseEvent).button ? readAction(link) : undefined;
}

/** Hands a confirmed action back to the browser. */
function replay({ element, submitter }: Action): void {
  replaying = element;
  try {
    if (isForm(element)) HTMLFormElement.prototype.requestSubmit.call(element, submitter);
    else element.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true }));
  } finally {
    replaying = undefined;
  }
}

function continueAfter(answer: PromiseLike<unknown>, action: Action): void {
  // A timer, because a form ignores `requestSubmit` until its first submit event is over.
  const settle = (agreed: unknown): unknown =>
    setTimeout(() => {
      awaitingAnswer.delete(action.element);
      if (agreed) (performerOf(action) ?? replay)(action);
    });
  awaitingAnswer.add(action.element);
  answer.then(settle, () => settle(false));
}

/** Whether the action may go ahead during this event. */
function confirmedNow(action: Action, confirm: Confirm): boolean {
  const message = attribute(action.element, "ujs-confirm");
  if (!message || action.element === replaying) return true;
  const answer = confirm(message) as PromiseLike<unknown> | undefined;
  if (!answer?.then) return Boolean(answer);
  continueAfter(answer, action);
  return false;
}

function keepsPage(event: Event, { element }: Action): boolean {
  const { ctrlKey, metaKey, shiftKey, altKey } = event as MouseEvent;
  return ctrlKey || metaKey || shiftKey || altKey || attribute(element, "download") !== null;
}

export function intercept(event: Event, confirm: Confirm): void {
  const action = event.defaultPrevented ? undefined : actionOf(event);
  if (!action) return;
  let allowed = false;
  try {
    allowed =
      !isDisabled(action.element) && !awaitingAnswer.has(action.element) && confirmedNow(action, confirm);
  } finally {
    // Also when `confirm` throws: a broken dialog must not let a deletion through.
    if (!allowed) event.preventDefault();
  }
  if (!allowed) return;

  const perform = performerOf(action);
  if (perform) {
    event.preventDefault();
    perform(action);
  } else if (!keepsPage(event, action)) {
    disableUntilLeft(action, event);
  }
}
