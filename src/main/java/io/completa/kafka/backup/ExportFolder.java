package io.completa.kafka.backup;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.completa.formats.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * A folder that {@code export} wrote: the files of each matrix, and a list of them. The list is
 * written last, so a folder that has one is whole.
 *
 * @param id tells this export from every other, so that an import can be run again
 */
record ExportFolder(String id, List<ExportedMatrix> matrices) {
  static final ObjectMapper JSON = new ObjectMapper();
  private static final String LIST = "export.json";
  private static final int VERSION = 2;

  /** Makes the folder, unless it exists and is empty. */
  static void prepare(Path folder) throws IOException {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new InputException(folder + " is not a folder");
    }
    Files.createDirectories(folder);
    try (Stream<Path> files = Files.list(folder)) {
      if (files.findAny().isPresent()) {
        throw new InputException(folder + " is not empty; an export needs a folder of its own");
      }
    }
  }

  /** What the names of a matrix's files start with. The number keeps any two apart. */
  static String stem(int number, String matrix) {
    return String.format(
        Locale.ROOT, "%04d-%.60s", number, matrix.replaceAll("[^A-Za-z0-9_-]+", "_"));
  }

  static void finish(Path folder, List<String> stems) throws IOException {
    ObjectNode json =
        JSON.createObjectNode()
            .put("version", VERSION)
            .put("id", UUID.randomUUID().toString())
            .put("time", Instant.now().toString());
    stems.forEach(json.putArray("matrices")::add);
    write(folder.resolve(LIST), json);
  }

  static ExportFolder open(Path folder) throws IOException {
    Path list = folder.resolve(LIST);
    if (!Files.exists(list)) {
      throw new InputException(
          "%s has no %s: it is not an export, or the export did not finish"
              .formatted(folder, LIST));
    }
    JsonNode json = read(list);
    if (json.path("version").asInt() > VERSION) {
      throw new InputException(folder + " was exported by a later release of Completa; run that");
    }
    if (json.path("version").asInt() < 1
        || !json.path("id").isTextual()
        || !json.path("matrices").isArray()) {
      throw new InputException(list + ": version, id or matrices is missing");
    }
    List<ExportedMatrix> matrices = new ArrayList<>();
    for (JsonNode stem : json.path("matrices")) {
      if (!stem.asText().matches("[A-Za-z0-9_-]+")) {
        throw new InputException(list + ": " + stem + " is not the name of a matrix's files");
      }
      matrices.add(ExportedMatrix.open(folder, stem.asText()));
    }
    if (matrices.stream().map(ExportedMatrix::name).distinct().count() < matrices.size()) {
      throw new InputException(list + " names one matrix twice");
    }
    return new ExportFolder(json.path("id").asText(), matrices);
  }

  static void write(Path file, JsonNode json) throws IOException {
    Files.writeString(file, json.toPrettyString() + "\n");
  }

  static JsonNode read(Path file) throws IOException {
    try {
      return JSON.readTree(Files.readAllBytes(file));
    } catch (JsonProcessingException e) {
      throw new InputException(file + " is not valid JSON: " + e.getOriginalMessage(), e);
    }
  }
}
