package io.completa.checker;

import java.util.Locale;
import java.util.random.RandomGenerator;

/**
 * The integers modulo the prime 2⁶¹ − 1, and the limits on the work in them. What holds at random
 * points holds at generic ones, unless those points are a root of some minor. The probability of
 * that is at most the minor's degree over the prime (Schwartz and Zippel).
 */
final class Field {
  private static final long PRIME = (1L << 61) - 1;
  private static final double MOST_NUMBERS =
      Math.min(1e9, (double) Runtime.getRuntime().maxMemory() / 80);

  private final RandomGenerator random;
  private double work;

  Field(RandomGenerator random, double work) {
    this.random = random;
    this.work = work;
  }

  long[] random(int length) {
    return random.longs(length, 1, PRIME).toArray();
  }

  /** Counts products that are about to be computed. */
  void spend(double products) {
    if (products > work) {
      throw new Refusal(
          String.format(
              Locale.ROOT, "it needs %.1e more products, and %.1e are left", products, work),
          true);
    }
    work -= products;
  }

  /** Asks for room for so many numbers. */
  void reserve(double numbers) {
    if (numbers > MOST_NUMBERS) {
      throw new Refusal("it needs a larger heap", true);
    }
  }

  static long plus(long a, long b) {
    return minus(a + b, PRIME);
  }

  static long minus(long a, long b) {
    return a - b + ((a - b) >> 63 & PRIME);
  }

  /** 2⁶¹ ≡ 1, so the product's bits from the 61st on are added to those below. */
  static long times(long a, long b) {
    long low = a * b;
    return plus(low & PRIME, low >>> 61 | Math.multiplyHigh(a, b) << 3);
  }

  /** By Fermat's little theorem. Zero gives zero. */
  static long inverse(long a) {
    long result = 1;
    for (long exponent = PRIME - 2, power = a;
        exponent > 0;
        exponent >>= 1, power = times(power, power)) {
      result = exponent % 2 == 1 ? times(result, power) : result;
    }
    return result;
  }
}
