package io.completa.alerts;

/** The measurements that a report is still going to get. A rule that needs one waits for it. */
public record Awaited(boolean noiseGain, boolean error) {
  public static final Awaited NOTHING = new Awaited(false, false);
}
