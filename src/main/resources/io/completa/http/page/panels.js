// The panels about one matrix at one rank. Each loads by itself, and only when the report changes.
import { get, matrixUrl, poll } from "./api.js";
import { chart, latestEvents } from "./chart.js";
import { curve } from "./curve.js";
import { byId, h, show } from "./dom.js";
import { count, explain, figure, id, muted, onPage, pageAt, pager, plural, sentence, table } from "./parts.js";
import { paint } from "./picture.js";
import { errorLine, gainLine, gainMap, lag, trend, weakPoints } from "./quality.js";

const ROWS = 6;
const MANY = 1000;
const LONGER_SECONDS = 60;

// These requests may solve, so they get time, and an open page leaves the solver mostly to others.
const PATIENCE_SECONDS = 120;
const BACKOFF = 4;

const CELLS = {
  OBSERVED: ["Observed", "This cell is one of the entries."],
  UNIQUELY_DETERMINED: ["Uniquely determined", "Every completion gives it the same value."],
  FINITELY_DETERMINED: ["Finitely determined", "It has finitely many possible values, perhaps only one."],
  FREE: ["Free", "It has infinitely many possible values."],
  UNDECIDED: ["Undecided", "The solver ran out of budget."],
};

/** Returns a function that takes each new report, or none, the open incidents and the settings. */
export function panels(matrix, signal) {
  let report;
  let version;
  let settings;
  const refreshers = [];

  /** Keeps one panel in step with the report. Returns a function that reloads it now. */
  function panel(target, load) {
    let loaded;
    const refresh = poll(signal, async (stop) => {
      const wanted = version;
      if (!report || loaded === wanted) return;
      const { rank } = report;
      await load((part, query) => get(matrixUrl(matrix, part, { rank, ...query }), stop, PATIENCE_SECONDS));
      loaded = wanted;
    }, (error) => show(byId(target), muted(explain(error))), BACKOFF);
    refreshers.push(refresh);
    return () => {
      loaded = undefined;
      refresh();
    };
  }

  const redrawChart = panel("chart", async (ask) => {
    const history = await ask("history");
    show(byId("chart"), chart(history, byId("chart").clientWidth));
    show(byId("events"), latestEvents(history));
    for (const [target, field, name] of [["gain", "noiseGain", "The noise gain"], ["error", "error", "The error"]]) {
      const width = byId(target).clientWidth;
      if (width > 0) show(byId(target), trend(history.samples, field, name, width));
    }
  });
  addEventListener("resize", redrawChart, { signal });

  const repaint = panel("picture-problem", async (ask) => {
    show(byId("core"), coreLine(report, settings.values));
    paint(byId("picture"), await ask("picture"));
    show(byId("picture-problem"));
  });
  addEventListener("themechange", repaint, { signal });

  let offset = 0;
  const reloadBlockers = panel("blockers", async (ask) => {
    const page = await pageAt(offset, (from) => ask("blockers", { offset: from, limit: ROWS }));
    offset = page.offset;
    show(byId("blockers"), blockers(page, report));
    show(byId("pager"), pager(page));
  });
  onPage((to) => {
    offset = to;
    reloadBlockers();
  });

  panel("suggestions", async (ask) =>
    show(byId("suggestions"), suggestions(await ask("suggestions", { limit: ROWS }), report)));

  panel("weak", async (ask) => {
    if (!settings.noiseGain || report.noiseGain === undefined) return;
    const points = await ask("weak-points", { limit: 5 });
    show(byId("map"), gainMap(points.map));
    show(byId("weak"), weakPoints(points));
  });

  let seconds;
  let ranks;
  const drawCurve = () => ranks && report && show(byId("curve"), curve(ranks, report.rank, byId("curve").clientWidth));
  const reloadCurve = panel("curve", async (ask) => {
    ranks = await ask("ranks", seconds ? { seconds } : {});
    drawCurve();
    byId("further").hidden = ranks.complete || Boolean(seconds);
  });
  addEventListener("resize", drawCurve, { signal });
  byId("further").addEventListener("click", () => {
    seconds = LONGER_SECONDS;
    byId("further").hidden = true;
    byId("curve").lastChild.textContent = "Searching…";
    reloadCurve();
  });

  let cell;
  const lookUp = panel("cell", async (ask) => {
    if (cell) show(byId("cell"), verdict(await ask("entry", cell)));
  });
  byId("lookup").addEventListener("submit", (event) => {
    event.preventDefault();
    cell = Object.fromEntries(new FormData(event.target));
    show(byId("cell"), muted("Looking…"));
    lookUp();
  });

  return (next, { alerts, settings: itsSettings, checks, bestRank } = {}) => {
    settings = itsSettings;
    const switched = next?.rank !== report?.rank;
    report = next;
    version = JSON.stringify([next, alerts]);
    byId("panels").hidden = !next;
    if (next) {
      document.querySelectorAll("[data-needs]").forEach((card) => (card.hidden = !settings[card.dataset.needs]));
      const check = checks.find(({ rank }) => rank === next.rank);
      show(byId("gain-line"), gainLine(next), next.noiseGain && lag(check.noiseGain));
      show(byId("error-line"), errorLine(next, settings), next.accuracy && lag(check.accuracy),
        bestRank && ` ${bestRank.notes.join(" ")}`);
    }
    if (next && switched) {
      offset = 0;
      document.querySelectorAll(".at-rank").forEach((label) => show(label, `at rank ${next.rank}`));
      for (const target of ["blockers", "suggestions", "curve", "weak"]) show(byId(target), muted("Working it out…"));
      refreshers.forEach((refresh) => refresh());
    }
  };
}

/** What is known of a larger core than the one found. */
function outlook({ core: { rows, columns, bound }, settled }) {
  if (bound?.rows === rows && bound.columns === columns) return rows > 0 ? " None is larger." : "";
  return [
    !settled && " The search has not finished.",
    bound && ` None can exceed ${count(bound.rows)} × ${count(bound.columns)}.`,
  ];
}

function coreLine(report, ratings) {
  const { matrix, rank, core } = report;
  if (core.rows === 0) return h("span", { class: "muted" }, "No block is proven unique yet.", outlook(report));
  return [
    h("span", {}, `The largest block proven unique has ${plural(core.rows, "row")} × ${plural(core.columns, "column")}.`,
      outlook(report)),
    h("a", { class: "button", href: matrixUrl(matrix, "core", ratings ? { rank, ratings } : { rank }), download: "" }, "Download the core"),
    h("a", { href: matrixUrl(matrix, "certificate", { rank }), download: "" }, "Its certificate"),
  ];
}

function blockers(page, { status }) {
  if (status === "UNIQUELY_COMPLETABLE") return muted("Nothing. The core is the whole matrix.");
  return [
    page.causes.map((cause) => muted(sentence(cause))),
    page.total > 0 && table(
      [["Outside"], ["Entries", "number"], ["In core", "number"], ["Lacks", "number"]],
      page.blockers.map((item) => [
        [h("span", { class: "muted" }, `${item.axis} `), id(item.id)],
        count(item.entries), count(item.entriesInCore), count(item.lacks),
      ])),
  ];
}

function suggestions({ matrix, rank, suggestions: cells }, { status }) {
  const unique = status === "UNIQUELY_COMPLETABLE";
  if (unique && cells.length === 0) return muted("Nothing more is needed at this rank.");
  if (cells.length === 0) return muted("No missing entry would help yet; more rows or columns may.");
  return [
    muted(`The missing entries that would ${unique ? "lower the noise gain" : "help"} most.`),
    table([["Row"], ["Column"]], cells.map((cell) => [id(cell.row), id(cell.column)])),
    cells.length === ROWS && h("p", { class: "more" },
      h("a", { href: matrixUrl(matrix, "suggestions", { rank, limit: MANY }) }, `Up to ${count(MANY)}, as JSON`)),
  ];
}

function verdict({ row, column, rowKnown, columnKnown, rating, rank, status, noiseGain, estimate, low, high, level }) {
  const [label, meaning] = CELLS[status];
  return h("p", { class: "answer" },
    h("span", { class: "muted" }, id(row), " × ", id(column), ` at rank ${rank}`),
    h("strong", {}, label),
    meaning,
    !rowKnown && h("span", {}, "The row ", id(row), " has no entry."),
    !columnKnown && h("span", {}, "The column ", id(column), " has no entry."),
    rating !== undefined && h("span", {}, "Rated ", h("b", {}, `${rating}`), "."),
    estimate !== undefined && h("span", {}, "Estimate ", h("b", {}, figure(estimate)),
      `; ${Math.round(100 * level)}% of such ratings lie from ${figure(low)} to ${figure(high)}.`),
    noiseGain != null && h("span", {}, `Noise gain ${figure(noiseGain)}.`));
}
