package io.completa.proof;

import java.util.List;

/**
 * What came of trying a rule on a piece.
 *
 * @param gained whether any block gained
 * @param next smaller pieces on which the rule may yet succeed
 * @param likely whether the piece looks like a block in a way that floating point cannot prove
 */
public record Attempt(boolean gained, List<Piece> next, boolean likely) {
  public Attempt(boolean gained, List<Piece> next) {
    this(gained, next, false);
  }

  public static final Attempt NOTHING = new Attempt(false, List.of());

  static Attempt of(boolean gained) {
    return new Attempt(gained, List.of());
  }
}
