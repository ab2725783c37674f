// The band's last two minutes, as rows of peaks and as a picture.
import { colour } from "./plot.js";

export const HISTORY_S = 120;

const RANGE_DB = 70; // from the noise to the brightest colour
const NOISE_DB = 3; // where the noise lies in that range, so that a drop in it shows too
const LOWEST_DBFS = -120; // a made signal may have no noise at all
const SHADES = 256;

/** The colours from quiet to loud, four bytes each. */
function palette() {
  const pen = penOf(SHADES, 1);
  const gradient = pen.createLinearGradient(0, 0, SHADES, 0);
  ["quiet", "faint", "clear", "loud"].forEach((name, i, names) =>
    gradient.addColorStop(i / (names.length - 1), colour(`water-${name}`)));
  pen.fillStyle = gradient;
  pen.fillRect(0, 0, SHADES, 1);
  return new Uint32Array(pen.getImageData(0, 0, SHADES, 1).data.buffer);
}

/**
 * @param {number} width
 * @param {number} height
 */
function penOf(width, height) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}

/** @param {Numbers} values */
function median(values) {
  const sorted = Float32Array.from(values.flatMap((value) => value ?? [])).sort();
  return sorted[sorted.length >> 1];
}

export class Waterfall {
  /** @type {(Levels & {noise: number})[]} One for each second, oldest first. */
  #rows = [];

  /** The first second that is not here yet. */
  get nextSecond() {
    return (this.#rows.at(-1)?.elapsed_s ?? -1) + 1;
  }

  /** @param {Spectrum} spectrum */
  add({ elapsed_s: elapsed, history = [] }) {
    const added = history.map((row) => ({ ...row, noise: median(row.levels_dbfs) }));
    const restarted = elapsed < this.nextSecond;
    this.#rows = restarted ? [] : [...this.#rows, ...added]
      .filter((row) => row.elapsed_s >= Math.floor(elapsed) - HISTORY_S);
  }

  /** The highest level of each bin. */
  peaks() {
    return (this.#rows[0]?.levels_dbfs ?? []).map((_, bin) => {
      const peak = Math.max(...this.#rows.map((row) => row.levels_dbfs[bin] ?? -Infinity));
      return isFinite(peak) ? peak : null;
    });
  }

  /** A pixel for each bin and second, with the newest row at the top. */
  picture() {
    const bins = this.#rows[0]?.levels_dbfs.length ?? 1;
    const pen = penOf(bins, HISTORY_S);
    const image = pen.createImageData(bins, HISTORY_S);
    const pixels = new Uint32Array(image.data.buffer);
    const shades = palette();
    const floor = Math.max(LOWEST_DBFS, median(this.#rows.map(({ noise }) => noise)) - NOISE_DB);
    for (const { elapsed_s: second, levels_dbfs: levels } of this.#rows) {
      const start = (this.nextSecond - 1 - second) * bins;
      levels.forEach((level, bin) => {
        const share = Math.max(0, Math.min(1, ((level ?? floor) - floor) / RANGE_DB));
        pixels[start + bin] = shades[Math.round(share * (SHADES - 1))];
      });
    }
    pen.putImageData(image, 0, 0);
    return pen.canvas;
  }
}
