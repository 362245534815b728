package dev.xsdtable.testing.internal.storage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.xsdtable.testing.internal.Refusal;
import dev.xsdtable.testing.internal.http.Request;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a request demands of the live generation of its object. */
record Conditions(
    Optional<Long> generation,
    Optional<Long> ifMatch,
    Optional<Long> ifNotMatch,
    Optional<Long> ifMetagenerationMatch) {
  static final Conditions NONE =
      new Conditions(Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());

  static Conditions of(Request request) {
    return new Conditions(
        request.number("generation"),
        request.number("ifGenerationMatch"),
        request.number("ifGenerationNotMatch"),
        request.number("ifMetagenerationMatch"));
  }

  /** Returns the conditions on the source of a copy. */
  static Conditions ofSource(Request request) {
    return new Conditions(
        request.number("sourceGeneration"),
        request.number("ifSourceGenerationMatch"),
        request.number("ifSourceGenerationNotMatch"),
        request.number("ifSourceMetagenerationMatch"));
  }

  /** Returns the conditions on one of the sources of a compose. */
  static Conditions ofComponent(JsonNode source) {
    return new Conditions(
        number(source.path("generation")),
        number(source.path("objectPreconditions").path("ifGenerationMatch")),
        Optional.empty(),
        Optional.empty());
  }

  boolean selects(StoredObject object) {
    return generation.orElse(object.generation()) == object.generation();
  }

  /** Refuses the request unless its preconditions hold, where generation 0 means no object. */
  void check(@Nullable StoredObject live) {
    long current = live == null ? 0 : live.generation();
    long metageneration = live == null ? 0 : 1;
    if (ifMatch.orElse(current) != current
        || ifMetagenerationMatch.orElse(metageneration) != metageneration) {
      throw Refusal.conditionNotMet(
          "At least one of the pre-conditions you specified did not hold.");
    }
    if (ifNotMatch.isPresent() && ifNotMatch.get() == current) {
      throw new Refusal(304, "notModified", "Not Modified");
    }
  }

  private static Optional<Long> number(JsonNode value) {
    return value.isMissingNode() || value.isNull() ? Optional.empty() : Optional.of(value.asLong());
  }
}
