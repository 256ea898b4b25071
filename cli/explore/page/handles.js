// An antenna on the cross-section, which the pointer or the arrow keys move.

import { setAttributes, svg } from "./dom.js";
import { clamp, roundStep, tidy, toRadians, wrapDegrees } from "./numbers.js";
import { hasPort, REACH } from "./setting.js";

/** Half of what the antenna spans along rho and along phi, as seen down the axis. */
function halfSpans({ kind, size }) {
  const half = size / 2;
  return {
    "wire-rho": [half, 0], "wire-phi": [0, half],
    "loop-phi": [half, 0], "loop-rho": [0, half], "loop-z": [half, half],
  }[kind] ?? [0, 0];
}

const toCartesian = ({ rho, phi }) => [rho * Math.cos(toRadians(phi)), rho * Math.sin(toRadians(phi))];

export class Handle {
  #end;
  #onMove;
  #metal = svg("path", { class: "metal" });
  #setting = null;
  /** From the pointer to the antenna, during a drag. */
  #offset = null;

  constructor(end, placeOf, onMove) {
    this.#end = end;
    this.#onMove = onMove;
    const name = end === "tx" ? "Transmitter" : "Receiver";
    this.node = svg(
      "g",
      {
        id: `${end}-handle`, class: `antenna ${end}`, tabindex: 0, role: "slider", display: "none",
        "aria-label": `${name}: left and right move it round, up and down change its height`,
        "aria-valuemin": 0, "aria-valuemax": 360,
      },
      svg("circle", { class: "reach", r: 10 }),
      this.#metal,
      svg("circle", { class: "knob", r: 4.4 }),
      svg("text", {}, name[0]),
    );
    this.node.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      const [pointer, antenna] = [placeOf(event), this.#setting[end]].map(toCartesian);
      this.#offset = [antenna[0] - pointer[0], antenna[1] - pointer[1]];
      this.node.setPointerCapture(event.pointerId);
    });
    this.node.addEventListener("pointermove", (event) => this.#offset && this.#drag(toCartesian(placeOf(event))));
    this.node.addEventListener("lostpointercapture", () => {
      this.#offset = null;
      onMove(end, {});
    });
    this.node.addEventListener("keydown", (event) => this.#step(event));
    // Not every browser heeds touch-action within a drawing.
    this.node.addEventListener("touchmove", (event) => event.preventDefault(), { passive: false });
  }

  draw(setting, scale) {
    this.#setting = setting;
    const antenna = setting[this.#end];
    const [x, y] = toCartesian(antenna).map((part) => part * scale);
    const [out, round] = halfSpans(antenna).map((half) => half * scale);
    const loop = `M${-out},0a${out},${out} 0 0 0 ${2 * out},0a${out},${out} 0 0 0 ${-2 * out},0`;
    setAttributes(this.#metal, {
      d: out && round ? loop : `M${-out},${-round}L${out},${round}`,
      transform: `rotate(${-antenna.phi})`,
    });
    setAttributes(this.node, {
      display: "inline",
      transform: `translate(${x} ${-y})`,
      "aria-valuenow": wrapDegrees(antenna.phi),
      "aria-valuetext": `${antenna.phi} degrees round, ${antenna.height} mm above the surface`,
    });
  }

  /** It rides on the surface, unless one that can be an implant is pulled well into the core. */
  #allowedHeight(wanted) {
    const { body, extent, [this.#end]: antenna } = this.#setting;
    const grain = roundStep(body.radius / 400);
    const height = tidy(grain * Math.round(wanted / grain));
    if (!hasPort(antenna) && body.radius + height < 0.8 * body.interfaces.at(-1)) {
      return Math.max(height, -body.radius);
    }
    return clamp(height, this.#lowest(), tidy(grain * Math.floor((REACH * extent - body.radius) / grain)));
  }

  #lowest() {
    const antenna = this.#setting[this.#end];
    return tidy(halfSpans(antenna)[0] + (hasPort(antenna) ? 2 : 1));
  }

  #drag(pointer) {
    const [x, y] = [pointer[0] + this.#offset[0], pointer[1] + this.#offset[1]];
    const height = this.#allowedHeight(Math.hypot(x, y) - this.#setting.body.radius);
    const phi = wrapDegrees(Math.round((Math.atan2(y, x) * 180) / Math.PI));
    this.#onMove(this.#end, { height, phi }, this.#setting.extent);
  }

  #step(event) {
    const step = { ArrowUp: [1, 0], ArrowDown: [-1, 0], ArrowLeft: [0, 1], ArrowRight: [0, -1] }[event.key];
    if (!step || event.altKey) return;
    event.preventDefault();
    const { height, phi } = this.#setting[this.#end];
    const size = event.shiftKey ? 10 : 1;
    const floor = height > 0 ? Math.min(height, this.#lowest()) : -this.#setting.body.radius;
    this.#onMove(this.#end, { height: Math.max(tidy(height + size * step[0]), floor), phi: wrapDegrees(phi + size * step[1]) });
  }
}
