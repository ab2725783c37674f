// Keeps in touch with the daemon: who we are to it, its state, and each burst that it logs.
import { ApiError, apiUrl, get } from "./api.js";

const POLL_MS = 1000;
const POLL_PATIENCE_MS = 5000;

/**
 * @typedef {object} Events
 * @property {void} session What this browser may do has changed.
 * @property {void} status The daemon has been asked, and has or has not answered.
 * @property {void} back It answers again, or has restarted, perhaps with another log.
 * @property {Burst} burst
 * @property {void} logged The log has grown by more than the bursts that were told of.
 */

export const daemon = {
  /** @type {Session | undefined} */
  session: undefined,
  /** @type {Status | undefined} Undefined unless it is current. */
  status: undefined,
  /** @type {ApiError | undefined} Why the last poll failed. */
  failure: undefined,
};

const events = new EventTarget();
/** @type {EventSource | undefined} */
let stream;
let lastEventId = "";
let clockAheadMs = 0;

/**
 * @template {keyof Events} Name
 * @param {Name} name
 * @param {(detail: Events[Name]) => unknown} listener
 * @param {AbortSignal} [signal]
 */
export function on(name, listener, signal) {
  events.addEventListener(name, (event) => listener(/** @type {CustomEvent} */ (event).detail),
    { signal });
}

/**
 * @param {keyof Events} name
 * @param {unknown} [detail]
 */
function emit(name, detail) {
  events.dispatchEvent(new CustomEvent(name, { detail }));
}

/** Milliseconds since 1970 by the daemon's clock, which stamps the bursts. */
export function now() {
  return Date.now() + clockAheadMs;
}

/** @param {Session} session */
function setSession(session) {
  if (JSON.stringify(session) === JSON.stringify(daemon.session)) return;
  daemon.session = session;
  if (!session.may_read) loseTouch();
  emit("session");
}

function closeStream() {
  stream?.close();
  stream = undefined;
}

function loseTouch() {
  closeStream();
  daemon.status = undefined;
}

// A browser allows six connections to a host, so hidden tabs give theirs up and catch up later.
function tendStream() {
  if (document.hidden) closeStream();
  if (document.hidden || stream || !daemon.status) return;
  stream = new EventSource(apiUrl("events", { after: lastEventId }));
  stream.addEventListener("error", closeStream);
  stream.addEventListener("burst", (event) => {
    lastEventId = event.lastEventId;
    emit("burst", JSON.parse(event.data));
  });
}

async function takeStatus() {
  /** @type {Status} */
  const status = await get("status", {}, POLL_PATIENCE_MS);
  const fresh = status.started !== daemon.status?.started;
  if (fresh) {
    closeStream();
    lastEventId = status.last_event_id;
  }
  if (![lastEventId, daemon.status?.last_event_id].includes(status.last_event_id)) emit("logged");
  clockAheadMs = Date.parse(status.time) - Date.now();
  daemon.status = status;
  tendStream();
  return fresh;
}

/** Views read the log only after this has fixed the stream's place, so no burst falls between. */
export async function poll() {
  try {
    /** @type {Session} */
    const session = await get("session", {}, POLL_PATIENCE_MS);
    const fresh = session.may_read && await takeStatus();
    daemon.failure = undefined;
    if (fresh) emit("back");
    setSession(session);
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    daemon.failure = error;
    loseTouch();
  }
  emit("status");
}

export async function connect() {
  document.addEventListener("visibilitychange", tendStream);
  await repeat(poll, POLL_MS);
}

/**
 * Runs a job again and again, with a pause between, until the signal.
 * @param {() => unknown} job
 * @param {number} pauseMs
 * @param {AbortSignal} [signal]
 */
export async function repeat(job, pauseMs, signal) {
  while (!signal?.aborted) {
    await Promise.resolve().then(job).catch(reportError);
    await new Promise((resolve) => setTimeout(resolve, pauseMs));
  }
}

/**
 * Fills a view, and again whenever the log has something new for it, but never twice within a
 * pause. Only the first failure is the caller's: later ones are tried again.
 * @param {() => unknown} refresh
 * @param {{signal: AbortSignal, pauseMs: number, wants?: (burst: Burst) => boolean}} how
 */
export async function follow(refresh, { signal, pauseMs, wants }) {
  let stale = false;
  on("burst", (burst) => { stale ||= wants?.(burst) ?? true; }, signal);
  on("logged", () => { stale ||= !wants; }, signal);
  on("back", () => { stale = true; }, signal);
  await refresh();
  repeat(async () => {
    if (!stale || !daemon.status) return;
    stale = false;
    try {
      await refresh();
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      stale = true;
    }
  }, pauseMs, signal);
}
