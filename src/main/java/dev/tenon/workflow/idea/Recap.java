package dev.tenon.workflow.idea;

import dev.tenon.format.own.Sections;
import dev.tenon.os.StoredAs;
import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.drafting.Situation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An idea as it stood when a sitting began, so that an edit does not have a waiting flow ask again.
 *
 * @param edited the parts that hold the user's own text
 * @param findings those that have a source
 * @param impact what the user has said would happen if it were never built
 */
@StoredAs("Recap")
record Recap(
    String situation,
    String draft,
    List<Part> edited,
    List<String> findings,
    Map<Point, Rating> ratings,
    @Nullable String impact) {
  static Recap of(Workbench bench, Optional<Idea> idea) {
    return bench
        .flow()
        .once(
            "recap",
            Recap.class,
            () -> {
              String situation = Situation.now(bench, "idea", "", List.of()).first();
              return idea.map(known -> now(situation, known))
                  .orElse(new Recap(situation, "", List.of(), List.of(), Map.of(), null));
            });
  }

  private static Recap now(String situation, Idea idea) {
    Draft draft = idea.draft();
    return new Recap(
        situation,
        idea.paper().body(),
        Stream.of(Part.values()).filter(part -> idea.isEdited(draft, part.heading)).toList(),
        idea.stored().strings("findings"),
        Stream.of(Point.values()).collect(Collectors.toMap(point -> point, idea::rating)),
        idea.stored().optional(Point.IMPACT.key()));
  }

  /** The user's own answer from a talk, while it is unrated. */
  Optional<String> said(Point point) {
    return Optional.ofNullable(impact)
        .filter(any -> point == Point.IMPACT && rating(point).level() == Rating.Level.OPEN);
  }

  Rating rating(Point point) {
    return ratings.getOrDefault(point, Rating.OPEN);
  }

  String prompt(Project project, String name, Map<String, ?> more) {
    var values = new HashMap<String, Object>(more);
    values.put(
        "idea",
        new Prompts(project)
            .render(
                "idea",
                Map.of(
                    "situation",
                    situation,
                    "draft",
                    Prompts.material(draft),
                    "findings",
                    Prompts.material(Sections.list(findings.stream()))))
            .strip());
    return new Prompts(project).render(name, values);
  }
}
