package io.completa.bench.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.completa.formats.files.RatingFile;
import io.completa.formats.files.context.ReadOptions;
import io.completa.formats.files.context.ReadOptions.Format;
import io.completa.formats.files.entries.EntrySink;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/**
 * Times the reading of generated ratings, as CSV and as Parquet, beside a bare FastCSV pass. Each
 * pass has a fresh JVM, as a command does, and they take turns.
 */
public final class ReadingBench {
  private static final int LINES = Integer.getInteger("lines", 20_000_000);
  private static final int ROUNDS = 5;
  private static final List<String> PASSES =
      List.of("FastCSV", "CSV", "Parquet", "Parquet in one group");

  /** The rows in a group when pandas writes the file. Spark fills one group with all of them. */
  private static final int GROUP = 1 << 20;

  private static final MessageType SCHEMA =
      MessageTypeParser.parseMessageType(
          "message ratings { optional int64 userId; optional int64 movieId;"
              + " optional double rating; optional int64 timestamp; }");

  /** Counts the entries, and adds up their ratings and the lengths of their ids. */
  private static final class Sum implements EntrySink {
    private long entries;
    private double sum;

    @Override
    public void accept(String row, String column, double rating, String time, boolean retraction) {
      entries++;
      sum += rating + row.length() + column.length();
    }

    @Override
    public void declare(int rows, int columns, boolean gram) {}
  }

  private ReadingBench() {}

  /** Takes a folder for the files, and in a JVM that makes one pass, the name of that pass. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Path csv = Path.of(args[0], "ratings-" + LINES + ".csv");
    Path parquet = Path.of(args[0], "ratings-" + LINES + "-groups.parquet");
    Path whole = Path.of(args[0], "ratings-" + LINES + ".parquet");
    if (args.length > 1) {
      long start = System.nanoTime();
      double sum =
          switch (args[1]) {
            case "FastCSV" -> bare(csv);
            case "CSV" -> read(csv);
            case "Parquet" -> read(parquet);
            default -> read(whole);
          };
      System.out.println((System.nanoTime() - start) / 1e9 + " " + sum);
      return;
    }
    if (!Files.exists(csv) || !Files.exists(parquet)) {
      generate(csv, parquet, whole);
    }
    double[][] seconds = new double[PASSES.size()][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      String[] sums = new String[PASSES.size()];
      for (int pass = 0; pass < PASSES.size(); pass++) {
        String[] result = inFreshJvm(args[0], PASSES.get(pass)).split(" ", -1);
        seconds[pass][round] = Double.parseDouble(result[0]);
        sums[pass] = result[1];
      }
      if (!sums[1].equals(sums[2]) || !sums[1].equals(sums[3])) {
        throw new IllegalStateException("CSV and Parquet gave different entries");
      }
    }
    Stream.of(seconds).forEach(Arrays::sort);
    for (int pass = 0; pass < PASSES.size(); pass++) {
      double median = seconds[pass][ROUNDS / 2];
      System.out.printf(
          Locale.ROOT,
          "reading %,d lines, %s: %.2f s (%.2f to %.2f), %.2f times FastCSV's%n",
          LINES,
          PASSES.get(pass),
          median,
          seconds[pass][0],
          seconds[pass][ROUNDS - 1],
          median / seconds[0][ROUNDS / 2]);
    }
  }

  private static String inFreshJvm(String folder, String pass)
      throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Dlines=" + LINES,
                "-cp",
                System.getProperty("java.class.path"),
                ReadingBench.class.getName(),
                folder,
                pass)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8).trim();
    if (process.waitFor() != 0) {
      throw new IllegalStateException("the pass " + pass + " failed");
    }
    return output;
  }

  private static double bare(Path csv) throws IOException {
    long length = 0;
    try (CsvReader<CsvRecord> records = CsvReader.builder().ofCsvRecord(csv)) {
      for (CsvRecord record : records) {
        length += record.getField(0).length() + record.getField(1).length();
      }
    }
    return (double) length;
  }

  private static double read(Path file) {
    ReadOptions options =
        new ReadOptions(
            Format.AUTO,
            null,
            null,
            null,
            null,
            false,
            List.of(),
            List.of(),
            List.of(),
            null,
            null,
            null,
            null,
            false);
    Sum sink = new Sum();
    RatingFile.read(List.of(file.toString()), options, sink, note -> {});
    if (sink.entries != LINES) {
      throw new IllegalStateException(sink.entries + " entries were read from " + file);
    }
    return sink.sum;
  }

  /** Shaped like MovieLens 20M: by user, with 145 ratings each, of 27,000 movies. */
  private static void generate(Path csv, Path parquet, Path whole) throws IOException {
    Path unfinished = Path.of(csv + ".part");
    Random random = new Random(1);
    try (Writer text = Files.newBufferedWriter(unfinished);
        ParquetWriter<Group> inGroups = writer(parquet, GROUP);
        ParquetWriter<Group> inOne = writer(whole, Integer.MAX_VALUE)) {
      text.write("userId,movieId,rating,timestamp\n");
      for (int i = 0; i < LINES; i++) {
        long user = 1L + i / 145;
        long movie = 1 + (long) (27_000 * Math.pow(random.nextDouble(), 3));
        double stars = (1 + random.nextInt(10)) / 2.0;
        long time = 1_000_000_000L + random.nextInt(400_000_000);
        text.write(user + "," + movie + "," + stars + "," + time + "\n");
        Group row =
            new SimpleGroup(SCHEMA)
                .append("userId", user)
                .append("movieId", movie)
                .append("rating", stars)
                .append("timestamp", time);
        inGroups.write(row);
        inOne.write(row);
      }
    }
    Files.move(unfinished, csv, StandardCopyOption.REPLACE_EXISTING);
  }

  private static ParquetWriter<Group> writer(Path file, int rowsInGroup) throws IOException {
    return ExampleParquetWriter.builder(new LocalOutputFile(file))
        .withConf(new PlainParquetConfiguration())
        .withType(SCHEMA)
        .withWriteMode(ParquetFileWriter.Mode.OVERWRITE)
        .withCompressionCodec(CompressionCodecName.SNAPPY)
        .withRowGroupRowCountLimit(rowsInGroup)
        .build();
  }
}
