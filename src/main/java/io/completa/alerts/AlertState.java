package io.completa.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * What a matrix's alerts remember, and its stored form. The collections are mutable.
 *
 * @param incidents the event that opened each open incident
 * @param holds since when a rule's condition has disagreed with whether it is firing
 * @param everUnique the ranks at which the matrix has been proven unique
 * @param fired the rules that have ever fired
 */
record AlertState(
    Map<RuleRank, AlertEvent> incidents,
    Map<RuleRank, Instant> holds,
    Set<Integer> everUnique,
    Set<RuleRank> fired) {
  private static final int VERSION = 1;

  /** A rule at one rank. */
  record RuleRank(String rule, int rank) {}

  static AlertState empty() {
    return new AlertState(
        new LinkedHashMap<>(), new LinkedHashMap<>(), new TreeSet<>(), new LinkedHashSet<>());
  }

  byte[] toBytes() {
    ObjectNode json = AlertEvent.JSON.createObjectNode().put("version", VERSION);
    json.putArray("incidents").addAll(incidents.values().stream().map(AlertEvent::toTree).toList());
    ArrayNode held = json.putArray("holds");
    holds.forEach(
        (key, since) ->
            held.addObject()
                .put("rule", key.rule())
                .put("rank", key.rank())
                .put("since", since.toString()));
    everUnique.forEach(json.putArray("everUnique")::add);
    ArrayNode past = json.putArray("fired");
    fired.forEach(key -> past.addObject().put("rule", key.rule()).put("rank", key.rank()));
    return json.toString().getBytes(UTF_8);
  }

  static AlertState parse(byte[] bytes) {
    JsonNode json = AlertEvent.tree(bytes);
    int version = json.required("version").asInt();
    if (version != VERSION) {
      throw new IllegalArgumentException(
          "the stored alert state has version " + version + "; this release reads " + VERSION);
    }
    AlertState state = empty();
    for (JsonNode incident : json.required("incidents")) {
      AlertEvent event = AlertEvent.fromTree(incident);
      state.incidents.put(new RuleRank(event.rule(), event.report().rank()), event);
    }
    for (JsonNode hold : json.required("holds")) {
      state.holds.put(
          new RuleRank(hold.required("rule").asText(), hold.required("rank").asInt()),
          AlertEvent.instant(hold.required("since")));
    }
    json.required("everUnique").forEach(rank -> state.everUnique.add(rank.asInt()));
    // Earlier releases kept no such list, but an open incident has fired.
    json.path("fired")
        .forEach(
            key ->
                state.fired.add(
                    new RuleRank(key.required("rule").asText(), key.required("rank").asInt())));
    state.fired.addAll(state.incidents.keySet());
    return state;
  }
}
