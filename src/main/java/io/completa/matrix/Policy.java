package io.completa.matrix;

import static java.util.Objects.requireNonNullElse;

import io.completa.alerts.Rules;
import io.completa.config.NamePattern;
import io.completa.config.Section;
import io.completa.engine.Kind;
import io.completa.engine.Settings;
import io.completa.store.Definition;
import io.completa.store.Setting;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** What the configuration says about matrices: how each is judged, checked and limited. */
public final class Policy {
  private static final int MAX_RANKS = 16;

  private static final List<String> KEYS =
      Stream.concat(Setting.ALL.stream().map(one -> one.key), Stream.of("seed", "max-iterations"))
          .toList();

  private record Rule(NamePattern names, Settings settings) {}

  private final Limits limits;
  private final Settings defaults;
  private final List<Rule> rules = new ArrayList<>();
  private final Rules alerts;
  private final double backoff;
  private final Duration maxPause;
  private final int threads;

  /** Reads the blocks defaults, matrices, checks and limits. */
  public Policy(Section given, Rules alerts) {
    Section root = given.withDefaults(Policy.class, "defaults.conf");
    limits = Limits.from(given);
    Section usual = root.section("defaults").only(KEYS.toArray(String[]::new));
    defaults = read(usual);
    for (Section rule : root.sections("matrices")) {
      rule.only(Stream.concat(Stream.of("match"), KEYS.stream()).toArray(String[]::new));
      rules.add(new Rule(new NamePattern(rule.string("match")), read(rule.withDefaults(usual))));
    }
    Section checks = root.section("checks").only("backoff", "max-pause", "threads");
    backoff = checks.number("backoff", 0, 100);
    maxPause = checks.duration("max-pause");
    threads =
        checks.has("threads")
            ? checks.integer("threads", 1, 1024)
            : Math.max(2, Runtime.getRuntime().availableProcessors() / 2);
    this.alerts = alerts;
  }

  public Limits limits() {
    return limits;
  }

  /**
   * The settings of a matrix: its definition, then the first rule that matches, then the defaults.
   *
   * @throws Matrices.Refused if the definition is wrong or passes a limit
   */
  public Settings settings(String matrix, Definition definition) {
    Settings base =
        rules.stream()
            .filter(rule -> rule.names().matches(matrix))
            .map(Rule::settings)
            .findFirst()
            .orElse(defaults);
    if (definition.equals(Definition.NONE)
        || definition.equals(Definition.NONE.withKind(base.kind()))) {
      return base;
    }
    try {
      return allowed(definition.over(inherited(base, definition)))
          .withSeed(base.seed())
          .withMaxIterations(base.maxIterations());
    } catch (IllegalArgumentException e) {
      throw new Matrices.Refused(String.valueOf(e.getMessage()));
    }
  }

  /** What of the configured settings suits a definition. */
  private static Definition inherited(Settings base, Definition definition) {
    Definition inherited = Definition.of(base);
    Kind kind = requireNonNullElse(definition.kind(), base.kind());
    // A shape declared for the other kind says nothing about this one.
    if (kind != base.kind() || (kind == Kind.GRAM && declaresShape(definition))) {
      inherited = inherited.with(Setting.ROWS, 0).with(Setting.COLUMNS, 0);
    }
    for (Setting<Boolean> one : Setting.NOT_FOR_GRAM) {
      inherited = kind == Kind.GRAM ? inherited.with(one, false) : inherited;
    }
    int lowest = definition.over(inherited).sets(Setting.OFFSETS, true) ? 0 : 1;
    return inherited.with(
        Setting.RANKS, base.ranks().stream().map(rank -> Math.max(lowest, rank)).toList());
  }

  /** Whether a definition gives a matrix these settings, as far as they go. */
  boolean gives(String matrix, Definition definition, Definition settings) {
    try {
      Definition given = Definition.of(settings(matrix, definition));
      return settings.over(given).equals(given);
    } catch (Matrices.Refused e) {
      return false;
    }
  }

  Rules alerts() {
    return alerts;
  }

  Pace newPace() {
    return new Pace(backoff, maxPause);
  }

  public int threads() {
    return threads;
  }

  private static boolean declaresShape(Definition definition) {
    return definition.get(Setting.ROWS) != null || definition.get(Setting.COLUMNS) != null;
  }

  private Settings read(Section section) {
    Kind kind = section.choice("kind", Kind.class);
    int rows = section.integer("rows", 0, Integer.MAX_VALUE);
    int columns = section.integer("columns", 0, Integer.MAX_VALUE);
    if (kind == Kind.GRAM && rows != columns && rows != 0 && columns != 0) {
      throw section.error("columns", "must equal rows, since a Gram matrix is square");
    }
    for (Setting<Boolean> one : Setting.NOT_FOR_GRAM) {
      if (section.bool(one.key) && kind == Kind.GRAM) {
        throw section.error(one.key, "must be false for a Gram matrix");
      }
    }
    try {
      return allowed(Definition.from(section))
          .withSeed(section.wholeNumber("seed", Long.MIN_VALUE, Long.MAX_VALUE))
          .withMaxIterations(section.integer("max-iterations", 1, Integer.MAX_VALUE));
    } catch (IllegalArgumentException e) {
      throw section.error("ranks", "is wrong: " + e.getMessage());
    }
  }

  private Settings allowed(Definition whole) {
    List<Integer> ranks = Objects.requireNonNull(whole.get(Setting.RANKS));
    if (ranks.size() > MAX_RANKS) {
      throw new IllegalArgumentException("a matrix may have at most " + MAX_RANKS + " ranks");
    }
    for (int rank : ranks) {
      if (rank > limits.maxRank()) {
        throw new IllegalArgumentException(
            "rank " + rank + " is above completa.limits.rank = " + limits.maxRank());
      }
    }
    return whole.toSettings();
  }
}
