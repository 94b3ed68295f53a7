package dev.tenon.discovery.spec;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.feature.CodeLocation;
import dev.tenon.feature.documents.PhaseTemplateFiller;
import dev.tenon.feature.documents.SpecBuildDetailsReader;
import dev.tenon.model.CheckCommandAnalyzer;
import dev.tenon.model.PathSet;
import dev.tenon.planning.plan.PlanDraftValidator;
import dev.tenon.project.Project;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownBuilder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Describes how one phase is built. It can also be a template for several similar phases, with
 * placeholders such as {@code {name}} for what differs.
 */
@StoredAs("Blueprint")
record PhaseDesign(
    @JsonPropertyDescription("How it is built, in a paragraph") String approach,
    @JsonPropertyDescription("The fastest command that shows whether the work so far holds")
        String innerLoop,
    List<Component> components,
    @JsonPropertyDescription("Only for a template: one for each of its phases")
        @Nullable List<Variant> variants) {

  enum Rating {
    STRONG,
    ADEQUATE,
    WEAK
  }

  @StoredAs("Component")
  record Component(
      String name,
      @JsonPropertyDescription("What it does, with the names and signatures that others rely on")
          String does,
      @JsonPropertyDescription("True for config, types and constants, which need no loop")
          boolean trivial,
      @JsonPropertyDescription("Paths that it creates or changes") List<String> files,
      List<String> covers,
      @JsonPropertyDescription("The path of existing code to imitate") @Nullable String pattern,
      @Nullable FeedbackLoop loop,
      @Nullable List<FailureMode> failures) {
    boolean hasLoop() {
      return loop != null
          && !loop.playground.isBlank()
          && !loop.experiment.isBlank()
          && isCheck(loop.check);
    }
  }

  @StoredAs("Loop")
  record FeedbackLoop(
      @JsonPropertyDescription("Where it is tried: a test file, the dev server, a script")
          String playground,
      @JsonPropertyDescription("The inputs to try, with their results") String experiment,
      @JsonPropertyDescription("One shell command") String check) {
    /** Creates a feedback loop of which only the check command is known. */
    static FeedbackLoop of(String check) {
      return new FeedbackLoop(check, check, check);
    }

    String markdown() {
      return (equals(of(check))
              ? ""
              : "Loop, in " + playground + ": " + experiment.strip().replaceFirst("\\.?$", ". "))
          + "Check: "
          + Strings.codeSpan(check);
    }
  }

  @StoredAs("Fault")
  record FailureMode(
      @JsonPropertyDescription("Such as empty, stale or oversized input, a race, a missing right")
          String when,
      @JsonPropertyDescription("What the component then does") String then) {}

  @StoredAs("Variant")
  record Variant(
      int phase,
      List<Input> inputs,
      @JsonPropertyDescription("Where it departs from the template") List<String> differences) {
    Map<String, String> values() {
      return inputs.stream()
          .collect(Collectors.toMap(Input::name, Input::value, (first, second) -> first));
    }
  }

  @StoredAs("Input")
  record Input(
      @JsonPropertyDescription("A {name} of the template, without its braces") String name,
      String value) {}

  private static boolean isCheck(String command) {
    return !command.isBlank() && CheckCommandAnalyzer.whyItCannotFail(command).isEmpty();
  }

  /** Returns the names of the components that need a feedback loop but have none. */
  List<String> componentsWithoutLoop() {
    return components.stream()
        .filter(component -> !component.trivial && !component.hasLoop())
        .map(Component::name)
        .toList();
  }

  Rating rating() {
    long needing = components.stream().filter(component -> !component.trivial).count();
    if (!isCheck(innerLoop) || (needing > 0 && componentsWithoutLoop().size() * 2L >= needing)) {
      return Rating.WEAK;
    }
    return componentsWithoutLoop().isEmpty() ? Rating.STRONG : Rating.ADEQUATE;
  }

  String ratingText() {
    return rating().name().toLowerCase(Locale.ROOT)
        + (componentsWithoutLoop().isEmpty()
            ? ""
            : "; there is none for " + Strings.list(componentsWithoutLoop()));
  }

  /** Validates a model's design. {@code group} holds the numbers of the phases that it is for. */
  List<String> problems(Project project, PhaseBreakdown breakdown, List<Integer> group) {
    var problems = new ArrayList<String>();
    if (rating() == Rating.WEAK) {
      problems.add(
          "the feedback loops are weak: give an `innerLoop` that can fail"
              + (componentsWithoutLoop().isEmpty()
                  ? ""
                  : ", and a complete `loop` for " + Strings.list(componentsWithoutLoop())));
    }
    for (Component component : components) {
      if (!component.trivial && PlanDraftValidator.orEmpty(component.failures).isEmpty()) {
        problems.add("say how " + component.name + " could fail");
      }
      if (component.files.isEmpty()
          || !component.files.stream().allMatch(PathSet::staysInside)
          || (component.trivial && component.files.size() > 3)) {
        problems.add(
            component.name
                + " must name its files, inside the project; one with more than three is not trivial");
      }
      if (component.pattern != null
          && !component.pattern.isBlank()
          && !CodeLocation.exists(project, CodeLocation.of(project, component.pattern).path())) {
        problems.add("the pattern " + component.pattern + " does not exist");
      }
    }
    if (group.size() == 1) {
      List<String> requiredIds = breakdown.phase(group.get(0)).covers();
      requiredIds.stream()
          .filter(id -> components.stream().noneMatch(component -> component.covers.contains(id)))
          .forEach(id -> problems.add("no component covers " + id));
      components.stream()
          .flatMap(component -> component.covers.stream())
          .filter(id -> breakdown.requirements().stream().noneMatch(need -> need.id().equals(id)))
          .forEach(id -> problems.add(id + " is not a requirement"));
      return problems;
    }
    Set<String> names =
        PhaseTemplateFiller.namesIn(toString().replaceFirst("(?s), variants=.*", ""));
    if (names.isEmpty() || components.isEmpty()) {
      problems.add("write what differs between the phases as {name}");
    }
    group.stream()
        .filter(
            number ->
                variant(number)
                    .filter(
                        variant ->
                            variant.inputs.stream().map(Input::name).toList().containsAll(names))
                    .isEmpty())
        .forEach(
            number ->
                problems.add(
                    "give phase "
                        + number
                        + " a variant with the inputs "
                        + Strings.list(names)
                        + "; "
                        + PhaseTemplateFiller.ESCAPE));
    return problems;
  }

  Optional<Variant> variant(int number) {
    return PlanDraftValidator.orEmpty(variants).stream()
        .filter(variant -> variant.phase == number)
        .findFirst();
  }

  PhaseDesign withVariant(Variant changed) {
    return new PhaseDesign(
        approach,
        innerLoop,
        components,
        PlanDraftValidator.orEmpty(variants).stream()
            .map(old -> old.phase == changed.phase ? changed : old)
            .toList());
  }

  /**
   * Returns front matter that counts the components which were written without a feedback loop.
   * {@code tenon check} warns if the document later has more of them.
   */
  Map<String, String> frontMatter() {
    long count = components.stream().filter(component -> !component.hasLoop()).count();
    return count == 0 ? Map.of() : Map.of(SpecBuildDetailsReader.LOOPLESS, String.valueOf(count));
  }

  /** Returns the files of one phase, with that phase's values filled into the placeholders. */
  List<String> files(int number) {
    return components.stream()
        .flatMap(component -> component.files.stream())
        .map(
            path ->
                PhaseTemplateFiller.fill(
                    path, variant(number).map(Variant::values).orElse(Map.of())))
        .distinct()
        .toList();
  }

  /** Returns the values for the document template that renders this design. */
  Map<String, Object> templateValues() {
    return new HashMap<>(
        Map.of(
            "approach",
            MarkdownBuilder.block(approach),
            "innerLoop",
            innerLoop.isBlank() ? "" : Strings.codeSpan(Strings.oneLine(innerLoop)),
            "rating",
            MarkdownBuilder.line(ratingText()),
            "components",
            components.stream().map(PhaseDesign::markdown).collect(joining("\n\n"))));
  }

  private static String markdown(Component component) {
    FeedbackLoop loop = component.loop;
    var facts = new ArrayList<String>();
    facts.add(
        component.files.isEmpty()
            ? ""
            : "Files: " + component.files.stream().map(Strings::codeSpan).collect(joining(", ")));
    facts.add(component.covers.isEmpty() ? "" : "Covers: " + String.join(", ", component.covers));
    facts.add(
        component.pattern == null || component.pattern.isBlank()
            ? ""
            : "Follow: " + Strings.codeSpan(component.pattern));
    facts.add(loop == null || !component.hasLoop() ? "" : loop.markdown());
    return Stream.of(
            "### " + MarkdownBuilder.line(component.name),
            MarkdownBuilder.block(component.does).replaceAll("(?m)^### ", "#### "),
            MarkdownBuilder.list(facts),
            MarkdownBuilder.table(
                List.of("When", "Then"),
                PlanDraftValidator.orEmpty(component.failures).stream()
                    .map(fault -> List.of(fault.when, fault.then))))
        .filter(part -> !part.isEmpty())
        .collect(joining("\n\n"));
  }
}
