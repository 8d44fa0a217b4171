package io.completa.proof;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Some steps, after the proofs that they rest on. Growth and gluing need no step, since a checker
 * applies them by itself. Immutable, and shared among the blocks that grew from one another.
 */
final class Proof {
  private final List<Proof> earlier;
  private final List<Step> steps;

  Proof(List<Proof> earlier, List<Step> steps) {
    this.earlier = List.copyOf(earlier);
    this.steps = List.copyOf(steps);
  }

  static Proof of(Step step) {
    return new Proof(List.of(), List.of(step));
  }

  /** That of a block with these groups. */
  static Proof of(List<ProvenBlock.Group> groups) {
    return groups.size() == 1
        ? groups.get(0).proof
        : new Proof(groups.stream().map(group -> group.proof).toList(), List.of());
  }

  Proof after(Proof other) {
    return new Proof(List.of(other, this), List.of());
  }

  /**
   * Every step once, in an order in which each can be checked. Proofs can nest too deep to recurse.
   */
  List<Step> inOrder() {
    List<Step> all = new ArrayList<>();
    Set<Proof> seen = new HashSet<>(Set.of(this));
    Deque<Map.Entry<Proof, Iterator<Proof>>> path =
        new ArrayDeque<>(List.of(Map.entry(this, earlier.iterator())));
    while (!path.isEmpty()) {
      Iterator<Proof> rest = path.element().getValue();
      if (!rest.hasNext()) {
        all.addAll(path.pop().getKey().steps);
        continue;
      }
      Proof next = rest.next();
      if (seen.add(next)) {
        path.push(Map.entry(next, next.earlier.iterator()));
      }
    }
    return all;
  }
}
