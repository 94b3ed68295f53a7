package dev.tenon.verification.review;

import static java.util.stream.Collectors.joining;

import dev.tenon.feature.TargetFeature;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A branch with a feature to review, and an agent that answers as its reviewers. */
public record ReviewTestProject(Sandbox repo, AgentScript script) {
  public static final String REVIEW = ".tenon/features/cart/review.md";
  public static final String PLAN = ".tenon/features/cart/plan.md";

  /** It finds nothing unless told to, and runs {@code $SIDE/do-KEY} first if that is there. */
  public static final String AGENT =
      "cat > \"$SIDE/asked-$TENON_TASK\"; echo $TENON_TASK >> \"$SIDE/calls\";"
          + " [ ! -f \"$SIDE/do-$TENON_TASK\" ] || . \"$SIDE/do-$TENON_TASK\";"
          + " case $TENON_ROLE in reviewer*) cat \"$SIDE/answer-$TENON_TASK\" 2>/dev/null || echo '{\"findings\": []}';;"
          + " *) "
          + Sandbox.TOUCH
          + ";; esac";

  public static ReviewTestProject empty(Path dir) {
    Sandbox repo = Sandbox.init(dir);
    return new ReviewTestProject(repo, new AgentScript(repo));
  }

  /** On feat/cart, which adds 40 lines in cart.js and takes the guard out of auth.js. */
  public static ReviewTestProject onBranch(Path dir) {
    ReviewTestProject reviewTestProject = empty(dir);
    reviewTestProject
        .repo
        .commit("auth.js", "begin();\nrequireAdmin(user);\nproceed();\n")
        .sh("git checkout -qb feat/cart");
    reviewTestProject.repo.commit("auth.js", "begin();\nproceed();\n").commit("cart.js", lines(40));
    return reviewTestProject;
  }

  public static String lines(int count) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(line -> "step(" + line + ");\n")
        .collect(joining());
  }

  /** A finding at a line of cart.js, with more members. */
  public static String claim(String severity, int line, String title, String... more) {
    Json claim =
        new Json()
            .put("severity", severity)
            .put("file", "cart.js")
            .put("line", line)
            .put("quote", "step(" + line + ")")
            .put("title", title)
            .put("detail", "It does harm.");
    return claim
        .putAll(Json.parse(AgentScript.json("{" + String.join(", ", more) + "}")).orElseThrow())
        .toString();
  }

  public static String reply(String... claims) {
    return "{\"findings\": [" + String.join(", ", claims) + "]}";
  }

  public ReviewTestProject finds(String key, String... claims) {
    FileOperations.write(repo.side("answer-review-" + key), reply(claims));
    return this;
  }

  public ReviewTestProject does(String key, String command) {
    FileOperations.write(repo.side("do-" + key), command + "\n");
    return this;
  }

  public CommandOutcome review(String... arguments) {
    return repo.tenon(
        Stream.concat(Stream.of("review", "--json", "--agent-command", AGENT), Stream.of(arguments))
            .toArray(String[]::new));
  }

  public String asked(String key) {
    return script.asked("review-" + key);
  }

  public TargetFeature scope() {
    Project project = Project.find(repo.environment(), repo.root());
    return TargetFeature.find(project, new PlanResolver(project), null);
  }

  /** Each finding as "F1 critical open cart.js:3". */
  public static List<String> findings(CommandOutcome outcome) {
    return outcome.json().objects("findings").stream()
        .map(
            one ->
                String.join(
                    " ",
                    one.string("id"),
                    one.string("severity"),
                    one.string("status"),
                    one.string("file") + ":" + one.number("line")))
        .toList();
  }
}
