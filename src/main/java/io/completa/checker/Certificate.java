package io.completa.checker;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/**
 * The claim that some rows and columns are a block, and the steps that prove it. Steps number the
 * rows from zero, and the columns after them. A Gram matrix's columns are its rows.
 *
 * @param offsets whether the model has offsets, which count as one more dimension
 */
public record Certificate(
    int version,
    String kind,
    int rank,
    boolean offsets,
    List<String> rows,
    List<String> columns,
    List<Claim> steps) {
  private static final int VERSION = 1;
  private static final int HIGHEST_RANK = 1000;

  /** One step. {@link Verifier} says what each rule makes of the lists; an absent one is empty. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Claim(
      String rule,
      int[] rows,
      int[] columns,
      int[] lines,
      int[] pinned,
      int[] fixed,
      int[] groups,
      int rank) {}

  /** Reads JSON of at most so many bytes, or throws a {@link Refusal}. */
  public static Certificate read(InputStream json, long mostBytes) throws IOException {
    JsonFactory factory =
        JsonFactory.builder()
            .streamReadConstraints(
                StreamReadConstraints.builder().maxDocumentLength(mostBytes).build())
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();
    JsonMapper mapper =
        JsonMapper.builder(factory)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(
                DeserializationFeature.ACCEPT_FLOAT_AS_INT,
                DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .withConfigOverride(
                int[].class,
                list -> list.setSetterInfo(JsonSetter.Value.forValueNulls(Nulls.AS_EMPTY)))
            .defaultSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL))
            .build();
    try {
      Certificate read = mapper.readValue(json, Certificate.class);
      Refusal.unless(
          read != null && read.version == VERSION, "it is no certificate of version " + VERSION);
      return read.wellFormed();
    } catch (JacksonException e) {
      if (e instanceof StreamConstraintsException
          || e.getCause() instanceof StreamConstraintsException) {
        throw new Refusal(
            "it is too large: the limit with this heap is " + mostBytes + " bytes", true);
      }
      JsonLocation place = e.getLocation();
      throw new Refusal(
          "it is not the JSON of a certificate"
              + (place == null ? "" : ", at " + place.offsetDescription()),
          false);
    }
  }

  boolean gram() {
    return kind.equals("gram");
  }

  /** The length of a point. */
  int dimension() {
    return offsets ? rank + 1 : rank;
  }

  private Certificate wellFormed() {
    Refusal.unless(
        "gram".equals(kind) || "rectangular".equals(kind), "its kind must be rectangular or gram");
    Refusal.unless(
        rank >= (offsets ? 0 : 1) && rank <= HIGHEST_RANK && !(offsets && gram()),
        "its rank or its offsets are impossible");
    Refusal.unless(
        rows != null && columns != null && steps != null, "it lacks rows, columns or steps");
    Refusal.unless(
        !gram() || rows.equals(columns), "the columns of a Gram matrix must be its rows");
    Refusal.unless(
        Math.min(rows.size(), columns.size()) > dimension(),
        "it claims no core: that needs more rows and columns than the rank");
    return this;
  }
}
