package dev.tenon.planning.drafting;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.feature.CodeLocation;
import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.flow.WebResearchedAnswer;
import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.Hashes;
import dev.tenon.system.StoredAs;
import dev.tenon.system.StoredNames;
import dev.tenon.system.Strings;
import dev.tenon.text.TextFile;
import dev.tenon.text.markdown.FrontMatter;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The findings of the explorer agents, which research in parallel before the planner starts. */
public record CodebaseResearchFindings(List<Answer> answers) {
  public static final int MAX_QUESTIONS = 10;
  public static final CodebaseResearchFindings NONE = new CodebaseResearchFindings(List.of());
  public static final ResearchQuestion LIBRARIES =
      new ResearchQuestion(
          Kind.WEB,
          "What must be known about the libraries, services and formats that this work involves: the current way to do it, and the traps?");

  @StoredAs("Kind")
  public enum Kind {
    CODE,
    DOCS,
    WEB
  }

  /** One question for an explorer, and where to look for the answer. */
  @StoredAs("Errand")
  public record ResearchQuestion(
      @JsonPropertyDescription(
              "CODE reads the repository, DOCS a library's documentation, WEB searches")
          Kind kind,
      @JsonPropertyDescription("One question that stands alone") String question) {}

  @StoredAs("Findings")
  record Findings(List<Finding> findings) {}

  @StoredAs("Finding")
  record Finding(
      String fact,
      @JsonPropertyDescription("The path:line, or the address of the page, that shows it")
          @Nullable String source,
      @JsonPropertyDescription("For a path:line, that line's text") @Nullable String quote) {}

  /**
   * The accepted findings for one question, as lines of text.
   *
   * @param files the files that the findings cite
   * @param dropped the number of findings that were rejected because their citation was wrong
   */
  @StoredAs("Answer")
  public record Answer(
      ResearchQuestion errand, List<String> findings, List<String> files, int dropped) {}

  /**
   * Researches the questions in parallel. {@code topic} describes the work. In economy mode no
   * explorer runs, and the result is empty.
   */
  public static CodebaseResearchFindings run(
      WorkflowContext context, List<ResearchQuestion> errands, String topic) {
    return run(context, errands, topic, number -> "explore-" + number);
  }

  /** Researches what would break if these files changed. */
  public static CodebaseResearchFindings blastRadius(
      WorkflowContext context, List<String> files, String topic) {
    String question =
        "What depends on these files and would break if they changed, and which of that has no test? "
            + Strings.list(files);
    return run(
        context,
        List.of(new ResearchQuestion(Kind.CODE, question)),
        topic,
        number -> "blast-radius");
  }

  private static CodebaseResearchFindings run(
      WorkflowContext context,
      List<ResearchQuestion> errands,
      String topic,
      IntFunction<String> keyForNumber) {
    if (context.agents().isEconomical() && !errands.isEmpty()) {
      context.listener().note("Economy mode: no explorer is used.");
      return NONE;
    }
    var cache = new ResearchCache(context.project());
    var calls = new ArrayList<Supplier<Answer>>();
    for (ResearchQuestion errand : errands.stream().distinct().limit(MAX_QUESTIONS).toList()) {
      String key = errand.equals(LIBRARIES) ? "research" : keyForNumber.apply(calls.size() + 1);
      // That question refers to "this work", so its answer is of no use to another request.
      boolean reusable = !errand.equals(LIBRARIES);
      calls.add(
          () ->
              context
                  .flow()
                  .once(
                      "found-" + Hashes.of(StoredNames.text(errand)).substring(0, 12),
                      Answer.class,
                      () -> cache.find(errand),
                      () -> {
                        Answer answer = explore(context, key, errand, topic);
                        if (reusable) {
                          cache.store(answer);
                        }
                        return answer;
                      }));
    }
    return new CodebaseResearchFindings(context.flow().all(calls));
  }

  /** Like {@link #run}, but does nothing if the project has no code or no explorer is available. */
  public static CodebaseResearchFindings runIfProjectHasCode(
      WorkflowContext context, List<ResearchQuestion> errands, String topic) {
    boolean hasCode =
        context
            .flow()
            .once("has-code", Boolean.class, new FeatureDocumentFinder(context.project())::hasCode);
    return hasCode && context.responders().canThink("explorer")
        ? run(context, errands, topic)
        : NONE;
  }

  private static Answer explore(
      WorkflowContext context, String key, ResearchQuestion errand, String topic) {
    Project project = context.project();
    String prompt =
        new PromptRenderer(project)
            .render(
                "research",
                Map.of(
                    "root",
                    project.root().toString(),
                    "question",
                    errand.question,
                    "code",
                    errand.kind == Kind.CODE,
                    "request",
                    PromptRenderer.wrapAsMaterial(
                        Strings.head(topic, errand.equals(LIBRARIES) ? 30_000 : 1500))));
    Function<Findings, List<String>> validator =
        reply ->
            reply.findings.stream().anyMatch(finding -> finding.fact.isBlank())
                ? List.of("a finding is empty")
                : List.of();
    WebResearchedAnswer<Findings> found =
        errand.kind == Kind.CODE
            ? new WebResearchedAnswer<>(
                context.flow().think(key, "explorer", prompt, Findings.class, validator), true)
            : WebResearchedAnswer.think(
                context.session(), key, "explorer", prompt, Findings.class, validator);
    var lines = new ArrayList<String>();
    var files = new TreeSet<String>();
    for (Finding finding : found.value().findings) {
      String source = Strings.oneLine(requireNonNullElse(finding.source, ""));
      if (errand.kind != Kind.CODE && !citesCode(project, source)) {
        // If the model could not open web pages, the address comes from its memory too.
        lines.add(
            Strings.oneLine(finding.fact)
                + " ("
                + (found.fromMemory() || source.isEmpty() ? "from memory" : source)
                + ")");
      } else {
        CodeLocation.of(project, source)
            .findQuotation(project, requireNonNullElse(finding.quote, ""))
            .ifPresent(
                place -> {
                  lines.add(
                      Strings.oneLine(finding.fact)
                          + " ("
                          + Strings.codeSpan(place.toString())
                          + ")");
                  files.add(place.path());
                });
      }
    }
    return new Answer(
        errand, lines, List.copyOf(files), found.value().findings.size() - lines.size());
  }

  private static boolean citesCode(Project project, String source) {
    return !source.matches("(?i)|https?://.*")
        && (CodeLocation.of(project, source).from() > 0 || CodeLocation.exists(project, source));
  }

  public String markdown() {
    return answers.stream()
        .map(
            answer ->
                "## "
                    + Strings.oneLine(answer.errand.question)
                    + "\n\n"
                    + (answer.findings.isEmpty()
                        ? "Nothing was found."
                        : MarkdownSections.list(answer.findings.stream())))
        .collect(joining("\n\n"));
  }

  public List<String> notes() {
    int dropped = answers.stream().mapToInt(Answer::dropped).sum();
    return dropped == 0
        ? List.of()
        : List.of(
            "Tenon left out "
                + Strings.count(dropped, "finding")
                + " that the cited code does not support.");
  }

  /** Appends the findings to a {@code research.md} file, unless it contains them already. */
  public void save(Project project, Path file) {
    TextFile old =
        Files.exists(file) ? project.read(file) : TextFile.of(FrontMatter.MINIMAL + "# Research\n");
    String added = project.environment().secrets().replaceWithVariables(markdown());
    if (!old.content().contains(added)) {
      project.write(file, old.withContent(old.content().stripTrailing() + "\n\n" + added + "\n"));
    }
  }
}
