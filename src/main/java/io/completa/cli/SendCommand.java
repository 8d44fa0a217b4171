package io.completa.cli;

import io.completa.config.Section;
import io.completa.engine.Monitor;
import io.completa.formats.InputException;
import io.completa.formats.SafeText;
import io.completa.formats.Words;
import io.completa.formats.files.RatingFile;
import io.completa.formats.files.entries.EntryList;
import io.completa.formats.files.entries.EntrySink;
import io.completa.formats.files.entries.TimeList;
import io.completa.formats.values.BadValue;
import io.completa.formats.values.Role;
import io.completa.formats.values.Scalars;
import io.completa.kafka.Cluster;
import io.completa.matrix.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Sends a ratings file to Kafka. The whole file is read first, so a broken one sends nothing. */
@Command(description = "Streams a ratings file into Kafka.")
final class SendCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "Ratings, or a folder of them; - is standard input. All are of the one matrix.")
  private List<String> files = new ArrayList<>();

  @Option(
      names = "--matrix",
      paramLabel = "ID",
      required = true,
      description = "The matrix that the entries belong to.")
  private String matrix = "";

  @Option(
      names = "--order-by",
      paramLabel = "COLUMN",
      description = "Send in the order of this field: numbers, epoch times or dates.")
  private @Nullable String orderBy;

  @Option(names = "--rate", paramLabel = "N", description = "Send at most N entries a second.")
  private double rate = Double.POSITIVE_INFINITY;

  @Option(
      names = "--no-values",
      description = "Send only which entries are observed, and keep the ratings out of Kafka.")
  private boolean noValues;

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  @Mixin private FileOptions fileOptions = new FileOptions();

  @Spec private CommandSpec spec = CommandSpec.create();

  @Override
  public Integer call() {
    if (matrix.isEmpty()) {
      throw new InputException("--matrix cannot be empty");
    }
    if (!(rate > 0)) {
      throw new InputException("--rate must be above 0");
    }
    FileOptions.requireInputOnce(files);
    Section configuration = kafka.configuration(Map.of());
    Cluster cluster = Cluster.from(configuration);
    int idLength = Limits.from(configuration).records().idLength();
    try {
      Scalars.requireShort(matrix, "--matrix", idLength);
    } catch (BadValue e) {
      throw new InputException(String.valueOf(e.getMessage()), e);
    }
    String named = fileOptions.timeField();
    if (orderBy != null && named != null && !named.equals(orderBy)) {
      throw new InputException("--order-by and --time must name the same field");
    }
    String field = orderBy != null ? orderBy : named;
    TimeList times = fileOptions.newTimes(field != null);
    EntryList entries = new EntryList(times);
    try (ProgressBar bar = new ProgressBar(spec.commandLine().getErr())) {
      RatingFile.read(
          files, fileOptions.toReadOptions(field, true), sink(entries, idLength, bar), bar::note);
      int[] order =
          orderBy == null
              ? IntStream.range(0, entries.size()).toArray()
              : times.order(entries.size());
      IntToLongFunction sent = sendsTimes(times, bar) ? times::millis : entry -> Monitor.NO_TIME;
      new Delivery(cluster, matrix, entries, sent, bar).send(order, rate);
    }
    String result =
        "Sent %s of matrix %s to %s; Kafka acknowledged all."
            .formatted(
                Words.count(entries.size(), "entry", "entries"),
                matrix,
                cluster.topics().entries());
    spec.commandLine().getOut().println(SafeText.terminal(result));
    return 0;
  }

  /** Only a field that {@code --time} names must be fit to send. */
  private boolean sendsTimes(TimeList times, ProgressBar bar) {
    boolean named = fileOptions.timeField() != null;
    // Small numbers under a name such as "position" only give an order.
    if (fileOptions.refusesTimes()
        || (!named && orderBy != null && !Role.TIME.names(orderBy) && times.areSmall())) {
      return false;
    }
    String flaw = times.flaw();
    if (flaw != null && named) {
      throw new InputException(flaw + ". Nothing was sent");
    } else if (flaw != null) {
      bar.note(
          SafeText.terminal(
              "warning: the entries get the time of sending, not the file's: " + flaw));
    } else if (times.areSmall()) {
      bar.note(MatrixReader.SMALL_TIMES);
    }
    return flaw == null;
  }

  private EntrySink sink(EntryList entries, int idLength, ProgressBar bar) {
    return new EntrySink() {
      @Override
      public void accept(
          String row, String column, double rating, @Nullable String time, boolean retraction) {
        Scalars.requireShort(row, "the row's id", idLength);
        Scalars.requireShort(column, "the column's id", idLength);
        entries.add(row, column, noValues ? Double.NaN : rating, time, retraction);
        bar.entriesRead(entries.size());
      }

      @Override
      public void declare(int rows, int columns, boolean gram) {
        bar.note(
            "warning: entries carry no shape; declare %d by %d in the service%s"
                .formatted(
                    rows, columns, gram ? ", and the kind gram. Both triangles are sent" : ""));
      }
    };
  }
}
