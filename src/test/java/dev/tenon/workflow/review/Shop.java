package dev.tenon.workflow.review;

import static java.util.stream.Collectors.joining;

import dev.tenon.os.Disk;
import dev.tenon.os.Json;
import dev.tenon.project.Project;
import dev.tenon.project.plans.Plans;
import dev.tenon.testing.Outcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.Script;
import dev.tenon.workflow.scope.Subject;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A branch with a feature to review, and an agent that answers as its reviewers. */
record Shop(Sandbox repo, Script script) {
  static final String REVIEW = ".tenon/features/cart/review.md";
  static final String PLAN = ".tenon/features/cart/plan.md";

  /** It finds nothing unless told to, and runs {@code $SIDE/do-KEY} first if that is there. */
  static final String AGENT =
      "cat > \"$SIDE/asked-$TENON_TASK\"; echo $TENON_TASK >> \"$SIDE/calls\";"
          + " [ ! -f \"$SIDE/do-$TENON_TASK\" ] || . \"$SIDE/do-$TENON_TASK\";"
          + " case $TENON_ROLE in reviewer*) cat \"$SIDE/answer-$TENON_TASK\" 2>/dev/null || echo '{\"findings\": []}';;"
          + " *) "
          + Sandbox.TOUCH
          + ";; esac";

  static Shop empty(Path dir) {
    Sandbox repo = Sandbox.init(dir);
    return new Shop(repo, new Script(repo));
  }

  /** On feat/cart, which adds 40 lines in cart.js and takes the guard out of auth.js. */
  static Shop onBranch(Path dir) {
    Shop shop = empty(dir);
    shop.repo
        .commit("auth.js", "begin();\nrequireAdmin(user);\nproceed();\n")
        .sh("git checkout -qb feat/cart");
    shop.repo.commit("auth.js", "begin();\nproceed();\n").commit("cart.js", lines(40));
    return shop;
  }

  static String lines(int count) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(line -> "step(" + line + ");\n")
        .collect(joining());
  }

  /** A finding at a line of cart.js, with more members. */
  static String claim(String severity, int line, String title, String... more) {
    Json claim =
        new Json()
            .put("severity", severity)
            .put("file", "cart.js")
            .put("line", line)
            .put("quote", "step(" + line + ")")
            .put("title", title)
            .put("detail", "It does harm.");
    return claim
        .putAll(Json.parse(Script.json("{" + String.join(", ", more) + "}")).orElseThrow())
        .toString();
  }

  static String reply(String... claims) {
    return "{\"findings\": [" + String.join(", ", claims) + "]}";
  }

  Shop finds(String key, String... claims) {
    Disk.write(repo.side("answer-review-" + key), reply(claims));
    return this;
  }

  Shop does(String key, String command) {
    Disk.write(repo.side("do-" + key), command + "\n");
    return this;
  }

  Outcome review(String... arguments) {
    return repo.tenon(
        Stream.concat(Stream.of("review", "--json", "--agent-command", AGENT), Stream.of(arguments))
            .toArray(String[]::new));
  }

  String asked(String key) {
    return script.asked("review-" + key);
  }

  Subject subject() {
    Project project = Project.find(repo.environment(), repo.root());
    return Subject.find(project, new Plans(project), null);
  }

  /** Each finding as "F1 critical open cart.js:3". */
  static List<String> findings(Outcome outcome) {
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
