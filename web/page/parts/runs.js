// Test runs: starting one, setting its marks, and ending it.
import { apiUrl, get, getSchemas, send } from "../core/api.js";
import { daemon, on } from "../core/daemon.js";
import { fill, h } from "../core/dom.js";
import { dateAndTime, exact, position, timeOfDay, words } from "../core/format.js";
import { address } from "../core/router.js";
import { beaconLink } from "./bursts.js";
import { field, form, input, select } from "./forms.js";
import { panel, tag } from "./layout.js";

const ENDED_RUNS_SHOWN = 3;
const MARKS_SHOWN = 5;

/** @type {Record<string, Record<string, string>>} The figures that a kind of mark carries. */
const MARK_FIGURES = {
  temperature: { temperature_c: "Temperature, °C" },
  position: { latitude_deg: "Latitude, ° north", longitude_deg: "Longitude, ° east" },
};

/**
 * @typedef {object} Bench
 * @property {Record<string, any>} schemas
 * @property {(path: string, body: object) => Promise<void>} post
 * @property {string} [hexId]
 * @property {string} [site]
 */

/**
 * @typedef {object} Subject Leaves out the runs of other beacons, and ties new ones to this one.
 * @property {string} hexId
 * @property {string | undefined} site
 * @property {(runs: Run[]) => unknown} listed
 * @property {() => unknown} changed
 */

/**
 * @param {Node[]} items
 * @param {number} shown The rest fold away.
 * @param {string} noun
 */
function folded(items, shown, noun) {
  const rest = items.slice(shown);
  const summary = h("summary", "", `Earlier ${noun} (${rest.length})`);
  return [items.slice(0, shown), rest.length > 0 && h("details", "", summary, rest)];
}

/** @param {Mark} mark */
function markLine(mark) {
  const { kind, time, temperature_c: celsius, latitude_deg: north, longitude_deg: east } = mark;
  return h("p", "mark", h("span", { class: "quiet", title: dateAndTime(time) }, timeOfDay(time)),
    " ", words(kind),
    celsius !== undefined && ` ${exact(celsius)} °C`,
    north !== undefined && east !== undefined && ` ${position(north, east)}`);
}

/**
 * @param {Run} run
 * @param {Bench} bench
 */
function markForm(run, { schemas, post }) {
  const kinds = select("kind", schemas.MarkKind.enum);
  const figures = h("div", "contents");
  kinds.addEventListener("change", () => fill(figures,
    Object.entries(MARK_FIGURES[kinds.value] ?? {}).map(([name, label]) =>
      field(label, input(name, { type: "number", step: "any", required: true })))));

  const submit = (/** @type {Record<string, string>} */ { kind, ...typed }) => {
    const numbers = Object.entries(typed).map(([name, text]) => [name, Number(text)]);
    return post(`runs/${run.id}/marks`, { kind, ...Object.fromEntries(numbers) });
  };
  return form("fields", submit, field("Mark", kinds), figures, h("button", "", "Set mark now"));
}

/**
 * @param {Run} run
 * @param {Bench} bench
 */
function runEntry(run, bench) {
  const hexId = run.hex_id ?? bench.hexId;
  const { site } = bench;
  const report = apiUrl(`runs/${run.id}/report`, { beacon: hexId, site, format: "html" });
  const mayGoOn = !run.end && daemon.session?.may_change;
  const end = () => bench.post(`runs/${run.id}/end`, {});
  const about = [words(run.condition), run.model, run.serial && `serial ${run.serial}`,
    `${dateAndTime(run.start)}${run.end ? ` to ${dateAndTime(run.end)}` : ""} UTC`];
  return h("article", "run",
    h("div", "spread",
      h("h3", "", run.name, !run.end && tag("Running", "active")),
      h("div", "row",
        !bench.hexId && run.hex_id && beaconLink(run.hex_id),
        hexId && h("a", { href: address(`beacon/${hexId}`, { run: run.id, site }) }, "Results"),
        h("a", { href: report, target: "_blank" }, "Report"),
        mayGoOn && form("", end, h("button", "", "End run")))),
    h("p", "quiet", about.filter(Boolean).join(" · ")),
    folded(run.marks.map(markLine).reverse(), MARKS_SHOWN, "marks"),
    mayGoOn && markForm(run, bench));
}

/** @param {Bench} bench */
function startForm({ schemas, post, hexId }) {
  if (!daemon.session?.may_change) {
    return h("p", "quiet", daemon.session?.has_token ?
      [h("a", { href: address("sign-in") }, "Sign in"), " to start a run or set a mark."] :
      "This daemon is read-only. Give it a token to start runs from here.");
  }
  const element = form("fields start-run",
    async (values) => {
      await post("runs", { hex_id: hexId, ...values });
      element.reset();
    },
    field("Name of a new run", input("name", { required: true })),
    field("Condition", select("condition", schemas.TestCondition.enum)),
    field("Model", input("model")),
    field("Serial number", input("serial")),
    !hexId && field("Hex ID", input("hex_id", { placeholder: "Any beacon" })),
    h("button", "primary", "Start run"));
  return element;
}

/**
 * @param {AbortSignal} signal
 * @param {Subject} [subject]
 */
export async function runsPanel(signal, subject) {
  const { hexId, site, listed, changed } = subject ?? {};
  const list = h("div", { class: "runs", tabindex: "-1" });
  /** @type {Bench} */
  const bench = {
    schemas: await getSchemas(),
    hexId,
    site,
    async post(path, body) {
      await send("POST", path, body);
      await refresh();
      list.focus({ preventScroll: true });
      await changed?.();
    },
  };

  async function refresh() {
    /** @type {{runs: Run[]}} */
    const { runs } = await get("runs");
    const own = runs.filter((run) => !hexId || (run.hex_id ?? hexId) === hexId);
    const entry = (/** @type {Run} */ run) => runEntry(run, bench);
    fill(list, own.filter(({ end }) => !end).map(entry),
      folded(own.filter(({ end }) => end).map(entry), ENDED_RUNS_SHOWN, "runs"));
    listed?.(own);
  }

  await refresh();
  on("back", refresh, signal);
  return panel("Test runs", "A run names a condition; its marks say what was done to the beacon",
    list, startForm(bench));
}
