// The core's coverage at rising ranks, as bars.
import { h, svg } from "./dom.js";
import { count, percent } from "./parts.js";

const MARGIN = { top: 12, right: 8, bottom: 24, left: 50 };
const HEIGHT = 170;
const LABEL_WIDTH = 30;

export function curve({ reports, highestRank, complete, proven }, chosen, width) {
  const step = Math.min(64, (width - MARGIN.left - MARGIN.right) / Math.max(1, reports.length));
  const x = (place) => MARGIN.left + (place + 0.5) * step;
  const y = (share) => MARGIN.top + (1 - share) * (HEIGHT - MARGIN.top - MARGIN.bottom);
  const verdict = proven
    ? (highestRank > 0 ? `The highest rank with a core is ${highestRank}.` : "No rank has a core yet.")
    : `${highestRank > 0 ? `There is a core up to rank ${highestRank}` : "No core is proven"}; `
      + (complete ? "a bounded search may have missed one above." : "the search stopped there.");
  return [
    svg("svg", { class: "chart", viewBox: `0 0 ${width} ${HEIGHT}`, role: "img", "aria-label": verdict },
      [0, 0.5, 1].map((share) => [
        svg("path", { class: "grid", d: `M${MARGIN.left} ${y(share)}H${width - MARGIN.right}` }),
        svg("text", { x: MARGIN.left - 14, y: y(share) + 4, "text-anchor": "end" }, `${share * 100}%`),
      ]),
      reports.map(({ rank, core, settled }, place) =>
        svg("g", { class: `bar${rank === chosen ? " chosen" : ""}${settled ? "" : " unsettled"}` },
          svg("title", {},
            `Rank ${rank}: ${settled ? "" : "at least "}${count(core.rows)} × ${count(core.columns)}, ${percent(core.coverage)}`),
          svg("rect", { x: x(place) - 0.35 * step, y: y(core.coverage), width: 0.7 * step, height: y(0) - y(core.coverage) }),
          place % Math.ceil(LABEL_WIDTH / step) === 0 &&
            svg("text", { x: x(place), y: HEIGHT - 4, "text-anchor": "middle" }, String(rank))))),
    h("p", { class: "muted" }, verdict),
  ];
}
