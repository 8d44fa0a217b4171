package io.completa.engine;

import java.util.List;

/**
 * What keeps a matrix from being uniquely completable.
 *
 * @param causes sentences that name the causes, those that counting entries misses included
 * @param total how many rows and columns lie outside the core, of those that have entries or are
 *     listed
 * @param items one page of them, those that lack the most first
 */
public record Blockers(List<String> causes, int total, List<Item> items) {

  /** Whether an id names a row or a column. A Gram matrix's ids are listed as rows. */
  public enum Axis {
    ROW,
    COLUMN
  }

  /**
   * A row or column outside the core.
   *
   * @param axis whether it is a row or a column
   * @param id its id
   * @param entries how many entries it has
   * @param entriesInCore how many of those lie in the core's columns (for a column: rows)
   * @param lacks how many more such entries would bring it into the core
   */
  public record Item(Axis axis, String id, int entries, int entriesInCore, int lacks) {}
}
