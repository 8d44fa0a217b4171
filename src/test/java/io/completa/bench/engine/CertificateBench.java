package io.completa.bench.engine;

import java.nio.file.Path;
import java.util.List;

/** What a certificate costs at rank 10, as whole processes. Release 0.2.0 recorded no proof. */
final class CertificateBench {
  private CertificateBench() {}

  static void run(List<Rating> ratings, Path folder) throws Exception {
    String file =
        Rating.write(ratings, "user,item,rating\n", folder.resolve("certified.csv")).toString();
    String proof = folder.resolve("certificate.json").toString();
    String release = folder.resolve("34a0148/target/completa.jar").toString();
    double[] times =
        Timing.medians(
            1,
            15,
            List.of(
                () ->
                    Timing.output(
                        new ProcessBuilder("java", "-jar", release, "check", file, "--rank", "10")),
                () -> Timing.output(Timing.check(file, "--rank", 10, "--certificate", proof)),
                () ->
                    Timing.output(
                        new ProcessBuilder(
                            "java", "-jar", "target/completa.jar", "verify", file, proof))));
    System.out.printf(
        "certificate: check %.2f s in release 0.2.0, and %.2f s with its certificate: %.2f times that; verify %.2f s: %.2f times check%n",
        times[0], times[1], times[1] / times[0], times[2], times[2] / times[1]);
  }
}
