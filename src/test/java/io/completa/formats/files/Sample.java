package io.completa.formats.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.completa.formats.InputException;
import io.completa.formats.files.context.ReadOptions;
import io.completa.formats.files.context.ReadOptions.Format;
import io.completa.formats.files.entries.EntrySink;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What reading some bytes or files gave. Options are written as {@code name=value}. */
final class Sample implements EntrySink {
  private static final Pattern OPTION =
      Pattern.compile("--([a-z-]+)(?:[ =]('[^']*'|\"[^\"]*\"|(?!--)\\S+))?");

  final List<String> entries = new ArrayList<>();
  final List<Double> ratings = new ArrayList<>();
  final List<String> notes = new ArrayList<>();
  String declared = "";

  static Sample read(String text, String... options) {
    return read(text.getBytes(UTF_8), options);
  }

  static Sample read(byte[] content, String... options) {
    try {
      Path file = Files.write(Files.createTempFile("sample", ""), content);
      try {
        return read(List.of(file), options);
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Sample read(List<Path> files, String... options) {
    Map<String, String> given = new HashMap<>();
    for (String option : options) {
      String[] parts = option.split("=", 2);
      given.put(parts[0], parts[1]);
    }
    ReadOptions parsed =
        new ReadOptions(
            Format.valueOf(given.getOrDefault("format", "auto").toUpperCase(Locale.ROOT)),
            given.get("row"),
            given.get("column"),
            given.get("value"),
            given.get("time"),
            false,
            all("missing=", options),
            all("columns=", options),
            all("skip-columns=", options),
            given.containsKey("header") ? Boolean.valueOf(given.get("header")) : null,
            given.get("delimiter"),
            given.containsKey("encoding") ? Charset.forName(given.get("encoding")) : null,
            given.get("member"),
            given.containsKey("skip"));
    Sample sample = new Sample();
    RatingFile.read(files.stream().map(Path::toString).toList(), parsed, sample, sample.notes::add);
    return sample;
  }

  private static List<String> all(String prefix, String... options) {
    return Stream.of(options)
        .filter(option -> option.startsWith(prefix))
        .map(option -> option.substring(prefix.length()))
        .toList();
  }

  /** Reads a file, and takes the first answer to each question. The questions go to the list. */
  static Sample answering(Path file, List<String> options, List<String> questions) {
    try {
      return read(List.of(file), options.toArray(String[]::new));
    } catch (InputException e) {
      List<List<String>> answers = answers(e);
      if (answers.isEmpty() || questions.contains(e.getMessage())) {
        throw e;
      }
      questions.add(e.getMessage());
      return answering(
          file, Stream.concat(options.stream(), answers.get(0).stream()).toList(), questions);
    }
  }

  /** The answers that a question offers, each as options; none if the error is no question. */
  static List<List<String>> answers(InputException question) {
    String[] parts = String.valueOf(question.getMessage()).split("; pass( one of these.*?:)?  ", 2);
    return parts.length < 2
        ? List.of()
        : Stream.of(parts[1].split("  or  ", -1))
            .map(answer -> OPTION.matcher(answer).results().map(Sample::option).toList())
            .toList();
  }

  private static String option(MatchResult option) {
    return option.group(2) == null
        ? "header=" + option.group(1).equals("header")
        : option.group(1) + "=" + option.group(2).replaceAll("^['\"]|['\"]$", "");
  }

  /** The entries as {@code row|column}, with spaces between. */
  String text() {
    return String.join(" ", entries);
  }

  String said() {
    return String.join("\n", notes);
  }

  @Override
  public void accept(String row, String column, double rating, String time, boolean retraction) {
    entries.add((retraction ? "-" : "") + row + "|" + column + (time == null ? "" : "@" + time));
    ratings.add(rating);
  }

  @Override
  public void declare(int rows, int columns, boolean gram) {
    declared = rows + "x" + columns + (gram ? " gram" : "");
  }
}
