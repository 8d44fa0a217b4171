package io.completa.kafka.backup;

import io.completa.config.SetupException;
import io.completa.formats.SafeText;
import io.completa.kafka.Await;
import io.completa.kafka.Cluster;
import io.completa.kafka.host.StateReader;
import io.completa.matrix.HeapBudget;
import io.completa.matrix.Matrix;
import io.completa.matrix.PatternLoad;
import io.completa.matrix.Policy;
import io.completa.store.MatrixContents;
import io.completa.store.PartitionState;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;

/**
 * Writes every matrix of a service to a folder. It reads the state topic itself, so it also gets
 * the matrices that the service has set aside, and writes nothing to Kafka.
 */
public final class Exporter {
  /** Small matrices are loaded together, up to about this much of chunks. */
  private static final long GROUP_BYTES = 4 << 20;

  private static final int ATTEMPTS = 5;

  /**
   * What was exported.
   *
   * @param problems a line for each matrix that is missing from the folder, or is not whole there
   */
  public record Result(int matrices, long entries, List<String> problems) {}

  private final Cluster cluster;
  private final Admin admin;
  private final Policy policy;
  private final Path folder;
  private final Set<String> done = new HashSet<>();
  private final List<String> stems = new ArrayList<>();
  private final List<String> problems = new ArrayList<>();
  private long entries;

  /** The policy gives the settings of matrices whose state is of version 1, which has none. */
  public Exporter(Cluster cluster, Admin admin, Policy policy, Path folder) {
    this.cluster = cluster;
    this.admin = admin;
    this.policy = policy;
    this.folder = folder;
  }

  /** Exports, if asked only once every entry that Kafka has acknowledged is stored. */
  public Result run(boolean wait) throws IOException {
    String state = cluster.topics().state();
    if (!Await.get(admin.listTopics().names()).contains(state)) {
      throw new SetupException(
          "Kafka at %s has no topic %s; is the topic prefix right?"
              .formatted(cluster.bootstrapServers(), state));
    }
    ExportFolder.prepare(folder);
    if (wait) {
      new ServiceProgress(cluster, admin)
          .awaitAcknowledged("; --no-wait exports only what is stored");
    }
    try (StateReader reader = new StateReader(cluster, admin)) {
      for (TopicDescription topic :
          Await.get(admin.describeTopics(List.of(state)).allTopicNames()).values()) {
        for (int partition = 0; partition < topic.partitions().size(); partition++) {
          exportPatiently(reader, partition);
        }
      }
    }
    ExportFolder.finish(folder, stems);
    return new Result(stems.size(), entries, List.copyOf(problems));
  }

  private void exportPatiently(StateReader reader, int partition) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        export(reader, partition);
        return;
      } catch (StateReader.ChunkGone e) {
        if (attempt == ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  private void export(StateReader reader, int partition) throws IOException {
    PartitionState state = reader.read(partition, () -> false);
    List<String> group = new ArrayList<>();
    long bytes = 0;
    for (String name : new TreeSet<>(state.matrices().keySet())) {
      if (!done.contains(name)) {
        group.add(name);
        bytes += state.matrix(name).bytes();
      }
      if (bytes >= GROUP_BYTES) {
        export(reader, partition, state, group);
        group.clear();
        bytes = 0;
      }
    }
    export(reader, partition, state, group);
  }

  private void export(StateReader reader, int partition, PartitionState state, List<String> names)
      throws IOException {
    Instant now = Instant.now();
    HeapBudget budget = HeapBudget.unlimited();
    List<Matrix> matrices =
        names.stream()
            .map(name -> new Matrix(name, state.matrix(name), policy, budget, now))
            .toList();
    Map<Matrix, PatternLoad> loads = new LinkedHashMap<>();
    matrices.stream()
        .filter(Matrix::needsLoad)
        .forEach(one -> loads.put(one, one.newLoadWithTimes()));
    PatternLoad.runAll(loads.values(), state, reader.values(partition, () -> false));
    loads.forEach((matrix, load) -> matrix.loaded(load, now));
    for (Matrix matrix : matrices) {
      done.add(matrix.name());
      write(matrix);
    }
  }

  private void write(Matrix matrix) throws IOException {
    Optional<MatrixContents.Frozen> contents = matrix.contents();
    String name = "matrix " + SafeText.quoted(matrix.name());
    if (contents.isEmpty()) {
      problems.add(name + " is not exported: " + matrix.view().failure());
      return;
    }
    matrix.flaw().ifPresent(flaw -> problems.add(name + " is exported as it stands: " + flaw));
    String stem = ExportFolder.stem(stems.size() + 1, matrix.name());
    ExportedMatrix.write(folder, stem, matrix.export(), contents.get());
    stems.add(stem);
    entries += matrix.entries();
  }
}
