// One matrix: its status at each rank, and the panels for the chosen rank.
import { get, matrixUrl, poll } from "./api.js";
import { byId, h, show } from "./dom.js";
import { panels } from "./panels.js";
import {
  STALE_SECONDS, STATUSES, badge, clock, connection, count, explain, figure, link, meter, notice, plural, sentence, span,
} from "./parts.js";

/** Returns a function that chooses another rank. */
export function matrixView(matrix, rank, signal) {
  byId("name").textContent = matrix;
  const follow = panels(matrix, signal);
  const refresh = poll(signal, async (stop) => {
    const view = await get(matrixUrl(matrix), stop);
    const report = view.reports.find((r) => r.rank === rank) ?? view.reports[0];
    connection();
    draw(view, report);
    follow(report, view);
  }, (error) => {
    connection(error);
    const gone = error.status === 404;
    show(byId("notices"), notice("warning", gone ? "Not found." : "Not up to date.", explain(error)));
    if (gone) {
      show(byId("facts"));
      show(byId("ranks"));
      follow();
    }
  });
  return (chosen) => {
    rank = chosen;
    refresh();
  };
}

function draw(view, chosen) {
  const waiting = view.settings.ranks.filter((rank) => !view.reports.some((report) => report.rank === rank));
  show(byId("facts"), [
    view.settings.kind === "gram" && "Gram matrix",
    view.settings.offsets && "With offsets",
    chosen && `${plural(chosen.rows, "row")} × ${plural(chosen.columns, "column")}`,
    chosen?.leftOut
      ? `${count(chosen.entries)} of ${plural(view.entries, "entry", "entries")} in scope: ${scope(view.settings)}`
      : plural(view.entries, "entry", "entries"),
    view.upToDate ? "up to date" : "not yet up to date",
  ].filter(Boolean).join(" · "));
  show(byId("notices"),
    view.failure && notice("failure", view.setAside ? "Not in memory." : "Checks are failing.", sentence(view.failure)),
    view.notes.map((note) => note.startsWith("rule ")
      ? notice("warning", "An alert cannot fire.", sentence(note.replace(" cannot fire", "")))
      : notice("", "Note.", sentence(note))),
    view.alerts.map((alert) => incident(alert, view.reports)),
    !view.failure && waiting.length > 0 && notice("", `The first check is under way at rank ${waiting.join(", ")}.`));
  show(byId("ranks"), view.reports.map((report) =>
    rankCard(report, view.checks.find(({ rank }) => rank === report.rank), report === chosen)));
}

function scope({ window, rowIds, columnIds, minRowEntries, minColumnEntries }) {
  const side = (noun, ids, least) =>
    ids ? `the listed ${noun}` : least > 0 && `${noun} with ${plural(least, "entry", "entries")} or more`;
  return [window && `the last ${window}`, side("rows", rowIds, minRowEntries), side("columns", columnIds, minColumnEntries)]
    .filter(Boolean).join(", ") || "the listed lines";
}

function forecast({ entries, low, high, seconds, reason }) {
  if (entries === null) return sentence(`no forecast: ${reason}`);
  return `Unique after about ${plural(entries, "more entry", "more entries")} (90%: ${count(low)} to ${count(high)})`
    + (seconds === null ? "." : `, in ${span(seconds)} at the recent pace.`);
}

/** An incident stays open through its hold time, which must not read as the current status. */
function incident({ rule, since, finding, report: then }, reports) {
  const now = reports.find((report) => report.rank === then.rank) ?? then;
  return notice("alert", "Alert firing:", `${rule} at rank ${then.rank}, since ${clock(since)}.`,
    finding && !finding.startsWith("is ") && ` It fired on this: the matrix ${finding}.`,
    now.status !== then.status && ` The matrix is now ${STATUSES[now.status].label.toLowerCase()}.`);
}

function rankCard(report, { reportAgeSeconds: age }, current) {
  const { matrix, rank, status, degreesOfFreedom: freedom } = report;
  return h("a", { class: "card rank", href: link({ matrix, rank }), "aria-current": current && "true" },
    h("span", { class: "rank-title" }, h("strong", {}, `Rank ${rank}`), badge(status)),
    h("span", {}, STATUSES[status].meaning),
    h("span", { class: "muted" },
      sentence(report.reason),
      status === "NOT_COMPLETABLE" && freedom > 0 && ` It needs at least ${plural(freedom, "more entry", "more entries")}.`),
    report.forecast && status !== "UNIQUELY_COMPLETABLE" && h("span", {}, forecast(report.forecast)),
    (report.noiseGain || report.accuracy) && h("span", {}, [
      report.noiseGain && `Noise gain ${figure(report.noiseGain.median)}`,
      report.accuracy && `Expected error ${figure(report.accuracy.error)}`,
    ].filter(Boolean).join(" · ")),
    age >= STALE_SECONDS && h("span", { class: "tag warning" }, `Out of date for ${span(age)}`),
    meter(report));
}
