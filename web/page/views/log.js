// The log: bursts or incidents, filtered by what stands in the address.
import { ApiError, apiUrl, get, getSchemas } from "../core/api.js";
import { follow } from "../core/daemon.js";
import { fill, h } from "../core/dom.js";
import { words } from "../core/format.js";
import { address, go } from "../core/router.js";
import { burstTable, momentLink } from "../parts/bursts.js";
import { field, form, input, select } from "../parts/forms.js";
import { failure, heading, linkButton, notice, table, tag } from "../parts/layout.js";
import { PAGE_SIZE, pager } from "../parts/pager.js";

/** @type {[string, string][]} */
const ORDERS = [["", "Newest first"], ["oldest", "Oldest first"]];
const EXPORTS = { csv: "CSV", jsonl: "JSON Lines", geojson: "GeoJSON" };

/** @type {import("../parts/layout.js").Column<Incident>[]} */
const INCIDENT_COLUMNS = [
  { title: "Time, UTC", kind: "lead", cell: (row) => momentLink(row, row.burst_id) },
  {
    title: "Kind",
    kind: "outcome",
    cell: ({ kind }) => tag(words(kind), kind === "alert" ? "distress" : ""),
  },
  { title: "What happened", kind: "wide", cell: ({ text }) => text },
];

/**
 * @param {string} name
 * @param {string[]} keys
 * @param {Visit["query"]} query
 */
function choiceFilter(name, keys, query) {
  return field(words(name), select(name, [["", "Any"], ...keys], query[name]));
}

/**
 * @param {string} path
 * @param {Visit["query"]} query
 * @param {Content[]} own The filters beside those that every listing has.
 */
function filterForm(path, query, ...own) {
  return form("panel fields filters", (values) => go(address(path, values)),
    own,
    field("From", input("from", { value: query.from, placeholder: "-1h or 2026-01-05" })),
    field("To", input("to", { value: query.to, placeholder: "Now" })),
    field("Order", select("order", ORDERS, query.order)),
    h("div", "row", h("button", "primary", "Filter"),
      Object.keys(query).length > 0 && linkButton(address(path), "Clear")));
}

/**
 * A page of the listing. A refused filter is explained in its place, beneath the form.
 * @param {string} path
 * @param {"bursts" | "incidents"} listing
 * @param {Visit} visit
 * @param {(rows: any[]) => Content} tableOf
 */
async function listPanel(path, listing, { query, signal }, tableOf) {
  const element = h("section", "panel");
  const advice = Object.keys(query).length > 0 ? "Widen the filters, or clear them." :
    "They appear here as soon as they are logged.";
  async function refresh() {
    try {
      const page = await get(listing, { limit: PAGE_SIZE, ...query, format: undefined });
      fill(element, page[listing].length > 0 ? tableOf(page[listing]) :
        notice(`No ${listing} to show`, advice), pager(path, query, page.next));
    } catch (error) {
      if (!(error instanceof ApiError && error.code === "bad_parameter")) throw error;
      fill(element, failure(error));
    }
  }
  await follow(refresh, { signal, pauseMs: 1000, wants: () => !query.cursor });
  return element;
}

/** @param {string} current */
function tabs(current) {
  return h("span", "tabs", [["log", "Bursts"], ["incidents", "Incidents"]].map(([path, label]) =>
    h("a", { "href": address(path), "aria-current": path === current && "page" }, label)));
}

/** @param {Visit} visit */
export async function logView(visit) {
  const { query } = visit;
  const [schemas, list] = await Promise.all([getSchemas(),
    listPanel("log", "bursts", visit, (bursts) => burstTable(bursts))]);
  const exports = Object.entries(EXPORTS).map(([format, label]) =>
    linkButton(apiUrl("bursts", { ...query, cursor: undefined, limit: undefined, format }), label));
  return [
    heading("Log", { beside: tabs("log"), actions: [h("span", "quiet", "Export"), exports] }),
    filterForm("log", query,
      field("Hex ID", input("beacon", { value: query.beacon, placeholder: "Any" })),
      choiceFilter("verdict", schemas.Verdict.enum, query),
      choiceFilter("status", schemas.Burst.properties.status.enum, query),
      field("Site", input("site", { value: query.site, placeholder: "Any" }))),
    list,
  ];
}

/** @param {Visit} visit */
export async function incidentsView(visit) {
  const [schemas, list] = await Promise.all([getSchemas(),
    listPanel("incidents", "incidents", visit, (rows) => table("list", INCIDENT_COLUMNS, rows))]);
  return [
    heading("Log", { beside: tabs("incidents") }),
    filterForm("incidents", visit.query,
      choiceFilter("kind", schemas.Incident.properties.kind.enum, visit.query)),
    list,
  ];
}
