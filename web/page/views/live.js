// Live: the band, who is on the air, and the bursts as they arrive.
import { get } from "../core/api.js";
import { daemon, follow, on, repeat } from "../core/daemon.js";
import { announce, fill, h } from "../core/dom.js";
import { exact, figure, words } from "../core/format.js";
import { address } from "../core/router.js";
import { burstTable } from "../parts/bursts.js";
import { countdownCards } from "../parts/countdown.js";
import { homerList } from "../parts/homers.js";
import { facts, notice, panel } from "../parts/layout.js";
import { bandPlots } from "../plots/band.js";

const BURSTS_READ = 100; // enough to know each beacon's period
const BURSTS_SHOWN = 25;

function receiverFacts() {
  if (!daemon.status) return undefined;
  const { site, source, pipeline, conditions } = daemon.status;
  const noise = pipeline?.noise_dbfs_per_hz;
  const notes = conditions.filter(({ severity }) => severity === "note");
  return [facts([
    ["Site", site],
    ["Source", source.name],
    ["Centre", source.center_hz !== undefined && `${exact(source.center_hz / 1e6)} MHz`],
    ["Rate", source.rate_hz !== undefined && `${exact(source.rate_hz / 1e3)} kS/s`],
    ["Noise", noise !== undefined && `${figure(noise, 0)} dBFS/Hz`],
    ["Reference", pipeline?.reference && words(pipeline.reference)],
  ]), h("small", "", notes.map(({ text }) => text).join(" "))];
}

/** @param {AbortSignal} signal */
async function bandPanel(signal) {
  const readings = h("div", "readings", receiverFacts());
  on("status", () => announce(readings, receiverFacts()), signal);
  const legend = [h("span", "key now", "Now"), h("span", "key peak", "Peak"),
    h("span", "key channel", "Open channel")];
  return panel("Band", legend, await bandPlots(signal), readings);
}

/** @param {AbortSignal} signal */
async function burstPanels(signal) {
  const [beacons, list] = [h("div", "cards"), h("div")];
  /** @type {Set<number>} */
  const arrived = new Set();
  let tick = () => {};

  async function refresh() {
    /** @type {{bursts: Burst[]}} */
    const { bursts } = await get("bursts", { limit: BURSTS_READ });
    const { cards, others } = countdownCards(bursts);
    tick = () => cards.forEach((card) => card.tick());
    tick();
    fill(beacons, cards.map(({ element }) => element),
      others > 0 && h("p", "quiet", `And ${others} more.`),
      cards.length === 0 && notice("No beacon yet", "Each one heard gets a count-down here."));
    fill(list, bursts.length > 0 ? burstTable(bursts.slice(0, BURSTS_SHOWN), arrived) :
      notice("No burst yet", "Switch a beacon on in its screened box, or start its self-test. ",
        "Most beacons wait 50 s before their first burst."));
    arrived.clear();
  }

  on("burst", ({ id }) => arrived.add(id), signal);
  await follow(refresh, { signal, pauseMs: 250 });
  repeat(() => tick(), 250, signal);
  return [
    panel("Heard lately", h("a", { href: address("beacons") }, "All beacons"), beacons),
    panel("Latest bursts", h("a", { href: address("log") }, "The whole log"), list),
  ];
}

/**
 * Hidden until a homer has been heard.
 * @param {AbortSignal} signal
 */
async function homerPanel(signal) {
  const list = h("div");
  const element = panel("Latest homer", h("a", { href: address("homers") }, "All homers"), list);
  await follow(async () => {
    const { homers } = await get("homers", { limit: 1 });
    element.hidden = homers.length === 0;
    fill(list, !element.hidden && await homerList(homers));
  }, { signal, pauseMs: 1000 });
  return element;
}

/** @param {Visit} visit */
export async function liveView({ signal }) {
  const [band, [beacons, bursts], homers] =
    await Promise.all([bandPanel(signal), burstPanels(signal), homerPanel(signal)]);
  return [h("h1", "unseen", "Live"), h("div", "split live", band, beacons), homers, bursts];
}
