// Shows the view that the address names: #/NAME/SUBJECT?QUERY.
import { failure, linkButton, notice } from "../parts/layout.js";
import { ApiError, withQuery } from "./api.js";
import { daemon, on } from "./daemon.js";
import { fill, find, h } from "./dom.js";

/** @typedef {Record<string, {view: (visit: Visit) => Promise<Content>, tab?: string}>} Routes */

let visit = new AbortController();
let viewTitle = "";
let warning = "";

/**
 * @param {string} path
 * @param {Query} [query]
 */
export function address(path, query) {
  return withQuery(`#/${path}`, query);
}

/** @param {string} text Stands before the tab's title, where it shows from other tabs too. */
export function warnInTitle(text) {
  warning = text;
  document.title = [warning, viewTitle, "rx406"].filter(Boolean).join(" · ");
}

function readAddress() {
  const [, name, subject, search] = /^#?\/?([^/?]*)\/?([^?]*)\??(.*)/.exec(location.hash) ?? [];
  return {
    name,
    subject: subject.replace(/%20/g, "").replace(/\W/g, "_"), // it goes into the API's paths
    query: Object.fromEntries(new URLSearchParams(search)),
  };
}

/** @param {string | undefined} tab */
function markTab(tab) {
  for (const link of document.querySelectorAll("nav a")) {
    link.setAttribute("aria-current", link.getAttribute("href") === `#/${tab}` ? "page" : "false");
  }
}

async function nowhere() {
  return notice("There is no such view", "Check the address, or go to ",
    h("a", { href: address("") }, "the live view"), ".");
}

/** @param {Routes} routes */
async function show(routes) {
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  const { name, subject, query } = readAddress();
  const { view = nowhere, tab } = routes[daemon.session?.may_read ? name : "sign-in"] ?? {};
  const main = find("main");
  markTab(tab);
  main.ariaBusy = "true";
  fill(main, h("p", "loading", "Loading…"));

  const content = await view({ subject, query, signal }).catch((error) => {
    if (!(error instanceof ApiError)) reportError(error);
    on("back", () => show(routes), signal);
    return failure(error, error.code === "not_found" ? linkButton(address("log"), "Open the log") :
      h("button", { click: () => show(routes) }, "Try again"));
  });
  if (signal.aborted) return;
  fill(main, content);
  main.ariaBusy = "false";
  viewTitle = main.querySelector("h1, h2")?.textContent ?? "";
  warnInTitle(warning);
  const first = /** @type {HTMLElement | null} */ (main.querySelector("[autofocus]"));
  (first ?? main).focus({ preventScroll: true });
}

/** @param {Routes} routes */
export function route(routes) {
  on("session", () => show(routes));
  addEventListener("hashchange", () => daemon.session && show(routes));
}

/**
 * Goes to an address, and shows it afresh even if it is the present one.
 * @param {string} target
 */
export function go(target) {
  if (location.hash === target) dispatchEvent(new HashChangeEvent("hashchange"));
  else location.hash = target;
}
