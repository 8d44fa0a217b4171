package io.completa.proof;

import io.completa.rigidity.Framework;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * One use of a rule, as a certificate states it. {@code docs/certificates.md} has each rule's
 * lists. A negative vertex is one that the last step {@code invent} made up.
 */
final class Step {
  final String rule;
  final Map<String, int[]> vertices = new LinkedHashMap<>();

  /** For a split: its rank, and each vertex's group. */
  int rank;

  int[] groups = {};

  Step(String rule) {
    this.rule = rule;
  }

  /** A step on the free and the pinned vertices of a framework. */
  static Step on(String rule, Framework framework) {
    return new Step(rule)
        .with("lines", framework.freeNames())
        .with("pinned", Arrays.copyOfRange(framework.names(), framework.free, framework.size()));
  }

  /** The step that takes determined cells, two places each, as observed. */
  static Step known(IntArrayList cells) {
    return new Step("known")
        .with("rows", IntStream.range(0, cells.size() / 2).map(i -> cells.getInt(2 * i)).toArray())
        .with(
            "columns",
            IntStream.range(0, cells.size() / 2).map(i -> cells.getInt(2 * i + 1)).toArray());
  }

  Step with(String list, int[] members) {
    if (members.length > 0) {
      vertices.put(list, members);
    }
    return this;
  }

  Step renamed(IntUnaryOperator names) {
    Step other = new Step(rule);
    vertices.forEach(
        (list, members) -> other.with(list, Arrays.stream(members).map(names).toArray()));
    other.rank = rank;
    other.groups = groups;
    return other;
  }
}
