// The band as it is now, above its waterfall, with the channels marked.
import { get } from "../core/api.js";
import { daemon, on, repeat } from "../core/daemon.js";
import { announce, fill, h } from "../core/dom.js";
import { exact, figure } from "../core/format.js";
import { notice } from "../parts/layout.js";
import { colour, line, Plot, spaced } from "./plot.js";
import { HISTORY_S, Waterfall } from "./waterfall.js";

const POLL_MS = 400;
const AXIS_WIDTH = 54;
const CHANNEL_HALF_WIDTH_HZ = 1000; // a new beacon's tolerance, C/S T.001 2.3.1
const LABEL_WIDTH = 9;
// The scale stays put, so that a change of gain moves the curve and not the axis.
const LEVELS_DBFS = [-120, 0];

/** @typedef {{spectrum: Spectrum, channels: Channel[]}} Band */

/** @param {Spectrum} spectrum */
function frequencyAxis({ center_hz: center, low_offset_hz: low, high_offset_hz: high }) {
  return {
    min: (center ?? 0) + low,
    max: (center ?? 0) + high,
    title: center ? "MHz" : "kHz from the centre",
    format: (/** @type {number} */ hz) => (center ? figure(hz / 1e6, 3) : exact(hz / 1e3)),
  };
}

/**
 * Channels that are open to beacons are shaded, and are named first where room is short.
 * @param {import("./plot.js").Surface} surface
 * @param {Channel[]} channels
 */
function drawChannels({ pen, area, x }, channels) {
  const roomy = channels.length > 1 &&
    x(channels[1].frequency_hz) - x(channels[0].frequency_hz) > LABEL_WIDTH;
  let lastLabel = -Infinity;
  pen.textAlign = "center";
  for (const { name, frequency_hz: hz, opened } of channels) {
    if (opened) {
      const left = x(hz - CHANNEL_HALF_WIDTH_HZ);
      pen.fillStyle = colour("allowed");
      pen.fillRect(left, area.top, x(hz + CHANNEL_HALF_WIDTH_HZ) - left, area.bottom - area.top);
    }
    if (!(opened || roomy) || x(hz) - lastLabel < LABEL_WIDTH) continue;
    lastLabel = x(hz);
    pen.fillStyle = colour(opened ? "ink" : "faint");
    pen.fillText(name, x(hz), area.top - 6);
  }
}

/**
 * @param {Band} band
 * @param {Waterfall} waterfall
 * @returns {import("./plot.js").Drawing}
 */
function spectrumDrawing({ spectrum, channels }, waterfall) {
  const { min, max, format } = frequencyAxis(spectrum);
  const step = (max - min) / spectrum.levels_dbfs.length;
  const inView = channels.filter(({ frequency_hz: hz }) => hz > min && hz < max);
  return {
    x: { min, max, hidden: true },
    y: { title: "dBFS", reach: LEVELS_DBFS, width: AXIS_WIDTH },
    headroom: 20,
    lines: [
      line(spaced(spectrum.levels_dbfs, min + step / 2, step), "trace", { borderWidth: 1.25 }),
      line(spaced(waterfall.peaks(), min + step / 2, step), "faint", { borderWidth: 1 }),
    ],
    under: (surface) => drawChannels(surface, inView),
    describe: ({ x, y }) => `${figure(y, 1)} dBFS at ${format(x)}`,
  };
}

/**
 * @param {Band} band
 * @param {Waterfall} waterfall
 * @returns {import("./plot.js").Drawing}
 */
function waterfallDrawing({ spectrum }, waterfall) {
  const picture = waterfall.picture();
  return {
    x: frequencyAxis(spectrum),
    y: {
      title: "Seconds ago", min: -HISTORY_S, max: 0, step: 30, width: AXIS_WIDTH,
      format: (seconds) => exact(-seconds),
    },
    lines: [],
    under: ({ pen, area: { left, top, right, bottom } }) =>
      pen.drawImage(picture, left, top, right - left, bottom - top),
  };
}

function whyNoSpectrum() {
  const state = daemon.status?.source.state;
  if (!state) return notice("No spectrum", "It returns when the daemon does.");
  if (state === "none") {
    return notice("No source", "This daemon only serves its log. Give it a --source to receive.");
  }
  return notice("No samples", "Check the radio and its cable. The daemon keeps trying it.");
}

/** @param {AbortSignal} signal */
export async function bandPlots(signal) {
  const element = h("div", "band");
  let waterfall = new Waterfall();
  /** @type {Band} */
  let band;
  const spectrumPlot = new Plot("The band's spectrum", () => spectrumDrawing(band, waterfall));
  const waterfallPlot = new Plot("The band's waterfall", () => waterfallDrawing(band, waterfall));

  async function update() {
    const asked = waterfall;
    const second = waterfall.nextSecond;
    const reply = daemon.status &&
      await get("spectrum", { history_from_s: second }).catch(() => undefined);
    if (!reply?.spectrum) {
      announce(element, whyNoSpectrum());
      return;
    }
    band = reply;
    asked.add(band.spectrum);
    if (spectrumPlot.parentNode !== element) fill(element, spectrumPlot, waterfallPlot);
    spectrumPlot.redraw();
    if (waterfall.nextSecond !== second) waterfallPlot.redraw();
  }

  on("back", () => { waterfall = new Waterfall(); }, signal);
  await update();
  repeat(() => document.hidden || update(), POLL_MS, signal);
  return element;
}
