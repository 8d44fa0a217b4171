package io.completa.checker;

/** Why a certificate is not accepted. It says nothing about whether its claim is true. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean tooLarge;

  Refusal(String reason, boolean tooLarge) {
    super(reason);
    this.tooLarge = tooLarge;
  }

  /** Whether a step was not checked, where otherwise one was found wrong. */
  public boolean tooLarge() {
    return tooLarge;
  }

  static void unless(boolean premise, String otherwise) {
    if (!premise) {
      throw new Refusal(otherwise, false);
    }
  }
}
