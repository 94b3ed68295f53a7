package dev.tenon.discovery.idea;

import static java.util.stream.Collectors.joining;

import dev.tenon.feature.documents.NonAnswers;
import dev.tenon.system.Json;
import dev.tenon.text.markdown.MarkdownBuilder;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** What one command adds to an idea. It is gathered first, and {@link IdeaWriter} writes it. */
final class IdeaChanges {
  final IdeaWorkflow.Step step;
  String title = "";
  String summary = "";

  /** Paragraphs of Markdown for {@code notes.md}. */
  final List<String> notes = new ArrayList<>();

  /** What the user is told at the end, and the notes keep. */
  final List<String> remarks = new ArrayList<>();

  final Map<IdeaSection, String> rewritten = new EnumMap<>(IdeaSection.class);
  final Map<IdeaSection, String> added = new EnumMap<>(IdeaSection.class);
  final List<String> open = new ArrayList<>();
  final List<String> backlog = new ArrayList<>();
  final List<String> settled = new ArrayList<>();
  final Map<ValidationPoint, EvidenceRating> ratings = new EnumMap<>(ValidationPoint.class);
  final List<String> findings = new ArrayList<>();
  final List<String> competitors = new ArrayList<>();
  final List<String> market = new ArrayList<>();

  /** The points that {@code --force} passed over. */
  final List<String> forced = new ArrayList<>();

  /** More members for {@code state.json}. */
  final Json state = new Json();

  IdeaChanges(IdeaWorkflow.Step step) {
    this.step = step;
  }

  /** Keeps the user's words, and the question as open unless they answer it. */
  void heard(String question, String answer) {
    notes.add("**" + MarkdownBuilder.line(question) + "**");
    notes.add(
        answer.isBlank()
            ? "Not answered."
            : answer
                .strip()
                .lines()
                .map(line -> ("> " + MarkdownBuilder.line(line)).strip())
                .collect(joining("\n")));
    (NonAnswers.isUnknown(answer) ? open : settled).add(question);
  }

  void add(IdeaSection ideaSection, String text) {
    added.merge(ideaSection, markdown(text), (first, second) -> first + "\n\n" + second);
  }

  /** Text that keeps its lines and lists, and can be no link, HTML or section. */
  static String markdown(String text) {
    return MarkdownBuilder.block(text.lines().map(MarkdownBuilder::line).collect(joining("\n")));
  }
}
