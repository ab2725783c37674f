// Every beacon in the log, and the test runs.
import { get } from "../core/api.js";
import { follow } from "../core/daemon.js";
import { fill, h } from "../core/dom.js";
import { dateAndTime, exact } from "../core/format.js";
import { beaconLink, countryText, momentLink, signalName } from "../parts/bursts.js";
import { heading, notice, table, verdict } from "../parts/layout.js";
import { PAGE_SIZE, pager } from "../parts/pager.js";
import { runsPanel } from "../parts/runs.js";

/** @type {import("../parts/layout.js").Column<Beacon>[]} */
const COLUMNS = [
  { title: "Hex ID", kind: "lead", cell: (beacon) => beaconLink(beacon.hex_id) },
  { title: "Protocol", kind: "wide", cell: (beacon) => signalName(beacon.last_burst) },
  { title: "Country", kind: "wide", cell: (beacon) => countryText(beacon.last_burst.message) },
  { title: "Bursts", kind: "number titled", cell: (beacon) => exact(beacon.bursts) },
  { title: "Failed", kind: "number titled", cell: (beacon) => exact(beacon.failed_bursts) },
  { title: "First heard", kind: "wide titled quiet", cell: (b) => dateAndTime(b.first_heard) },
  { title: "Last heard", kind: "wide titled", cell: ({ last_burst: b }) => momentLink(b, b.id) },
  { title: "Last burst", kind: "outcome", cell: (beacon) => verdict(beacon.last_burst.verdict) },
];

/** @param {Visit} visit */
export async function beaconsView({ query, signal }) {
  const list = h("section", "panel");
  async function refresh() {
    const { beacons, next } = await get("beacons", { limit: PAGE_SIZE, cursor: query.cursor });
    fill(list, beacons.length > 0 ?
      [table("list", COLUMNS, beacons), pager("beacons", query, next)] :
      notice("No beacon has been heard",
        "To time a first burst, start a run below and mark the activation as you switch on."));
  }
  const [runs] = await Promise.all([runsPanel(signal), follow(refresh, { signal, pauseMs: 1000 })]);
  return [heading("Beacons", { beneath: "Times are UTC." }), list, runs];
}
