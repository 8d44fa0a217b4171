package io.completa.alerts;

import io.completa.config.Section;
import io.completa.engine.Report;
import io.completa.engine.Status;
import io.completa.formats.ReportWords;
import io.completa.formats.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;

/**
 * One condition of a rule.
 *
 * @param finding what a matrix has in this respect, as words that follow its name
 */
record Condition(Predicate<Observation> test, Function<Observation, String> finding) {
  static final List<String> KEYS =
      List.of(
          "status",
          "coverage",
          "core-rows",
          "core-columns",
          "min-core-rows",
          "min-core-columns",
          "min-core-share",
          "uniqueness-lost",
          "max-noise-gain",
          "max-error",
          "max-relative-error");

  /** Those of a rule that the status decides. */
  static List<Condition> onTheStatus(Section rule) {
    List<Condition> conditions = new ArrayList<>();
    if (rule.has("status")) {
      Status wanted = rule.choice("status", Status.class);
      conditions.add(
          new Condition(
              seen -> reaches(seen.report().status(), wanted), seen -> status(seen.report())));
    }
    if (rule.bool("uniqueness-lost")) {
      Predicate<Observation> lost =
          seen -> seen.everUnique() && seen.report().status() != Status.UNIQUELY_COMPLETABLE;
      conditions.add(
          new Condition(
              lost,
              seen ->
                  (lost.test(seen) ? "is no longer unique, and " : "") + status(seen.report())));
    }
    return conditions;
  }

  /** Those that a larger core may yet meet. */
  static List<Condition> onTheCore(Section rule) {
    List<Condition> conditions = new ArrayList<>();
    share(rule, "coverage", "cells", report -> report.core().coverage(), conditions);
    share(rule, "min-core-share", "entries", Condition::shareOfEntries, conditions);
    size(rule, "row", report -> report.core().rows(), conditions);
    size(rule, "column", report -> report.core().columns(), conditions);
    named(rule, "row", Observation::coreHasRow, conditions);
    named(rule, "column", Observation::coreHasColumn, conditions);
    return conditions;
  }

  static String status(Report report) {
    return "is " + ReportWords.words(report.status());
  }

  /** One completion is finitely many, and a matrix often leaps to it in a single check. */
  private static boolean reaches(Status actual, Status wanted) {
    return actual == wanted
        || (wanted == Status.FINITELY_COMPLETABLE && actual == Status.UNIQUELY_COMPLETABLE);
  }

  private static double shareOfEntries(Report report) {
    return (double) Objects.requireNonNullElse(report.core().entries(), 0L)
        / (double) Math.max(1, report.entries());
  }

  private static void share(
      Section rule, String key, String of, ToDoubleFunction<Report> share, List<Condition> into) {
    if (rule.has(key)) {
      double least = rule.number(key, 0, 1);
      into.add(
          new Condition(
              seen ->
                  seen.report().core().rows() > 0 && share.applyAsDouble(seen.report()) >= least,
              seen ->
                  "has %s of its %s in the core (wanted: %s)"
                      .formatted(
                          ReportWords.percent(share.applyAsDouble(seen.report())),
                          of,
                          ReportWords.percent(least))));
    }
  }

  private static void size(
      Section rule, String line, ToIntFunction<Report> size, List<Condition> into) {
    String key = "min-core-" + line + "s";
    if (rule.has(key)) {
      int least = rule.integer(key, 1, Integer.MAX_VALUE);
      into.add(
          new Condition(
              seen -> size.applyAsInt(seen.report()) >= least,
              seen ->
                  String.format(
                      Locale.ROOT,
                      "has %s in the core (wanted: %,d)",
                      Words.count(size.applyAsInt(seen.report()), line, line + "s"),
                      least)));
    }
  }

  private static void named(
      Section rule,
      String line,
      Function<Observation, Predicate<String>> inCore,
      List<Condition> into) {
    String key = "core-" + line + "s";
    if (rule.has(key)) {
      List<String> ids = Rule.notEmpty(rule, key);
      into.add(
          new Condition(
              seen -> ids.stream().allMatch(inCore.apply(seen)),
              seen ->
                  String.format(
                      Locale.ROOT,
                      "has %,d of %s in the core",
                      ids.stream().filter(inCore.apply(seen)).count(),
                      Words.count(ids.size(), "named " + line, "named " + line + "s"))));
    }
  }
}
