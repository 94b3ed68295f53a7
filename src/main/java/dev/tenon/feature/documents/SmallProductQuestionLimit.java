package dev.tenon.feature.documents;

import dev.tenon.project.Project;
import dev.tenon.system.InputException;
import java.util.List;
import java.util.Optional;

/**
 * Limits the questions for a small product. Such a product goes through only {@code idea new},
 * {@code idea graduate --small}, {@code design} and {@code backlog}, and the front matter of its
 * concept marks it.
 *
 * @param questionsAsked the questions that it took to write the concept
 */
public record SmallProductQuestionLimit(int questionsAsked) {
  public static final int MOST_QUESTIONS = 12;

  // These are the choice of an alternative, and the approvals of the design and the backlog.
  private static final int FIXED_QUESTIONS = 3;

  /** Returns the path that the project's concept is on, if {@code sources} has its path. */
  public static Optional<SmallProductQuestionLimit> of(Project project, List<String> sources) {
    return sources.contains(new FeatureDocumentFinder(project).conceptName())
        ? of(project)
        : Optional.empty();
  }

  public static Optional<SmallProductQuestionLimit> of(Project project) {
    try {
      return MarkdownDocument.read(project, new FeatureDocumentFinder(project).concept())
          .map(MarkdownDocument::frontMatter)
          .filter(front -> front.string("size").orElse("").equalsIgnoreCase("small"))
          .map(
              front ->
                  new SmallProductQuestionLimit(
                      Integer.parseInt(
                          front
                              .string("asked")
                              .filter(count -> count.matches("\\d{1,6}"))
                              .orElse("0"))));
    } catch (InputException unreadable) {
      // `tenon check` reports the concept's broken front matter.
      return Optional.empty();
    }
  }

  public MarkdownDocument recordIn(MarkdownDocument concept) {
    return concept.with("size", "small").with("asked", questionsAsked);
  }

  /** Returns how many questions the design's interview may ask without exceeding the total. */
  public int questionsLeftForDesign() {
    return Math.max(0, MOST_QUESTIONS - FIXED_QUESTIONS - questionsAsked);
  }
}
