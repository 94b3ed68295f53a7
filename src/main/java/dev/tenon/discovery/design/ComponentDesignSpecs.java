package dev.tenon.discovery.design;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.feature.documents.VagueCriterionDetector;
import dev.tenon.model.PathSet;
import dev.tenon.system.StoredAs;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The specification of each component, with the details that an engineer needs to build it. */
@StoredAs("Internals")
record ComponentDesignSpecs(List<Spec> components) {
  @StoredAs("Spec")
  record Spec(
      String id,
      @JsonPropertyDescription(
              "Signatures with their types, as code spans, and what goes in and out")
          List<String> interfaces,
      @JsonPropertyDescription("The logic, step by step, with defaults and constants")
          List<String> behaviour,
      @JsonPropertyDescription("Each failure, and what it does then") List<String> errors,
      @JsonPropertyDescription("What a test does, and then sees") List<String> acceptance,
      @JsonPropertyDescription(
              "What gets unit and what integration tests, and what they fake or seed")
          @Nullable List<String> testing,
      @JsonPropertyDescription("Real paths from the project's root, its tests included")
          List<String> files,
      @JsonPropertyDescription("What one might expect here, but belongs elsewhere")
          @Nullable List<String> excluded) {}

  Spec specFor(String id) {
    return components.stream().filter(spec -> spec.id.equals(id)).findFirst().orElseThrow();
  }

  List<String> problems(SystemArchitecture architecture) {
    List<String> problems = DesignReplyChecks.placeholderProblems(this);
    List<String> wanted =
        architecture.components().stream().map(SystemArchitecture.Component::id).toList();
    List<String> given = components.stream().map(Spec::id).toList();
    DesignReplyChecks.checkUnique(given, problems);
    DesignReplyChecks.checkKnown(given.stream(), wanted, "a spec", problems);
    wanted.stream()
        .filter(id -> !given.contains(id))
        .forEach(id -> problems.add(id + " has no spec"));
    for (Spec spec : components) {
      if (Stream.of(spec.interfaces, spec.behaviour, spec.acceptance, spec.files)
          .anyMatch(items -> items.stream().allMatch(String::isBlank))) {
        problems.add(spec.id + " needs interfaces, behaviour, acceptance criteria and files");
      }
      spec.acceptance.stream()
          .flatMap(criterion -> VagueCriterionDetector.vagueWord(criterion).stream())
          .forEach(
              word ->
                  problems.add(
                      "\""
                          + word
                          + "\" cannot be tested, in "
                          + spec.id
                          + ": give a number or an observable result"));
      spec.files.stream()
          .filter(file -> !PathSet.staysInside(file))
          .forEach(file -> problems.add(file + " is not a path inside the project"));
    }
    return problems;
  }
}
