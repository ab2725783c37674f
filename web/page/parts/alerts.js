// Live distress alerts. Each stays above every view until it is acknowledged in this browser.
import { get, unless } from "../core/api.js";
import { daemon, on } from "../core/daemon.js";
import { announce, find, h } from "../core/dom.js";
import { momentText } from "../core/format.js";
import { address, warnInTitle } from "../core/router.js";
import { linkButton } from "./layout.js";

const MOST_SHOWN = 3;
const STORAGE_KEY = "rx406.acknowledged";

/** @type {Incident[]} The latest, newest first. */
let alerts = [];
let fetchedFor = "";
let acknowledgedHere = "";
let daemonStarted = "";

/**
 * Its id alone would recur in another log. One with no time, as from a file, is told from its
 * like by the daemon's start: it may then show once too often, but never once too seldom.
 * @param {Incident | undefined} alert
 */
function keyOf(alert) {
  return alert ? `${alert.id} ${alert.time ?? daemonStarted} ${alert.text}` : "";
}

// A browser may refuse storage. An acknowledgement then lasts until the page is reloaded.
function acknowledged() {
  try {
    return localStorage.getItem(STORAGE_KEY) ?? acknowledgedHere;
  } catch {
    return acknowledgedHere;
  }
}

function acknowledge() {
  acknowledgedHere = keyOf(alerts[0]);
  try {
    localStorage.setItem(STORAGE_KEY, acknowledgedHere);
  } catch { /* see above */ }
  show();
}

/** @param {Incident[]} open */
function banner(open) {
  return h("div", "alarm",
    h("strong", "", "Live distress"),
    h("div", "",
      open.slice(0, MOST_SHOWN).map((alert) => h("p", "",
        h("a", { href: address(`burst/${alert.burst_id}`) }, momentText(alert)), " ", alert.text))),
    h("div", "row",
      open.length > MOST_SHOWN && linkButton(address("incidents", { kind: "alert" }), "See all"),
      h("button", { click: acknowledge }, "Acknowledge")));
}

function show() {
  const seen = alerts.map(keyOf).indexOf(acknowledged());
  const open = seen < 0 ? alerts : alerts.slice(0, seen);
  announce(find("#alerts"), open.length > 0 && banner(open));
  warnInTitle(open.length > 0 ? "⚠ LIVE DISTRESS" : "");
}

async function update() {
  daemonStarted = daemon.status?.started ?? daemonStarted;
  const latest = daemon.status?.latest_alert;
  if (daemon.session?.may_read === false) [alerts, fetchedFor] = [[], ""];
  if (latest && keyOf(latest) !== fetchedFor) {
    const page = await get("incidents", { kind: "alert", limit: MOST_SHOWN + 1 })
      .catch(unless("unreachable"));
    /** @type {Incident[]} */
    const listed = page?.incidents ?? [];
    alerts = [latest, ...listed.filter(({ id }) => id < latest.id)];
    if (page) fetchedFor = keyOf(latest);
  }
  show();
}

export function watchAlerts() {
  on("status", update);
}
