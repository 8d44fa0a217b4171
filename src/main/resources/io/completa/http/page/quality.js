// The noise gain and the error: over time, as a map, and as lists of weak points.
import { h, svg } from "./dom.js";
import { clock, count, figure, id, muted, plural, span, table } from "./parts.js";

const MARGIN = { top: 12, right: 16, bottom: 26, left: 56 };
const HEIGHT = 190;
const LAG_SECONDS = 3;

/** One measured figure over time. Both can span orders of magnitude, so the scale is logarithmic. */
export function trend(samples, field, name, width) {
  const points = samples.filter((sample) => sample[field] > 0)
    .map((sample) => ({ at: Date.parse(sample.time), value: sample[field] }));
  if (points.length === 0) return muted("Nothing has been measured yet.");
  const values = points.map(({ value }) => Math.log10(value));
  const [low, high] = [Math.min(...values) - 0.05, Math.max(...values) + 0.05];
  const first = points[0].at;
  const span = Math.max(5000, (points.at(-1).at - first) * 1.04);
  const right = width - MARGIN.right;
  const x = (at) => MARGIN.left + ((at - first) / span) * (right - MARGIN.left);
  const y = (log) => MARGIN.top + ((high - log) / (high - low)) * (HEIGHT - MARGIN.top - MARGIN.bottom);
  const label = `${name} went from ${figure(points[0].value)} to ${figure(points.at(-1).value)}`;
  return svg("svg", { class: "chart", viewBox: `0 0 ${width} ${HEIGHT}`, role: "img", "aria-label": label },
    [low, (low + high) / 2, high].map((log) => [
      svg("path", { class: "grid", d: `M${MARGIN.left} ${y(log)}H${right}` }),
      svg("text", { x: MARGIN.left - 8, y: y(log) + 4, "text-anchor": "end" }, figure(10 ** log)),
    ]),
    svg("text", { x: MARGIN.left, y: HEIGHT - 4 }, clock(first)),
    svg("text", { x: right, y: HEIGHT - 4, "text-anchor": "end" }, clock(first + span)),
    svg("path", {
      class: "line",
      d: `M${x(first)} ${y(values[0])}${points.map((p, i) => `H${x(p.at)}V${y(values[i])}`).join("")}H${right}`,
    }));
}

export function gainLine({ noiseGain: gain }) {
  if (!gain) return gain === null ? "There is no core to measure." : "The core is being measured.";
  return `An error of 0.1 in the ratings becomes ${gain.converged ? "about" : "over"} ${figure(0.1 * gain.median)} in a`
    + ` typical cell of the core, and stays under ${figure(0.1 * gain.p95)} in 95% of them.`;
}

/** Says what a measurement rests on, once that is no longer the whole matrix. */
export function lag(measurement) {
  if (!measurement?.checkedAt || measurement.reportAgeSeconds < LAG_SECONDS) return "";
  return ` Measured on ${plural(measurement.entries, "entry", "entries")}, and out of date for ${span(measurement.reportAgeSeconds)}.`;
}

export function errorLine({ accuracy }, { scaleColumns }) {
  if (!accuracy) return "The error cannot be told yet.";
  const share = `${Math.round(100 * accuracy.relativeError)}%`;
  if (scaleColumns) return `Expect an estimate to be off by ${share} of its column's deviation.`;
  return `Expect an estimate to be off by ${figure(accuracy.error)}, which is ${share} of the ratings' deviation. About ${figure(accuracy.noise)} would remain at this`
    + ` rank however many ratings came.${accuracy.withoutRating > 0 ? ` ${plural(accuracy.withoutRating, "entry has", "entries have")} no rating.` : ""}`;
}

/** The core with its most stable rows at the top and columns at the left; stronger colour is weaker. */
export function gainMap(map) {
  if (!map) return muted("There is no core yet.");
  const all = map.noiseGains.flat();
  const [low, high] = [Math.min(...all), Math.max(...all)];
  const strength = (gain) => (high > low ? Math.log(gain / low) / Math.log(high / low) : 0);
  const range = `Noise gain from ${figure(low)} (pale) to ${figure(high)} (strong)`;
  return [
    svg("svg", {
      class: "map", viewBox: `0 0 ${map.columns.length} ${map.rows.length}`, preserveAspectRatio: "none", role: "img", "aria-label": range,
    }, map.noiseGains.map((line, i) => line.map((gain, j) =>
      svg("rect", { x: j, y: i, width: 1, height: 1, "fill-opacity": (0.08 + 0.92 * strength(gain)).toFixed(2) })))),
    h("p", { class: "legend" }, `${range}. The core's most stable rows and columns come first.`),
  ];
}

export function weakPoints({ lines, joints, criticalEntries }) {
  const cell = ({ row, column }) => [id(row), " × ", id(column)];
  return [
    lines.length > 0 && table([["Least stable"], ["Entries", "number"], ["Gain", "number"]], lines.map((line) =>
      [[h("span", { class: "muted" }, `${line.axis} `), id(line.id)], count(line.entries), figure(line.noiseGain)])),
    joints.slice(0, 3).map((joint) => h("p", { class: "finding" },
      `A group of ${plural(joint.rows, "row")} and ${plural(joint.columns, "column")}, among them `,
      id(joint.rowIds[0] ?? joint.columnIds[0]), `, hangs on ${plural(joint.entries, "entry", "entries")}`,
      ` (gain ${figure(joint.noiseGain)}).`)),
    criticalEntries.slice(0, 3).map((entry) => h("p", { class: "finding" },
      "Without ", cell(entry), ` the core loses ${plural(entry.lostRows, "row")} and ${plural(entry.lostColumns, "column")}.`)),
  ];
}
