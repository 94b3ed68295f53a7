package dev.tenon.verification.verify;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.browser.BrowserStep;
import dev.tenon.browser.BrowserUploadFilePreparer;
import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.Scenario;
import dev.tenon.feature.documents.ConstraintCoverage;
import dev.tenon.format.TaskIdSequence;
import dev.tenon.model.CheckCommandAnalyzer;
import dev.tenon.model.Requirement;
import dev.tenon.project.decisions.DecisionEntry;
import dev.tenon.project.decisions.DecisionRecord;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.verification.scenario.AppServerConfig;
import dev.tenon.verification.scenario.ScenarioFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Scenarios as a model proposes them. */
@StoredAs("Proposal")
record ScenarioProposal(
    @JsonPropertyDescription(
            "Only if asked for: a shell command that serves the app on the port in $PORT")
        @Nullable String server,
    List<Item> scenarios,
    @JsonPropertyDescription(
            "Ids of the recorded constraints that do not apply to this feature, or that no scenario can test")
        @Nullable List<String> untestedConstraints) {
  static final int MOST_ADDED = 3;
  private static final int MOST = 40;
  private static final Map<Scenario.Case, Integer> FEWEST =
      Map.of(Scenario.Case.HAPPY, 1, Scenario.Case.EDGE, 3, Scenario.Case.INTEGRATION, 2);

  @StoredAs("Item")
  record Item(
      String title,
      Scenario.Case kind,
      @JsonPropertyDescription("Ids of the requirements and recorded constraints that it tests")
          @Nullable List<String> covers,
      @JsonPropertyDescription("True if the feature must not ship with this failing")
          boolean critical,
      @JsonPropertyDescription("A shell command that exits with 0 only if the expectation is met")
          @Nullable String command,
      @Nullable List<BrowserStep> browser,
      @JsonPropertyDescription("What a person does, step by step") @Nullable List<String> manual,
      @JsonPropertyDescription("For a person: the values to use, such as `Email: a@example.com`")
          @Nullable List<String> data,
      @JsonPropertyDescription("What must be seen, in one sentence") String expected) {

    private Map<Scenario.Method, List<String>> steps() {
      var steps =
          new EnumMap<Scenario.Method, List<String>>(
              Map.of(
                  Scenario.Method.COMMAND,
                  Stream.ofNullable(command)
                      .filter(text -> !text.isBlank())
                      .map(String::strip)
                      .toList(),
                  Scenario.Method.BROWSER,
                  orNone(browser).stream().map(BrowserStep::line).toList(),
                  Scenario.Method.MANUAL,
                  lines(manual)));
      steps.values().removeIf(List::isEmpty);
      return steps;
    }

    private Scenario scenario(String id) {
      Map.Entry<Scenario.Method, List<String>> steps = steps().entrySet().iterator().next();
      return new Scenario(
          id,
          Strings.oneLine(title),
          kind,
          steps.getKey(),
          lines(covers),
          critical,
          steps.getValue(),
          lines(data),
          Strings.oneLine(expected));
    }

    private List<String> problems(FeatureRequirements asked, DecisionRecord decisions, Path root) {
      var problems = new ArrayList<String>();
      if (steps().size() != 1) {
        return List.of("give exactly one of `command`, `browser` and `manual`");
      }
      if (title.isBlank() || expected.isBlank()) {
        problems.add("give its `title` and `expected`");
      }
      if (!lines(manual).isEmpty() && lines(data).isEmpty()) {
        problems.add("give the `data` that the person uses");
      }
      problems.addAll(problemsOfSteps(command, orNone(browser), root));
      lines(covers).stream()
          .filter(
              id ->
                  decisions.find(id).isEmpty()
                      && asked.all().stream().noneMatch(stated -> stated.isNamedBy(id)))
          .forEach(id -> problems.add(id + " is not a requirement"));
      return problems;
    }
  }

  /**
   * Returns the reasons why a command or browser steps are invalid or could never detect a fault.
   */
  static List<String> problemsOfSteps(
      @Nullable String command, List<BrowserStep> browserSteps, Path root) {
    var problems = new ArrayList<String>();
    Stream.ofNullable(command)
        .filter(text -> !text.isBlank())
        .flatMap(text -> CheckCommandAnalyzer.whyItCannotFail(text).stream())
        .forEach(why -> problems.add("its command cannot fail: " + why));
    problems.addAll(BrowserStep.problems(browserSteps));
    browserSteps.stream()
        .filter(step -> step.problems().isEmpty())
        .flatMap(step -> BrowserUploadFilePreparer.whyMissing(step, root).stream())
        .forEach(problems::add);
    boolean hasUsers =
        browserSteps.stream().anyMatch(step -> step.action() == BrowserStep.Action.AS);
    if (!browserSteps.isEmpty()
        && (browserSteps.get(0).action()
                != (hasUsers ? BrowserStep.Action.AS : BrowserStep.Action.OPEN)
            || browserSteps.stream().noneMatch(ScenarioFile::isAssertion))) {
      problems.add(
          "its steps must begin with "
              + (hasUsers ? "AS, which names the first user" : "OPEN")
              + ", and expect something");
    }
    return problems;
  }

  /**
   * Validates the proposal. The first proposal must be a complete set of scenarios, and later
   * proposals only add a few to {@code stored}.
   */
  List<String> problems(
      FeatureRequirements asked,
      DecisionRecord decisions,
      List<Scenario> stored,
      boolean hasServer,
      Path root) {
    var problems = new ArrayList<String>();
    scenarios.forEach(
        item ->
            item.problems(asked, decisions, root)
                .forEach(problem -> problems.add("\"" + item.title + "\": " + problem)));
    int most = stored.isEmpty() ? MOST : MOST_ADDED;
    if (scenarios.size() > most) {
      problems.add("give " + most + " scenarios at most");
    }
    if (problems.isEmpty()
        && !hasServer
        && serverCommand().isEmpty()
        && numbered(stored).stream().anyMatch(AppServerConfig::isNeededBy)) {
      problems.add("give the `server` that these scenarios need");
    }
    if (stored.isEmpty()) {
      Arrays.stream(Scenario.Case.values())
          .filter(
              kind ->
                  scenarios.stream().filter(item -> item.kind == kind).count()
                      < FEWEST.getOrDefault(kind, 0))
          .forEach(
              kind -> problems.add("give at least " + FEWEST.get(kind) + " of the kind " + kind));
      List<String> untried =
          asked.all().stream()
              .filter(stated -> !Requirement.isAboutTestsOrDocs(stated.text()))
              .filter(
                  stated ->
                      scenarios.stream()
                          .flatMap(item -> lines(item.covers).stream())
                          .noneMatch(stated::isNamedBy))
              .map(FeatureRequirements.Stated::id)
              .toList();
      if (!untried.isEmpty() && asked.all().size() <= MOST) {
        problems.add("no scenario covers " + Strings.list(untried));
      }
    }
    return problems;
  }

  /**
   * Returns the ids of the constraints that these or the stored scenarios test, or that the model
   * has excused.
   */
  Stream<String> constraintsAccountedFor(
      DecisionRecord decisions, ConstraintCoverage coverage, List<Scenario> stored) {
    List<String> covers =
        Stream.concat(
                stored.stream().map(Scenario::covers),
                scenarios.stream().map(item -> lines(item.covers)))
            .flatMap(List::stream)
            .toList();
    return Stream.concat(
        lines(untestedConstraints).stream(),
        decisions.constraints().stream()
            .filter(entry -> coverage.isTestedBy(entry, covers))
            .map(DecisionEntry::id));
  }

  String serverCommand() {
    return requireNonNullElse(server, "").strip();
  }

  /**
   * Returns the scenarios with ids that continue after the stored ones. A scenario with the same
   * steps as a stored one is left out.
   */
  List<Scenario> numbered(List<Scenario> stored) {
    var ids = new ArrayList<>(stored.stream().map(Scenario::id).toList());
    var numbered = new ArrayList<Scenario>();
    for (Item item : scenarios) {
      Scenario scenario = item.scenario(TaskIdSequence.next("S", 1, ids));
      if (stored.stream().noneMatch(old -> old.steps().equals(scenario.steps()))) {
        ids.add(scenario.id());
        numbered.add(scenario);
      }
    }
    return numbered;
  }

  private static List<String> lines(@Nullable List<String> texts) {
    return orNone(texts).stream().map(Strings::oneLine).filter(text -> !text.isEmpty()).toList();
  }

  private static <T> List<T> orNone(@Nullable List<T> list) {
    return requireNonNullElse(list, List.of());
  }
}
