package dev.tenon.discovery.design;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.feature.documents.DesignOperationsTable;
import dev.tenon.feature.documents.VagueCriterionDetector;
import dev.tenon.system.EnumNames;
import dev.tenon.system.StoredAs;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How a product is deployed or backed up, or why it is not. */
@StoredAs("OperationsDecision")
record OperationsDecision(
    @JsonPropertyDescription("Where, by what means and how often, in a sentence or two")
        @Nullable String decision,
    @JsonPropertyDescription("How someone can test that it works, and the expected result")
        @Nullable String doneWhen,
    @JsonPropertyDescription(
            "Why there is nothing to set up. Give this instead of the other two fields")
        @Nullable String leftOut) {
  static final OperationsDecision NONE = new OperationsDecision(null, null, null);

  Optional<DesignOperationsTable.Row> row(DesignOperationsTable.Topic topic) {
    return Optional.ofNullable(decision)
        .filter(text -> !text.isBlank())
        .map(text -> new DesignOperationsTable.Row(topic, text, requireNonNullElse(doneWhen, "")));
  }

  Optional<String> whyLeftOut() {
    return Optional.ofNullable(leftOut)
        .filter(reason -> !reason.isBlank() && requireNonNullElse(decision, "").isBlank());
  }

  Optional<String> problem(DesignOperationsTable.Topic topic, boolean required) {
    String field = "`" + EnumNames.lowerCaseName(topic) + "`";
    if (row(topic).isEmpty()) {
      return Optional.of(
              field
                  + " is missing: decide it, or say under its `leftOut` why there is nothing to set up")
          .filter(any -> required && whyLeftOut().isEmpty());
    }
    String test = requireNonNullElse(doneWhen, "");
    return test.isBlank() || VagueCriterionDetector.vagueWord(test).isPresent()
        ? Optional.of(field + " needs a `doneWhen` that can be tested")
        : Optional.empty();
  }
}
