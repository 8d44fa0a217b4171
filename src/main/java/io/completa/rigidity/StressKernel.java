package io.completa.rigidity;

/**
 * The kernel that a framework's stress matrices share, on one side of it. A second completion
 * differs from the first by vectors of this kernel, so vertices on which it vanishes are fixed.
 */
public interface StressKernel {
  /**
   * For each free vertex, whether the kernel seems to vanish there.
   *
   * @param anchors none for a pinned framework; otherwise {@code rank} vertices of this side, which
   *     take up the change of basis
   */
  boolean[] vanishing(int[] anchors);

  /** Whether an answer of {@link #vanishing} is proven. Some kernels prove only a whole side. */
  boolean proves(boolean[] vanishing);
}
