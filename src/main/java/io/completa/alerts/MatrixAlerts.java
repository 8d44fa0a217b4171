package io.completa.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.completa.alerts.AlertState.RuleRank;
import io.completa.engine.Report;
import io.completa.engine.Settings;
import io.completa.engine.Status;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;

/**
 * The alert rules of one matrix, as a state machine: reports and the time go in, events come out.
 * It does no I/O and reads no clock. Not thread-safe.
 *
 * <p>Each rule and rank is either firing or not. When the rule's condition disagrees with that, a
 * hold starts; if the disagreement lasts for the rule's hold time, the state flips and an event is
 * returned. Storing {@link #state()} atomically with those events makes each appear exactly once.
 */
public final class MatrixAlerts {
  private final String matrix;
  private final List<Rule> rules;
  private final AlertState state;

  /**
   * The latest report that decided each rule. Not stored: a restored hold must not run out before a
   * check has confirmed its condition.
   */
  private final Map<RuleRank, Decision> latest = new HashMap<>();

  private record Decision(Report report, String finding) {}

  private long revision;

  MatrixAlerts(String matrix, List<Rule> rules, AlertState state) {
    this.matrix = matrix;
    this.rules = rules;
    this.state = state;
  }

  /**
   * Takes the result of a check at one rank, and returns the events that are due.
   *
   * @param awaited the measurements that the report is still going to get
   */
  public List<AlertEvent> observe(
      Report report,
      Awaited awaited,
      Predicate<String> coreHasRow,
      Predicate<String> coreHasColumn,
      Instant now) {
    int rank = report.rank();
    note(report.status() == Status.UNIQUELY_COMPLETABLE && state.everUnique().add(rank));
    Observation seen =
        new Observation(
            report, awaited, coreHasRow, coreHasColumn, state.everUnique().contains(rank));
    Predicate<RuleRank> removed = key -> key.rank() == rank && rule(key).isEmpty();
    state.incidents().keySet().stream()
        .filter(removed)
        .forEach(key -> latest.put(key, new Decision(report, Condition.status(report))));
    List<AlertEvent> events = drop(removed, now);
    for (Rule rule : rules) {
      Optional<Boolean> holds = rule.covers(rank) ? rule.holds(seen) : Optional.empty();
      if (holds.isPresent()) {
        RuleRank key = new RuleRank(rule.name(), rank);
        latest.put(key, new Decision(report, rule.finding(seen)));
        boolean firing = state.incidents().containsKey(key);
        if (holds.get() == firing || (!firing && rule.once() && state.fired().contains(key))) {
          note(state.holds().remove(key) != null);
        } else {
          note(state.holds().putIfAbsent(key, millis(now)) == null);
        }
      }
    }
    events.addAll(tick(now));
    return events;
  }

  /** Returns the events whose hold has run out. */
  public List<AlertEvent> tick(Instant now) {
    List<AlertEvent> events = new ArrayList<>();
    for (RuleRank key : List.copyOf(state.holds().keySet())) {
      if (due(key).filter(due -> !due.isAfter(now)).isPresent()) {
        state.holds().remove(key);
        events.add(state.incidents().containsKey(key) ? resolve(key, now) : fire(key, now));
      }
    }
    return events;
  }

  /** Forgets every other rank, and resolves its incidents at once. */
  public List<AlertEvent> retainRanks(Collection<Integer> ranks, Instant now) {
    List<AlertEvent> events = drop(key -> !ranks.contains(key.rank()), now);
    note(state.everUnique().retainAll(ranks));
    latest.keySet().removeIf(key -> !ranks.contains(key.rank()));
    return events;
  }

  /** When {@link #tick} next has something to return, unless a report comes first. */
  public Optional<Instant> deadline() {
    return state.holds().keySet().stream()
        .flatMap(key -> due(key).stream())
        .min(Comparator.naturalOrder());
  }

  /** Says which rules cannot fire, given the matrix's settings and its measured reports. */
  public List<String> notes(Settings settings, List<Report> measured) {
    List<String> notes = new ArrayList<>();
    for (Rule rule : rules) {
      if (rule.quality().any() && settings.ranks().stream().anyMatch(rule::covers)) {
        rule.quality()
            .obstacles(settings, measured.stream().filter(one -> rule.covers(one.rank())).toList())
            .forEach(cause -> notes.add("rule " + rule.name() + " cannot fire: " + cause));
      }
    }
    return List.copyOf(notes);
  }

  /** The events that opened the incidents still open. */
  public List<AlertEvent> firing() {
    return List.copyOf(state.incidents().values());
  }

  /** A count that moves whenever {@link #state()} changes. */
  public long revision() {
    return revision;
  }

  /** Everything that {@link Rules#restore} needs. */
  public byte[] state() {
    return state.toBytes();
  }

  private Optional<Rule> rule(RuleRank key) {
    return rules.stream()
        .filter(rule -> rule.name().equals(key.rule()) && rule.covers(key.rank()))
        .findFirst();
  }

  private Optional<Instant> due(RuleRank key) {
    Instant since = state.holds().get(key);
    if (since == null || !latest.containsKey(key)) {
      return Optional.empty();
    }
    boolean firing = state.incidents().containsKey(key);
    return rule(key).map(rule -> since.plus(firing ? rule.resolveAfter() : rule.fireAfter()));
  }

  private List<AlertEvent> drop(Predicate<RuleRank> gone, Instant now) {
    note(state.holds().keySet().removeIf(gone));
    List<AlertEvent> events = new ArrayList<>();
    for (RuleRank key : state.incidents().keySet().stream().filter(gone).toList()) {
      events.add(resolve(key, now));
    }
    return events;
  }

  private AlertEvent fire(RuleRank key, Instant now) {
    String identity = key.rule() + "/" + key.rank() + "/" + now + "/" + revision + "/" + matrix;
    String id = UUID.nameUUIDFromBytes(identity.getBytes(UTF_8)).toString();
    Decision last = Objects.requireNonNull(latest.get(key));
    AlertEvent event =
        new AlertEvent(
            id,
            key.rule(),
            AlertEvent.State.FIRING,
            millis(now),
            millis(now),
            last.report(),
            last.finding());
    state.fired().add(key);
    state.incidents().put(key, event);
    note(true);
    return event;
  }

  private AlertEvent resolve(RuleRank key, Instant now) {
    AlertEvent opened = Objects.requireNonNull(state.incidents().remove(key));
    note(true);
    // The incident may have opened on an instance whose clock is ahead.
    Instant time = now.isBefore(opened.since()) ? opened.since() : millis(now);
    Decision last = latest.getOrDefault(key, new Decision(opened.report(), opened.finding()));
    return new AlertEvent(
        opened.id(),
        key.rule(),
        AlertEvent.State.RESOLVED,
        time,
        opened.since(),
        last.report(),
        last.finding());
  }

  private void note(boolean changed) {
    if (changed) {
      revision++;
    }
  }

  private static Instant millis(Instant time) {
    return time.truncatedTo(ChronoUnit.MILLIS);
  }
}
