package dev.tenon.project.decisions;

import static java.util.stream.Collectors.joining;

import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import dev.tenon.text.ConflictMarkerGuard;
import dev.tenon.text.markdown.MarkdownSections;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The entries of a {@code decisions.md} that apply to the product, to one feature or to one idea.
 */
public record DecisionRecord(DecisionScope scope, List<DecisionEntry> entries) {
  private static final int PROMPT_BUDGET = 12_000;
  private static final int LONGEST_STATEMENT = 1_500;

  public static DecisionRecord read(Project project, DecisionScope scope) {
    return of(scope, new DecisionMarkdown(readText(project, scope)));
  }

  /** Returns the text of the scope's file, or "" if there is none. */
  public static String readText(Project project, DecisionScope scope) {
    DecisionFile file = scope.file(project);
    String text = file.exists() ? file.content() : "";
    ConflictMarkerGuard.refuse(text, file.name(), 1);
    return text;
  }

  public static DecisionRecord of(DecisionScope scope, DecisionMarkdown markdown) {
    return new DecisionRecord(scope, markdown.entries().stream().filter(scope::includes).toList());
  }

  public List<DecisionEntry> ofKind(DecisionKind kind) {
    return entries.stream().filter(entry -> entry.kind() == kind).toList();
  }

  public List<DecisionEntry> constraints() {
    return ofKind(DecisionKind.CONSTRAINT);
  }

  public Optional<DecisionEntry> find(String id) {
    return entries.stream().filter(entry -> entry.id().equalsIgnoreCase(id.strip())).findFirst();
  }

  /**
   * Returns the entries that answer a question, because it had the same words or the same topic.
   */
  public List<DecisionEntry> entriesAnswering(String question, @Nullable QuestionTopic topic) {
    return entries.stream()
        .filter(entry -> entry.kind() != DecisionKind.OPEN_QUESTION && !isOnlyAboutProduct(entry))
        .filter(entry -> entry.isAbout(question) || (topic != null && topic == entry.topic()))
        .toList();
  }

  /**
   * Returns the answer that the user has given to a question already. Several entries give a line
   * each.
   */
  public Optional<String> answerTo(String question, @Nullable QuestionTopic topic) {
    return answerOf(entriesAnswering(question, topic));
  }

  /** Returns what the entries say, a line for each. */
  public static Optional<String> answerOf(List<DecisionEntry> answering) {
    return answering.stream()
        .map(entry -> Strings.firstNonBlank(entry.answer(), entry.text()))
        .distinct()
        .reduce((first, second) -> first + "\n" + second);
  }

  /**
   * Whether the scope is a feature, and the entry says something that features do not share, such
   * as the product's goals.
   */
  private boolean isOnlyAboutProduct(DecisionEntry entry) {
    return !scope.features().isEmpty() && entry.feature().isEmpty() && isBackground(entry);
  }

  private static boolean isBackground(DecisionEntry entry) {
    return entry.kind() != DecisionKind.CONSTRAINT
        && entry.topic() != null
        && !entry.topic().isSharedByFeatures();
  }

  /**
   * Returns the part of a prompt for a model that asks the user questions or writes documents. It
   * is "" if there are no entries.
   */
  public String promptForPlanning(Project project) {
    return prompt(project, entries, true);
  }

  /**
   * Returns the part of a prompt for an agent that writes or judges code. It leaves out the answers
   * about the market and the product's goals, which one change cannot be held to.
   */
  public String promptForWork(Project project) {
    return prompt(project, entries.stream().filter(entry -> !isBackground(entry)).toList(), false);
  }

  private String prompt(Project project, List<DecisionEntry> all, boolean planning) {
    if (all.isEmpty()) {
      return "";
    }
    List<DecisionEntry> shown = withinBudget(all);
    String sections =
        Stream.of(DecisionKind.values())
            .filter(kind -> shown.stream().anyMatch(entry -> entry.kind() == kind))
            .map(
                kind ->
                    kind.heading
                        + ":\n"
                        + MarkdownSections.list(
                            shown.stream()
                                .filter(entry -> entry.kind() == kind)
                                .map(DecisionRecord::line)))
            .collect(joining("\n"));
    return new PromptRenderer(project)
        .render(
            "decisions",
            Map.of(
                "entries", PromptRenderer.wrapAsMaterial(sections),
                "planning", planning,
                "constraints", !constraints().isEmpty(),
                "open",
                    shown.stream().anyMatch(entry -> entry.kind() == DecisionKind.OPEN_QUESTION),
                "rest",
                    shown.size() == all.size()
                        ? ""
                        : FileOperations.relative(project.root(), scope.file(project).path())));
  }

  /**
   * Keeps every constraint, and as many other entries as fit. The feature's own and the latest come
   * first.
   */
  private static List<DecisionEntry> withinBudget(List<DecisionEntry> all) {
    var ranked = new ArrayList<>(all);
    Collections.reverse(ranked);
    ranked.sort(Comparator.comparing(entry -> entry.feature().isEmpty()));
    var left = new HashSet<DecisionEntry>();
    int length = 0;
    for (DecisionEntry entry : ranked) {
      if (entry.kind() != DecisionKind.CONSTRAINT) {
        length += line(entry).length();
        if (length > PROMPT_BUDGET) {
          left.add(entry);
        }
      }
    }
    return all.stream().filter(entry -> !left.contains(entry)).toList();
  }

  private static String line(DecisionEntry entry) {
    return entry.id()
        + " "
        + (entry.kind() == DecisionKind.CONSTRAINT
            ? entry.statement()
            : Strings.head(entry.statement(), LONGEST_STATEMENT));
  }
}
