package dev.tenon.discovery.fromcode;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.feature.CodeCitation;
import dev.tenon.feature.CodeLocation;
import dev.tenon.feature.specs.LivingSpecStore.CurrentRequirement;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The requirements that a model wants to add, change or remove after reading some code. */
@StoredAs("RequirementsFromCode")
record RequirementsFromCodeReply(
    @JsonPropertyDescription("Only the requirements that are new, changed or removed")
        List<Entry> requirements) {
  @StoredAs("RequirementFromCode")
  record Entry(
      @JsonPropertyDescription(
              "Only to change or remove an existing requirement: its name as listed, such as cart#code-cart.R2")
          @Nullable String id,
      @JsonPropertyDescription(
              "For a new requirement: an existing area, or a new one in lower case with hyphens")
          @Nullable String area,
      @JsonPropertyDescription(
              "What the code does, in one or two sentences. Leave it out to change only the evidence")
          @Nullable String text,
      @JsonPropertyDescription(
              "Only if an existing requirement lists acceptance criteria and one is now wrong: the whole new list")
          @Nullable List<String> criteria,
      @JsonPropertyDescription(
              "The one to three lines of code that do it, and a line of a test that shows it, if there is one. Give the whole list")
          @Nullable List<CodeCitation> evidence,
      @JsonPropertyDescription("Only to remove the requirement: what happened to its code")
          @Nullable String removed) {
    private String label() {
      return isSet(id)
          ? requireNonNull(id)
          : "\"" + Strings.head(Strings.oneLine(requireNonNullElse(text, "")), 60) + "\"";
    }

    private List<CodeCitation> cited() {
      return requireNonNullElse(evidence, List.of());
    }

    private List<SpecCitationLine> confirmed(CodeSnapshot code) {
      return cited().stream()
          .flatMap(citation -> SpecCitationLine.confirm(citation, code).stream())
          .distinct()
          .toList();
    }
  }

  /** Returns the faults in the reply's form. {@code fixedArea} is the area that the user chose. */
  List<String> problems(CitedSpecEditor specs, @Nullable String fixedArea) {
    var problems = new ArrayList<String>();
    var named = new HashSet<CurrentRequirement>();
    Set<String> statements =
        specs.all().stream()
            .map(one -> one.item().text())
            .collect(Collectors.toCollection(HashSet::new));
    for (Entry entry : requirements) {
      String area = requireNonNullElse(entry.area, "");
      if (isSet(entry.id)) {
        Optional<CurrentRequirement> old = specs.find(requireNonNull(entry.id));
        if (old.isEmpty() || !named.add(old.get())) {
          problems.add(
              entry.label()
                  + (old.isEmpty()
                      ? " is not the name of one existing requirement. A new one has no `id`"
                      : " is given twice"));
        }
      } else if (!isSet(entry.text) || isSet(entry.removed)) {
        problems.add(
            entry.label()
                + ": a new requirement needs its `text`, and one to remove needs its `id`");
      } else if (!statements.add(Strings.oneLine(requireNonNull(entry.text)))) {
        problems.add(entry.label() + " repeats another requirement");
      } else if (fixedArea == null
          && !specs.areas().contains(area)
          && (!area.matches("[a-z0-9][a-z0-9-]{0,59}")
              || specs.areas().stream().anyMatch(area::equalsIgnoreCase))) {
        problems.add(
            entry.label()
                + ": `area` must be the exact name of an existing area, or a new name of lower-case letters, digits and hyphens");
      }
    }
    return problems;
  }

  /**
   * Returns the wrong citations, and the requirements that lost their code in {@code files} and are
   * not dealt with.
   */
  List<String> evidenceProblems(CitedSpecEditor specs, CodeSnapshot code, Set<String> files) {
    var problems = new ArrayList<String>();
    for (Entry entry : requirements.stream().filter(each -> !isSet(each.removed)).toList()) {
      entry.cited().stream()
          .filter(citation -> SpecCitationLine.confirm(citation, code).isEmpty())
          .forEach(
              citation ->
                  problems.add(
                      entry.label()
                          + ": "
                          + citation.at()
                          + (code.text(CodeLocation.of(code.project(), citation.at()).path())
                                  .isEmpty()
                              ? " is not in a file of code or tests. Documents do not count as evidence"
                              : citation.lookUp(code.project(), code::text).isEmpty()
                                  ? " is wrong, because no line of that file has "
                                      + Strings.codeSpan(
                                          Strings.head(Strings.oneLine(citation.quote()), 120))
                                  : " is only a comment or punctuation. Quote a line of code")));
      if (entry.cited().isEmpty()) {
        problems.add(entry.label() + ": give its `evidence`");
      }
    }
    List<CurrentRequirement> named =
        requirements.stream()
            .flatMap(entry -> Stream.ofNullable(entry.id))
            .flatMap(id -> specs.find(id).stream())
            .toList();
    specs.all().stream()
        .filter(
            one ->
                !named.contains(one)
                    && SpecCitationLine.allIn(one.item()).stream()
                        .anyMatch(
                            citation -> files.contains(citation.path()) && citation.isLost(code)))
        .forEach(
            one ->
                problems.add(
                    CitedSpecEditor.reference(one)
                        + " cites a line that no longer exists. Give its new `evidence`, or remove it"));
    return problems;
  }

  /** Applies the entries, and returns a note for each that is left out for lack of evidence. */
  List<String> applyTo(CitedSpecEditor specs, CodeSnapshot code, @Nullable String fixedArea) {
    var notes = new ArrayList<String>();
    for (Entry entry : requirements) {
      Optional<CurrentRequirement> old = Optional.ofNullable(entry.id).flatMap(specs::find);
      List<SpecCitationLine> citations = entry.confirmed(code);
      if (isSet(entry.removed)) {
        specs.remove(old.orElseThrow(), requireNonNull(entry.removed), code);
      } else if (citations.isEmpty()) {
        notes.add(
            "This requirement was left out, because none of its citations is in the code: "
                + entry.label());
      } else if (old.isPresent()) {
        specs.update(
            old.get(),
            Strings.firstNonBlank(entry.text, old.get().item().text()),
            entry.criteria == null || entry.criteria.isEmpty() ? null : entry.criteria,
            citations,
            code);
      } else {
        specs.add(
            requireNonNull(fixedArea != null ? fixedArea : entry.area),
            requireNonNull(entry.text),
            citations);
      }
    }
    return notes;
  }

  private static boolean isSet(@Nullable String text) {
    return text != null && !text.isBlank();
  }
}
