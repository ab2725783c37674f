// The log: bursts, homers or incidents, filtered by what stands in the address.
import { ApiError, apiUrl, get, getSchemas } from "../core/api.js";
import { follow } from "../core/daemon.js";
import { fill, h } from "../core/dom.js";
import { words } from "../core/format.js";
import { address, go } from "../core/router.js";
import { burstTable, momentLink } from "../parts/bursts.js";
import { field, form, input, select } from "../parts/forms.js";
import { homerList } from "../parts/homers.js";
import { failure, heading, linkButton, notice, table, tag } from "../parts/layout.js";
import { PAGE_SIZE, pager } from "../parts/pager.js";

/** @type {[string, string][]} */
const ORDERS = [["", "Newest first"], ["oldest", "Oldest first"]];
const EXPORTS = { csv: "CSV", jsonl: "JSON Lines" };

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
 * By their paths in the address.
 * @type {Record<string, {route: string, filters: string[], exports: Record<string, string>,
 *   tableOf: (rows: any[]) => Content | Promise<Content>}>}
 */
const LISTINGS = {
  log: {
    route: "bursts",
    filters: ["beacon", "verdict", "status", "site"],
    exports: { ...EXPORTS, geojson: "GeoJSON" },
    tableOf: burstTable,
  },
  homers: { route: "homers", filters: ["verdict", "site"], exports: EXPORTS, tableOf: homerList },
  incidents: {
    route: "incidents",
    filters: ["kind"],
    exports: {},
    tableOf: (rows) => table("list", INCIDENT_COLUMNS, rows),
  },
};

/**
 * @param {string} path
 * @param {Visit["query"]} query
 * @param {Record<string, any>} schemas
 */
function filterForm(path, query, schemas) {
  /** @type {Record<string, string[] | undefined>} */
  const choices = {
    verdict: schemas.Verdict.enum,
    status: schemas.Burst.properties.status.enum,
    kind: schemas.Incident.properties.kind.enum,
  };
  const control = (/** @type {string} */ name, keys = choices[name]) => (keys ?
    select(name, [["", "Any"], ...keys], query[name]) :
    input(name, { value: query[name], placeholder: "Any" }));
  return form("panel fields filters", (values) => go(address(path, values)),
    LISTINGS[path].filters.map((name) =>
      field(name === "beacon" ? "Hex ID" : words(name), control(name))),
    field("From", input("from", { value: query.from, placeholder: "-1h or 2026-01-05" })),
    field("To", input("to", { value: query.to, placeholder: "Now" })),
    field("Order", select("order", ORDERS, query.order)),
    h("div", "row", h("button", "primary", "Filter"),
      Object.keys(query).length > 0 && linkButton(address(path), "Clear")));
}

/**
 * A refused filter is explained in the list's place, beneath the form.
 * @param {string} path
 * @param {Visit} visit
 */
async function listPanel(path, { query, signal }) {
  const { route, tableOf } = LISTINGS[path];
  const element = h("section", "panel");
  const advice = Object.keys(query).length > 0 ? "Widen the filters, or clear them." :
    "They appear here as soon as they are logged.";
  async function refresh() {
    try {
      const page = await get(route, { limit: PAGE_SIZE, ...query, format: undefined });
      fill(element,
        page[route].length > 0 ? await tableOf(page[route]) : notice(`No ${route} to show`, advice),
        pager(path, query, page.next));
    } catch (error) {
      if (!(error instanceof ApiError && error.code === "bad_parameter")) throw error;
      fill(element, failure(error));
    }
  }
  await follow(refresh, { signal, pauseMs: 1000 });
  return element;
}

/**
 * @param {string} path
 * @param {Visit["query"]} query
 */
function logHeading(path, query) {
  const { route, exports } = LISTINGS[path];
  const tabs = Object.entries(LISTINGS).map(([other, listing]) =>
    h("a", { "href": address(other), "aria-current": other === path && "page" },
      words(listing.route)));
  const links = Object.entries(exports).map(([format, label]) =>
    linkButton(apiUrl(route, { ...query, cursor: undefined, limit: undefined, format }), label));
  return heading("Log", {
    beside: h("span", "tabs", tabs),
    actions: links.length > 0 && [h("span", "quiet", "Export"), links],
  });
}

/** @param {"log" | "homers" | "incidents"} path */
export function logView(path) {
  return async (/** @type {Visit} */ visit) => {
    const [schemas, list] = await Promise.all([getSchemas(), listPanel(path, visit)]);
    return [logHeading(path, visit.query), filterForm(path, visit.query, schemas), list];
  };
}
