// Colours the field on a polar grid. Between its points the level is interpolated, but never across
// an interface.

import { find, html } from "./dom.js";
import { clamp, withMinus } from "./numbers.js";

// Nine steps of the colour map "inferno", by N. Smith and S. van der Walt (CC0).
const INFERNO = [
  [0, 0, 4], [33, 12, 74], [87, 16, 110], [138, 34, 106], [188, 55, 84],
  [228, 90, 49], [249, 142, 9], [249, 203, 53], [252, 255, 164],
];

const PALETTE = new Uint32Array(
  Uint8ClampedArray.from({ length: 256 * 4 }, (_, index) => {
    const at = (Math.floor(index / 4) / 255) * (INFERNO.length - 1);
    const low = Math.min(Math.floor(at), INFERNO.length - 2);
    const [from, to] = [INFERNO[low][index % 4], INFERNO[low + 1][index % 4]];
    return index % 4 === 3 ? 255 : from + (to - from) * (at - low);
  }).buffer,
);

const polarPixelsBySize = new Map();

/** Each pixel's distance from the centre, in pixels, and its angle in turns. */
function polarPixels(size) {
  if (!polarPixelsBySize.has(size)) {
    const [distances, turns] = [new Float32Array(size * size), new Float32Array(size * size)];
    for (let pixel = 0; pixel < size * size; ++pixel) {
      const x = (pixel % size) + 0.5 - size / 2;
      const y = size / 2 - Math.floor(pixel / size) - 0.5;
      distances[pixel] = Math.sqrt(x * x + y * y);
      turns[pixel] = Math.atan2(y, x) / (2 * Math.PI);
    }
    polarPixelsBySize.set(size, { distances, turns });
  }
  return polarPixelsBySize.get(size);
}

/** A map's answer as rings of points. */
export class PolarGrid {
  constructor({ table, query, setting }) {
    [this.firstAngle, , this.angleCount] = query.angles;
    this.radii = table.numbers("rho_m").filter((_, row) => row % this.angleCount === 0).map((rho) => rho * 1e3);
    this.levels = table.numbers("db");
    this.errors = table.numbers("rel_err");
    this.extent = setting.extent;
    this.towards = setting.tx.phi;
    this.interfaces = setting.body.interfaces;
  }

  #region(rho) {
    return this.interfaces.filter((radius) => rho < radius * (1 - 1e-9)).length;
  }

  /** A ring's index, with a fraction where `rho` lies between two rings of its own region. */
  ringAt(rho) {
    const outer = this.radii.findIndex((radius) => radius > rho);
    if (outer <= 0) return outer === 0 ? 0 : this.radii.length - 1;
    const [below, above] = [this.radii[outer - 1], this.radii[outer]];
    const [hasBelow, hasAbove] = [below, above].map((radius) => this.#region(radius) === this.#region(rho));
    return hasBelow === hasAbove ? outer - 1 + (rho - below) / (above - below) : outer - (hasBelow ? 1 : 0);
  }

  spokeAt(degrees) {
    const turns = (degrees - this.firstAngle) / 360;
    return (turns - Math.floor(turns)) * (this.angleCount - 1);
  }

  point(ring, spoke) {
    const row = ring * this.angleCount + spoke;
    const phi = this.firstAngle + (360 * spoke) / (this.angleCount - 1);
    return { rho: this.radii[ring], phi, level: this.levels[row], error: this.errors[row] };
  }

  /** A round level near the top. The few points beside the source would make it jump about. */
  topLevel() {
    const levels = Float64Array.from(this.levels.filter(Number.isFinite)).sort();
    return 10 * Math.ceil((levels[Math.floor(0.997 * levels.length)] ?? 0) / 10);
  }
}

export function paint(canvas, grid, top, span, size) {
  const { angleCount, radii } = grid;
  // The level is NaN only on the source.
  const shades = Float32Array.from(grid.levels, (level) =>
    Number.isNaN(level) ? 255 : clamp(255 * (1 + (level - top) / span), -255, 510));
  const perPixel = 4;
  const rings = Float64Array.from({ length: (perPixel * size) / 2 + 1 }, (_, step) =>
    grid.ringAt((2 * step * grid.extent) / (perPixel * size)));
  const { distances, turns } = polarPixels(size);
  const image = new ImageData(size, size);
  const pixels = new Uint32Array(image.data.buffer);
  for (let pixel = 0; pixel < pixels.length; ++pixel) {
    const ring = rings[Math.min(Math.round(distances[pixel] * perPixel), rings.length - 1)];
    const spoke = grid.spokeAt(360 * turns[pixel]);
    const [i, j] = [Math.min(Math.floor(ring), radii.length - 2), Math.min(Math.floor(spoke), angleCount - 2)];
    const at = i * angleCount + j;
    const inner = shades[at] + (shades[at + 1] - shades[at]) * (spoke - j);
    const outer = shades[at + angleCount] + (shades[at + angleCount + 1] - shades[at + angleCount]) * (spoke - j);
    pixels[pixel] = PALETTE[clamp(Math.round(inner + (outer - inner) * (ring - i)), 0, 255)];
  }
  canvas.width = canvas.height = size;
  canvas.getContext("2d").putImageData(image, 0, 0);
}

export function drawColourBar(top, span, unit) {
  const colours = new Uint8ClampedArray(PALETTE.slice().reverse().buffer);
  find("#colour-bar canvas").getContext("2d").putImageData(new ImageData(colours, 1), 0, 0);
  const steps = span % 60 === 0 ? 6 : 4;
  const labels = Array.from({ length: steps + 1 }, (_, step) =>
    html("li", {}, step === 0 ? "≥ " : step === steps ? "≤ " : "", withMinus(top - (span * step) / steps)));
  find("#colour-bar ol").replaceChildren(...labels);
  find("#colour-unit").textContent = unit;
}
