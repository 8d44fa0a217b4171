package io.completa.alerts;

import io.completa.config.NamePattern;
import io.completa.config.Section;
import io.completa.engine.Report;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One alert rule.
 *
 * @param name its key in the configuration
 * @param matrices the names of the matrices that it watches
 * @param ranks the ranks that it watches; empty means all
 * @param size whether a matrix is large enough for it
 * @param status its conditions on the status
 * @param core its conditions on the core
 * @param quality its conditions on the noise gain and the error
 * @param fireAfter how long the condition must hold before an incident opens
 * @param resolveAfter how long it must fail before the incident closes
 * @param once whether it never fires a second time for one matrix and rank
 */
record Rule(
    String name,
    Predicate<String> matrices,
    List<Integer> ranks,
    Predicate<Observation> size,
    List<Condition> status,
    List<Condition> core,
    QualityLimits quality,
    Duration fireAfter,
    Duration resolveAfter,
    boolean once) {

  private static final List<String> KEYS =
      List.of(
          "enabled",
          "match",
          "ranks",
          "min-rows",
          "min-columns",
          "min-entries",
          "fire-after",
          "resolve-after",
          "once");
  private static final Duration LONGEST_HOLD = Duration.ofDays(100);

  boolean covers(int rank) {
    return ranks.isEmpty() || ranks.contains(rank);
  }

  /**
   * Whether the rule holds. Empty if that hangs on a core which may yet grow, or on a measurement.
   */
  Optional<Boolean> holds(Observation seen) {
    if (!size.test(seen) || !status.stream().allMatch(one -> one.test().test(seen))) {
      return Optional.of(false);
    }
    boolean inCore = core.stream().allMatch(one -> one.test().test(seen));
    if (inCore && quality.waitFor(seen.awaited())) {
      return Optional.empty();
    }
    boolean met = inCore && quality.metBy(seen.report());
    boolean hangsOnTheCore = !inCore || quality.noiseGain() != null;
    return met || seen.report().settled() || !hangsOnTheCore ? Optional.of(met) : Optional.empty();
  }

  /** How a matrix stands to the conditions, as words that follow its name. */
  String finding(Observation seen) {
    Stream<String> measured = quality.findings(seen.report()).stream();
    String words =
        Stream.concat(
                measured,
                Stream.concat(core.stream(), status.stream()).map(one -> one.finding().apply(seen)))
            .distinct()
            .collect(Collectors.joining(", and "));
    return words.isEmpty() ? Condition.status(seen.report()) : words;
  }

  /** Reads the rule with this name from the block of all rules. */
  static Rule from(Section rules, String name) {
    Section rule =
        rules
            .section(name)
            .withDefaults(Rule.class, "rule-defaults.conf")
            .only(Stream.concat(KEYS.stream(), Condition.KEYS.stream()).toArray(String[]::new));
    List<Condition> status = Condition.onTheStatus(rule);
    List<Condition> core = Condition.onTheCore(rule);
    QualityLimits quality = QualityLimits.from(rule);
    if (status.isEmpty() && core.isEmpty() && !quality.any()) {
      throw rules.error(name, "needs a condition: " + String.join(", ", Condition.KEYS));
    }
    boolean enabled = rule.bool("enabled");
    List<NamePattern> patterns = notEmpty(rule, "match").stream().map(NamePattern::new).toList();
    return new Rule(
        name,
        matrix -> enabled && patterns.stream().anyMatch(pattern -> pattern.matches(matrix)),
        rule.integers("ranks", 0, Integer.MAX_VALUE),
        leastSize(rule),
        status,
        core,
        quality,
        hold(rule, "fire-after"),
        hold(rule, "resolve-after"),
        rule.bool("once"));
  }

  private static Predicate<Observation> leastSize(Section rule) {
    int rows = rule.integer("min-rows", 0, Integer.MAX_VALUE);
    int columns = rule.integer("min-columns", 0, Integer.MAX_VALUE);
    int entries = rule.integer("min-entries", 0, Integer.MAX_VALUE);
    return seen -> {
      Report report = seen.report();
      return report.rows() >= rows && report.columns() >= columns && report.entries() >= entries;
    };
  }

  static List<String> notEmpty(Section rule, String key) {
    List<String> values = rule.strings(key);
    if (values.isEmpty()) {
      throw rule.error(key, "cannot be an empty list");
    }
    return values;
  }

  private static Duration hold(Section rule, String key) {
    Duration hold = rule.duration(key);
    if (hold.compareTo(LONGEST_HOLD) > 0) {
      throw rule.error(key, "cannot be longer than " + LONGEST_HOLD.toDays() + " days");
    }
    return hold;
  }
}
