package dev.tenon.discovery.idea;

import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.feature.documents.IdeaState;
import dev.tenon.feature.documents.SmallProductQuestionLimit;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.workflow.PipelineStepOrder;
import dev.tenon.workflow.Report;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The state of one idea, as the idea commands report it.
 *
 * @param missing the unmet conditions that made the command fail, each with its remedy
 */
public record SingleIdeaStatusReport(
    StoredIdea idea, List<String> notes, boolean ok, List<String> missing, PipelineStepOrder steps)
    implements Report {
  SingleIdeaStatusReport(StoredIdea idea, List<String> notes, boolean ok, PipelineStepOrder steps) {
    this(idea, notes, ok, List.of(), steps);
  }

  public static Json summaryJson(StoredIdea idea) {
    var readiness = new IdeaReadiness(idea);
    return new Json()
        .put("idea", idea.name())
        .put("title", idea.title())
        .put("state", idea.state())
        .put("verdict", readiness.verdict())
        .put("met", readiness.checklist().stream().filter(IdeaReadiness.Item::met).count())
        .put("updated", idea.storedState().string("updated"));
  }

  /** Returns the reason for parking the idea, if it is currently parked. */
  public Optional<String> parkingReason() {
    return idea.history().stream()
        .filter(
            sitting -> idea.state() == IdeaState.PARKED && sitting.string("kind").equals("park"))
        .map(sitting -> sitting.string("summary"))
        .reduce((first, last) -> last);
  }

  /** Returns the command that starts the short path, if the idea could be a whole new product. */
  public Optional<String> shortPathCommand() {
    return idea.state() == IdeaState.EXPLORING
            && new FeatureDocumentFinder(idea.project()).isNewProduct()
        ? Optional.of("tenon idea graduate " + SafeNames.shellQuote(idea.name()) + " --small")
        : Optional.empty();
  }

  /** Whether the idea has become the concept of a small product, which needs no validation. */
  public boolean isOnShortPath() {
    return idea.graduatedDocument().filter(path -> path.endsWith("concept.md")).isPresent()
        && SmallProductQuestionLimit.of(idea.project()).isPresent();
  }

  public String next() {
    if (idea.state() == IdeaState.READY && isOnShortPath()) {
      return "tenon design";
    }
    return shortPathCommand()
        .filter(command -> idea.storedState().flag(StoredIdea.SMALL))
        .orElseGet(this::nextOnFullPath);
  }

  public String nextOnFullPath() {
    return switch (idea.state()) {
      case PARKED -> "tenon idea list";
      case GRADUATED ->
          IdeaDerivedDocumentFinder.find(idea).stream()
                      .filter(derived -> derived.path().endsWith("design.md"))
                      .count()
                  == IdeaDerivedDocumentFinder.find(idea).size()
              ? "tenon plan"
              : "tenon status";
      case READY ->
          steps.commandAfter("idea")
              + idea.graduatedDocument()
                  .filter(path -> path.endsWith("idea.md"))
                  .map(path -> " " + FileOperations.parent(path).getFileName())
                  .orElse("");
      case EXPLORING, RESEARCHING, REFINING ->
          "tenon idea "
              + new IdeaReadiness(idea).nextStep().word()
              + " "
              + SafeNames.shellQuote(idea.name());
    };
  }

  public List<Json> forcedCommands() {
    return idea.history().stream().filter(sitting -> sitting.has("forced")).toList();
  }

  @Override
  public Json json() {
    IdeaDraftEditor draft = idea.draft();
    return new Json()
        .put("ok", ok)
        .putAll(summaryJson(idea))
        .put("parked", parkingReason().orElse(null))
        .put("summary", String.join(" ", summary()))
        .put("draft", idea.document().name())
        .put("target", idea.graduatedDocument().map(idea.project()::displayPath).orElse(null))
        .put(
            "validation",
            Json.lazyList(
                IdeaValidationCriterion.VALIDATION,
                point -> new Json().put("id", point.key()).putAll(idea.rating(point).json())))
        .put(
            "checklist",
            Json.lazyList(
                new IdeaReadiness(idea).checklist(),
                item ->
                    new Json()
                        .put("id", item.id())
                        .put("title", item.title())
                        .put("met", item.met())))
        .put("missing", missing)
        .put("forced", !forcedCommands().isEmpty())
        .put("open", draft.items(IdeaSection.OPEN))
        .put("research", draft.items(IdeaSection.BACKLOG))
        .put("sittings", idea.history())
        .put("notes", notes)
        .put("shortPath", shortPathCommand().orElse(null))
        .put("next", next());
  }

  public IdeaReadiness readiness() {
    return new IdeaReadiness(idea);
  }

  public List<String> summary() {
    return idea.draft().items(IdeaSection.SUMMARY.heading);
  }

  /**
   * Returns the level of each validation point by its title. The map is empty unless the idea has
   * been through {@code idea validate} or the command found unmet conditions.
   */
  public Map<String, String> ratings() {
    var ratings = new LinkedHashMap<String, String>();
    if (idea.hasRun(IdeaWorkflow.Step.VALIDATE) || !missing.isEmpty()) {
      IdeaValidationCriterion.VALIDATION.forEach(
          point -> ratings.put(point.title, idea.rating(point).level().word()));
    }
    return ratings;
  }

  /** The draft's open points and research items, by their headings. */
  public Map<String, List<String>> openItems() {
    var lists = new LinkedHashMap<String, List<String>>();
    Stream.of(IdeaSection.OPEN, IdeaSection.BACKLOG)
        .forEach(heading -> lists.put(heading, idea.draft().items(heading)));
    return lists;
  }
}
