// The receiver's state, the clock and the account, in the bar that is always in view.
import { send } from "../core/api.js";
import { daemon, now, on, poll, repeat } from "../core/daemon.js";
import { announce, find, h } from "../core/dom.js";
import { sentence, timeOfDay, words } from "../core/format.js";
import { address } from "../core/router.js";
import { errorText, remark, tag } from "./layout.js";

/** @returns {Condition[]} */
function conditions() {
  if (!daemon.failure) return daemon.status?.conditions ?? [];
  return [{
    code: "not_connected",
    severity: "fault",
    text: `${errorText(daemon.failure)} What is shown may be old; the page reconnects by itself.`,
  }];
}

/** @param {Condition} condition */
function conditionTag({ code, severity, text }) {
  const element = tag(words(code), severity);
  element.title = text;
  return element;
}

/** @param {Condition} condition */
function explanation({ code, severity, text, cause }) {
  return remark(`${words(code)}.`, severity, text, cause && ` ${sentence(cause)}`);
}

function showState() {
  const state = daemon.status?.source.state;
  const all = conditions();
  announce(find("#state"),
    state === "receiving" && h("span", "receiving", "Receiving"),
    state === "none" && tag("No source"),
    all.map(conditionTag));
  announce(find("#trouble"), all.filter(({ severity }) => severity !== "note").map(explanation));
}

async function signOut() {
  await send("DELETE", "session").finally(poll);
}

function showAccount() {
  const { session } = daemon;
  announce(find("#account"),
    session?.signed_in && h("button", { click: signOut }, "Sign out"),
    session?.has_token && session.may_read && !session.signed_in &&
      h("a", { class: "button", href: address("sign-in") }, "Sign in"));
}

export function watchReceiver() {
  on("status", showState);
  on("session", showAccount);
  repeat(() => announce(find("#clock"), `${timeOfDay(now())} UTC`), 250);
}
