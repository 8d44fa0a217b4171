package io.completa.matrix;

import io.completa.engine.Kind;
import io.completa.engine.Settings;
import io.completa.formats.ReportJson;
import io.completa.store.Definition;
import io.completa.store.Setting;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The settings that stored entries hold on to. The configuration never changes their kind, since
 * becoming Gram would merge them. Nor does it turn their values off, since the ratings would go
 * stale. Only a definition can do either.
 */
final class KeptSettings {
  private KeptSettings() {}

  /**
   * A definition with what it leaves open filled in from the entries.
   *
   * @param stored their kind, or null if there are none
   * @param rated whether their ratings have been kept
   */
  static Definition fill(Definition wanted, @Nullable Kind stored, boolean rated) {
    if (stored == null) {
      return wanted;
    }
    Definition definition = wanted.kind() == null ? wanted.withKind(stored) : wanted;
    boolean open = definition.get(Setting.VALUES) == null;
    return rated && open ? definition.with(Setting.VALUES, true) : definition;
  }

  /** Says so if a setting in force is neither the definition's nor the configuration's. */
  static Optional<String> note(Settings inForce, Definition definition, Settings configured) {
    if (definition.kind() == null && configured.kind() != inForce.kind()) {
      return Optional.of(
          "stays %s, as its entries were stored, though the configuration says %s"
              .formatted(ReportJson.name(inForce.kind()), ReportJson.name(configured.kind())));
    }
    return inForce.values() && !configured.values() && !definition.sets(Setting.VALUES, true)
        ? Optional.of(
            "keeps its ratings, though the configuration has values off; a PUT can drop them")
        : Optional.empty();
  }
}
