package io.completa.formats.records;

import io.completa.engine.Monitor;
import io.completa.formats.SafeText;
import io.completa.formats.Words;
import io.completa.formats.files.plan.RatingText;
import io.completa.formats.records.payloads.ColumnDefaults;
import io.completa.formats.records.payloads.Connect;
import io.completa.formats.values.BadValue;
import io.completa.formats.values.Role;
import io.completa.formats.values.Scalars;
import io.completa.formats.values.Times;
import io.completa.formats.values.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Picks one entry's ids and rating out of a record's fields. */
final class EntryFields {
  private static final int FIELDS_SHOWN = 21;
  private static final int NAMES_REMEMBERED = 1000;
  private static final int LONGEST_USUAL_NAME = 40;
  private static final Value EMPTY = new Value.Text("");
  private static final Value BASE64_ZERO = new Value.Text("AA==");

  private final Subscription.Mapping mapping;
  private final List<Selector> ids;
  private final int idLength;
  private final ColumnDefaults defaults;
  private final Warnings warnings;
  private final RatingValues ratings;

  /** Where the rating is when the subscription does not say; null to search by name. */
  private final @Nullable String usualField;

  private final Map<String, Integer> ratingTiers = new HashMap<>();

  EntryFields(Subscription subscription, int idLength, ColumnDefaults defaults, Warnings warnings) {
    this.mapping = subscription.mapping();
    this.ids = List.of(mapping.matrix(), mapping.row(), mapping.column());
    this.defaults = defaults;
    this.warnings = warnings;
    this.ratings = new RatingValues(mapping.missing(), mapping.decimalScale());
    this.idLength = idLength;
    boolean firstTwo =
        List.of("12", "21").contains(mapping.row().spelling() + mapping.column().spelling());
    boolean unnamed = firstTwo && subscription.encoding().columns().names().isEmpty();
    this.usualField = mapping.takesOp() ? "value" : unnamed ? "3" : null;
  }

  /** Lists the fields of a record, for a message. */
  static String describe(Value.Fields fields) {
    return Words.list(fields.paths(FIELDS_SHOWN));
  }

  /** A value that is not an object is the rating itself, provided the ids are elsewhere. */
  Value.Fields bare(Value value) {
    if (value instanceof Value.Items
        || mapping.row().place() == Selector.Place.VALUE
        || mapping.column().place() == Selector.Place.VALUE) {
      throw new BadValue("an entry must be a JSON object");
    }
    return new Value.Fields().put("value", value);
  }

  /** The entry that these fields name; throws {@link BadValue} if they name none. */
  Change entry(Value.Fields entry, RecordParts record) {
    return Change.of(
        id(mapping.matrix(), entry, record),
        id(mapping.row(), entry, record),
        id(mapping.column(), entry, record));
  }

  /** The whole row, or the whole column, that these fields name. */
  Change line(boolean isRow, Value.Fields fields, RecordParts record) {
    Selector other = isRow ? mapping.column() : mapping.row();
    if (Objects.requireNonNullElse(other.select(fields, record), Value.NULL)
        instanceof Value.Null) {
      String id = id(isRow ? mapping.row() : mapping.column(), fields, record);
      return Change.of(id(mapping.matrix(), fields, record), isRow ? id : "", isRow ? "" : id);
    }
    throw new BadValue("this op erases a whole line, so it takes no " + other.spelling());
  }

  /**
   * The time that the record states, in its row or in the change event around that.
   *
   * @param needed whether it must state one, if the subscription says where
   */
  long time(Value.Fields entry, RecordParts record, boolean needed) {
    Selector place = mapping.time();
    if (place == null) {
      return Monitor.NO_TIME;
    }
    Value found = place.select(entry, record);
    Value.Fields envelope = record.envelope();
    found = found == null && envelope != null ? place.select(envelope, record) : found;
    if ((found == null || found instanceof Value.Null) && (!needed || mapping.takesOp())) {
      return Monitor.NO_TIME;
    }
    long time =
        Times.checked(millis(found != null ? found : required(place, entry, record), place));
    if (time >= 0 && time < Times.FIRST_PLAUSIBLE) {
      warnings.implausibleTime(place.spelling(), time);
    }
    return time;
  }

  private static long millis(Value time, Selector place) {
    // Protobuf's Timestamp.
    if (time instanceof Value.Fields parts
        && parts.get("seconds") instanceof Value.Numeral seconds) {
      double nanos =
          parts.get("nanos") instanceof Value.Numeral n ? RatingText.number(n.literal()) : 0;
      return Times.millis(seconds.literal()) + (long) (nanos / 1e6);
    }
    return Times.millis(Scalars.id(time, place.spelling()));
  }

  /** The entry that these fields name, or null if an id is not there. */
  @Nullable Change entryIfNamed(Value.Fields entry, RecordParts record) {
    for (Selector selector : ids) {
      Value id = selector.select(entry, record);
      if (id == null || id instanceof Value.Null || id.equals(EMPTY)) {
        return null;
      }
    }
    return entry(entry, record);
  }

  /** The matrix's name if it stands elsewhere than in the row, and otherwise empty. */
  String matrixOutsideTheRow(RecordParts record) {
    return mapping.matrix().isFixed() ? id(mapping.matrix(), new Value.Fields(), record) : "";
  }

  /** Whether all the ids' fields are there, and one of them is null. */
  boolean hasNullId(Value.Fields entry, RecordParts record) {
    boolean anyNull = false;
    for (Selector selector : ids) {
      Value id = selector.select(entry, record);
      if (id == null) {
        return false;
      }
      anyNull |= id instanceof Value.Null;
    }
    return anyNull;
  }

  /** Whether an old image has an id, beyond those in the key, that cannot be mere filling. */
  boolean showsRealIds(Value.Fields image, Value.Fields key, RecordParts record) {
    // Not the matrix: a column such as a tenant often has a default.
    for (Selector selector : List.of(mapping.row(), mapping.column())) {
      Value id = selector.place() == Selector.Place.VALUE ? image.find(selector.path()) : null;
      if (id != null && !id.equals(selector.select(key, record)) && !isFilling(id)) {
        return true;
      }
    }
    return false;
  }

  /** Whether one of the dotted paths concerns an id. */
  boolean isIdAmong(List<String> paths) {
    return paths.stream().anyMatch(path -> ids.stream().anyMatch(id -> id.overlaps(path)));
  }

  /** Whether one of the dotted paths concerns the rating. */
  boolean isRatingAmong(List<String> paths) {
    Selector rating = mapping.value();
    return paths.stream()
        .anyMatch(path -> rating != null ? rating.overlaps(path) : tier(path) < Role.UNKNOWN);
  }

  /** Whether a document has no rating in its named place, or has just lost its usual one. */
  boolean lacksRating(Value.Fields document, RecordParts record, List<String> removed) {
    return mapping.value() != null
        ? mapping.value().select(document, record) == null
        : isRatingAmong(removed) && usualRatingField(document) == null;
  }

  /**
   * The entry's rating, as {@link RatingValues#of} gives it. With none to be found, it is observed.
   *
   * @param maybeBase64 whether text may be a decimal as Kafka Connect writes it
   */
  OptionalDouble rating(Value.Fields entry, RecordParts record, boolean maybeBase64) {
    String field;
    Value value;
    if (mapping.value() != null) {
      field = mapping.value().spelling();
      value = required(mapping.value(), entry, record);
    } else {
      field = usualField != null ? usualField : usualRatingField(entry);
      value = field == null ? null : entry.get(field);
    }
    if (field == null || value == null) {
      if (!mapping.missing().numbers().isEmpty()) {
        throw new BadValue("missing is set, but value is not, and no field has a rating's name");
      }
      return RatingValues.NO_NUMBER;
    }
    OptionalDouble rating = ratings.of(value, maybeBase64);
    if (rating.isPresent() && defaults.mayHideNull(value)) {
      warnings.mayHideNull(field);
    }
    return rating;
  }

  private @Nullable String usualRatingField(Value.Fields entry) {
    String best = null;
    int bestTier = Role.UNKNOWN;
    for (int i = 0; i < entry.size(); i++) {
      int tier = tier(entry.name(i));
      if (tier < bestTier) {
        bestTier = tier;
        best = entry.name(i);
      }
    }
    return best;
  }

  private int tier(String name) {
    if (name.length() > LONGEST_USUAL_NAME) {
      return Role.UNKNOWN;
    }
    if (ratingTiers.size() > NAMES_REMEMBERED) {
      ratingTiers.clear();
    }
    return ratingTiers.computeIfAbsent(name, Role.VALUE::tier);
  }

  private boolean isFilling(Value id) {
    Value scalar = Scalars.unwrap(Connect.variableScale(id));
    return defaults.isDefault(id)
        || scalar instanceof Value.Null
        || scalar.equals(EMPTY)
        || scalar.equals(BASE64_ZERO)
        || (scalar instanceof Value.Numeral n && "0".equals(Scalars.plain(n.literal())))
        || (scalar instanceof Value.Text t && t.text().matches("[0.-]+"));
  }

  private String id(Selector selector, Value.Fields entry, RecordParts record) {
    Value value = required(selector, entry, record);
    if (defaults.mayHideNull(value)) {
      warnings.mayHideNull(selector.spelling());
    }
    if (value instanceof Value.Fields wrapped) {
      value = Connect.uuid(Connect.variableScale(wrapped));
    } else if (mapping.decimalIds().scale() != null && !selector.equals(mapping.matrix())) {
      value = mapping.decimalIds().decode(value);
    }
    String id = Scalars.id(value, selector.spelling());
    Scalars.requireShort(id, selector.spelling(), idLength);
    return id;
  }

  private static Value required(Selector selector, Value.Fields entry, RecordParts record) {
    Value value = selector.select(entry, record);
    if (value == null) {
      throw new BadValue(
          "no "
              + SafeText.quoted(selector.spelling())
              + " in the record"
              + (selector.place() == Selector.Place.VALUE ? "; it has " + describe(entry) : ""));
    }
    return value;
  }
}
