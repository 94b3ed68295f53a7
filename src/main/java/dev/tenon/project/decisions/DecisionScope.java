package dev.tenon.project.decisions;

import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.model.Plan;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The product, feature or idea that a step works on, which determines the recorded decisions that
 * apply. A feature gets its own entries and those of the whole product. An idea gets only its own.
 *
 * @param features the feature, followed by those whose documents it is made from
 * @param idea the idea's name, which is "" before it has one, or null for the product and its
 *     features
 */
public record DecisionScope(List<String> features, @Nullable String idea) {
  public static final DecisionScope PRODUCT = new DecisionScope(List.of(), null);

  private static final Pattern DOCUMENT = Pattern.compile("\\.tenon/features/([^/]+)/.+");

  public static DecisionScope ofIdea(String name) {
    return new DecisionScope(List.of(), name);
  }

  public static DecisionScope ofFeature(String name) {
    return new DecisionScope(List.of(name), null);
  }

  /**
   * Returns the scope of a feature, which may have no name yet, and of the paths of its source
   * documents.
   */
  public static DecisionScope ofFeature(@Nullable String name, List<String> sources) {
    Stream<String> owners =
        sources.stream().map(DOCUMENT::matcher).filter(Matcher::matches).map(path -> path.group(1));
    return new DecisionScope(
        Stream.concat(Stream.ofNullable(name), owners).distinct().toList(), null);
  }

  public static DecisionScope ofPlan(PlanFile file, Plan plan) {
    return ofFeature(file.shortName(), plan.header().context());
  }

  /** Returns the feature that new entries concern, or "" for the product or an idea. */
  public String feature() {
    return features.isEmpty() ? "" : features.get(0);
  }

  public DecisionFile file(Project project) {
    return new DecisionFile(
        project,
        idea == null
            ? project.root().resolve(NativePlanFormat.DECISIONS)
            : project.file("ideas").resolve(idea).resolve("decisions.md"),
        DecisionMarkdown.OPENING);
  }

  /**
   * Whether the entry concerns this scope. A workstream, such as billing-ws-2, is a part of its
   * feature.
   */
  public boolean includes(DecisionEntry entry) {
    return entry.feature().isEmpty()
        || features.stream()
            .anyMatch(
                name -> name.matches("(?i)" + Pattern.quote(entry.feature()) + "(?:-ws-\\d+)?"));
  }
}
