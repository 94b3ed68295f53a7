package dev.tenon.project.plans;

import dev.tenon.project.Project;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the plan that Tenon worked on last, from the commit trailers in the branch's history. */
final class RecentPlanFinder {
  private static final Pattern TRAILER =
      Pattern.compile("(?m)^\\h*Tenon-(?:Task|Notes): (.*\\S)\\h*$");
  private static final String MOST_COMMITS = "-500";

  private RecentPlanFinder() {}

  /** The plan whose task, review, verification or finish was committed last. */
  static Optional<PlanFile> latest(Project project, List<PlanFile> plans) {
    var byId = new HashMap<String, PlanFile>();
    plans.forEach(plan -> byId.putIfAbsent(plan.id(plan.read()), plan));
    String messages =
        project
            .findRepository()
            .flatMap(
                repository ->
                    repository
                        .git()
                        .find(
                            "log",
                            MOST_COMMITS,
                            "--topo-order",
                            "--no-show-signature",
                            "--format=%B",
                            "--grep=Tenon-",
                            "HEAD",
                            "--"))
            .orElse("");
    return TRAILER
        .matcher(messages)
        .results()
        .map(found -> found.group(1))
        .flatMap(value -> Stream.of(value, value.replaceFirst("#[^#]+$", "")))
        .flatMap(id -> Stream.ofNullable(byId.get(id)))
        .findFirst();
  }
}
