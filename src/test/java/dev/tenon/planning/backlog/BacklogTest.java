package dev.tenon.planning.backlog;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.SamplePlan;
import dev.tenon.testing.Sandbox;
import dev.tenon.workflow.ListSelectionParser;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BacklogTest {
  private static final String BACKLOG = ".tenon/backlog.md";
  private static final String CONCEPT = ".tenon/concept.md";
  private static final String SHOP =
      "# Shop\n\n## Features\n\n- **Catalogue**: shows goods\n- **Cart**: holds items\n- **Search**: finds items\n- **Checkout**: takes payment\n";

  private Sandbox repo;
  private AgentScript model;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir).commit(CONCEPT, SHOP);
    model = new AgentScript(repo);
  }

  private static String feature(String id, String... more) {
    return Json.parse(
            AgentScript.json(
                "{'id': '%s', 'title': 'The %<s', 'description': 'Does it.', 'type': 'ui', 'days': 2, 'risk': 3, 'riskReason': 'It is new.', 'needs': [], 'priority': 'P1'}"
                    .formatted(id)))
        .orElseThrow()
        .putAll(Json.parse(AgentScript.json("{" + String.join(", ", more) + "}")).orElseThrow())
        .toString();
  }

  private static String features(String more, String... features) {
    return "{'title': 'Shop', 'overview': 'A shop.', "
        + more
        + "'features': ["
        + String.join(", ", features)
        + "]}";
  }

  private List<String> entries(String... fields) {
    return repo.tenon("status", "backlog", "--json").exits(0).json().objects("tasks").stream()
        .map(
            task ->
                task.string("id")
                    + Stream.of(fields).map(field -> " " + task.raw(field)).collect(joining()))
        .toList();
  }

  @Test
  void aKanbanPageIsTakenOverWithWhatIsDoneThere() {
    SamplePlan.of("html-backlog").in(repo).sh("git rm -q " + CONCEPT);
    repo.write(
        ".project/project-concept.md",
        "# Shop\n\n## Features\n\n- **Setup**: an empty cart\n- **Search**: finds items\n");
    repo.tenon("build", "--next", "--host").exits(2).says("import .project/backlog.html");
    repo.tenon("backlog", "--yes").exits(0).says("were imported");
    assertThat(entries("status"))
        .containsExactlyInAnyOrder(
            "setup done", "prices todo", "tax todo", "coupons cancelled", "search todo");
    repo.tenon("check", BACKLOG).exits(0);
  }

  @Test
  void withAModelThePagesFeaturesFollowTheConceptUnlessTheyWereAddedByHand() {
    SamplePlan.of("html-backlog").in(repo);
    String page = ".project/backlog.html";
    repo.write(
        page,
        repo.read(page)
            .replace("\"name\": \"prices\",", "\"name\": \"prices\", \"source\": \"dev-todo\",")
            .replace("\"project\":", "\"notes\": \"Ask legal.\", \"project\":"));
    model.says("features", features("", feature("search")));
    model.tenon("backlog", "--yes").exits(0).says("The backlog's notes");
    assertThat(entries("status"))
        .containsExactlyInAnyOrder(
            "setup done", "prices todo", "tax cancelled", "coupons cancelled", "search todo");
  }

  @Test
  void withADocumentAnIdThatNoListHasNarrowsIt() {
    repo.write("spec.md", "# Auth\n\n### WS-1 Sessions\n\nKeep them a day.\n");
    assertThat(
            repo.tenon("plan", "WS-1", "--from", "spec.md", "--fast", "--host", "--json")
                .requests()
                .get(0)
                .string("prompt"))
        .contains("Keep them a day.");
  }

  @Test
  void anUnchangedConceptLeavesTheBacklogAsItIs() {
    repo.tenon("backlog", "--yes").exits(0);
    String before = repo.read(BACKLOG);
    repo.tenon("backlog").exits(0);
    assertThat(repo.read(BACKLOG)).isEqualTo(before);
  }

  @Test
  void aChangedConceptIsMergedAndNothingIsLost() {
    repo.write(CONCEPT, SHOP + "- **Wish list**: keeps wishes\n- **Reviews**: stars\n")
        .tenon("backlog", "--yes")
        .exits(0);
    Consumer<String> task =
        command -> repo.tenon(("task " + command + " --plan backlog").split(" ")).exits(0);
    Stream.of(
            "done catalogue --force",
            "add Imprint --id imprint --needs search",
            "edit checkout --needs search --priority P4")
        .forEach(task);
    repo.write(
        BACKLOG,
        repo.read(BACKLOG)
            .replace("holds items\n", "holds items\n\n  MY NOTE\n")
            .replace("keeps wishes", "MY WORDS")
            .replace("[ ] reviews", "[-] reviews"));
    repo.write(
        CONCEPT,
        "# Shop\n\n## Features\n\n- **Cart**: holds items for a week\n- **Checkout**: takes payment\n- **Wish list**: shares wishes\n- **Coupons**: cut prices\n");

    CommandOutcome merged = repo.tenon("backlog", "--yes", "--json").exits(0);
    assertThat(
            Stream.of("new", "modified", "independent", "removed", "flagged")
                .map(kind -> kind + new TreeSet<>(merged.ids(kind))))
        .containsExactly(
            "new[coupons]",
            "modified[cart, wish-list]",
            "independent[imprint]",
            "removed[search]",
            "flagged[checkout, imprint]");
    assertThat(entries("status"))
        .containsExactlyInAnyOrder(
            "catalogue done",
            "cart todo",
            "search cancelled",
            "checkout todo",
            "wish-list todo",
            "reviews doing",
            "imprint todo",
            "coupons todo");
    assertThat(entries("priority")).contains("checkout P4");
    assertThat(repo.read(BACKLOG))
        .contains(
            "holds items for a week\n\n  MY NOTE",
            "shares wishes\n\n  MY WORDS",
            "reason: It is no longer in the concept");
    merged.says("reviews is no longer in the concept, but it is kept because work on it has begun");

    repo.write(CONCEPT, repo.read(CONCEPT) + "- **Search**: finds items\n")
        .tenon("backlog", "--yes")
        .exits(0);
    assertThat(entries("status")).contains("search todo");
  }

  @Test
  void theUserReviewsTheListAndPicksP1AndWhatThatNeedsComesAlong() {
    model
        .says("features", features("", feature("extra")))
        .says(
            "features-2",
            features(
                "",
                feature("extra", "'priority': 'P4'"),
                feature("checkout", "'needs': ['cart']"),
                feature("cart", "'priority': 'P3'"),
                feature("search")));
    CommandOutcome review = model.tenon("backlog");
    assertThat(
            repo.reply(review, "review", "add the shop itself").requests().get(0).string("prompt"))
        .contains("└─ checkout", "risk 3");
    Json pick = repo.reply(review, "review-2", "yes").requests().get(0);
    assertThat(pick.strings("options")).containsExactly("2, 4");
    assertThat(repo.reply(review, "p1", "7").requests().get(0).string("prompt"))
        .contains("7 is not in the list");
    assertThat(repo.reply(review, "p1-2", "2").requests().get(0).string("prompt"))
        .contains(
            "cart is P1 too, since checkout needs it", "P1: checkout, cart\nP2: search\nP4: extra");
    repo.reply(review, "priorities", "extra P2, search to P3").exits(3);
    repo.reply(review, "priorities-2", "yes").exits(0);
    assertThat(entries("priority"))
        .containsExactly("cart P1", "checkout P1", "extra P2", "search P3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1, 3, 5           | a c e
      1-4               | a b c d
      all except 2      | a c d e
      All but 2, 4 to 5 | a c
      except 2          | a c d e
      but not 2         | a c d e
      without 2         | a c d e
      c and 1           | a c
      none              |
      """)
  void aChoiceIsReadAsPeopleWriteIt(String answer, @Nullable String chosen) {
    assertThat(
            String.join(" ", ListSelectionParser.parse(answer, List.of("a", "b", "c", "d", "e"))))
        .isEqualTo(requireNonNullElse(chosen, ""));
  }

  @Test
  void wrongFeaturesGoBack() {
    model
        .says(
            "features",
            features(
                "",
                feature("Big One", "'days': 9", "'risk': 6", "'type': 'mechanic'"),
                feature("a", "'needs': ['b', 'gone']"),
                feature("b", "'needs': ['a']", "'riskReason': ''")))
        .tenon("backlog", "--yes")
        .exits(1)
        .says(
            "cannot be an id",
            "takes 9 days",
            "from 1 to 5",
            "types feature, api",
            "a -> b -> a",
            "a needs gone",
            "reason for its risk");
    assertThat(repo.has(BACKLOG)).isFalse();
  }

  @Test
  void sharedPatternsAndMentionedQualitiesBecomeFeatures() {
    repo.write(
        CONCEPT,
        SHOP
            + "\n## Quality\n\nIt meets WCAG AA. It has a dark mode.\n\n## Out of scope\n\nPerformance work.\n");
    String pattern =
        "{'id': '%s', 'title': 'Shared', 'description': 'One for all.', 'days': 2, 'needs': ['layout'], 'usedBy': [%s]}";
    model
        .says(
            "features",
            features(
                "'patterns': ["
                    + pattern.formatted("table", "'cart', 'search'")
                    + ", "
                    + pattern.formatted("modal", "'cart'")
                    + "], ",
                feature("layout"),
                feature("cart"),
                feature("search")))
        .tenon("backlog", "--yes")
        .exits(0);
    assertThat(entries("type", "priority", "needs"))
        .containsExactly(
            "layout ui P1 []",
            "table component P1 [layout]",
            "cart ui P1 [table]",
            "search ui P1 [table]",
            "theme-init theme P3 []",
            "a11y-baseline a11y P3 []");
    assertThat(repo.read(BACKLOG)).contains("It meets WCAG AA.", "estimate: 2d");
  }

  @Test
  void aGamesCoreLoopIsPlayableFromItsP1Features() {
    repo.write("project.godot", "");
    String move =
        feature(
            "move",
            "'type': 'core'",
            "'loop': ['ACTION', 'REACTION', 'FEEDBACK', 'GOAL', 'ATTEMPT']");
    model
        .says("features", features("", move))
        .tenon("backlog", "--yes")
        .exits(1)
        .says("core loop its OUTCOME");
    CommandOutcome made =
        model
            .says(
                "features",
                features(
                    "",
                    move,
                    feature("shake", "'type': 'polish'"),
                    feature("score", "'priority': 'P3'"),
                    feature("rounds", "'loop': ['OUTCOME']", "'needs': ['score']")))
            .tenon("backlog", "--yes", "--p1", "move")
            .exits(0)
            .says("the core loop has no outcome");
    assertThat(made.json().string("kind")).isEqualTo("game");
    assertThat(entries("priority")).containsExactly("move P1", "score P1", "rounds P1", "shake P2");
  }

  @Test
  void aGameIsToldByItsWords() {
    assertThat(repo.tenon("backlog", "--dry-run", "--json").json().string("kind")).isEqualTo("web");
    assertThat(
            repo.write(
                    CONCEPT,
                    "# Duel\n\nA game for two players.\n\n## Features\n- **Movement**: run\n- **Combat**: hit\n- **Levels**: three\n")
                .tenon("backlog", "--yes", "--json")
                .json()
                .string("kind"))
        .isEqualTo("game");
    assertThat(entries("type"))
        .containsExactly("movement core", "combat mechanic", "levels content");
  }

  @Test
  void aModelUpdatesOnlyWhatHasChangedAndMayResearchFirst() {
    model
        .says("features", features("", feature("cart"), feature("search"), feature("old")))
        .tenon("backlog", "--yes")
        .exits(0);
    CommandOutcome again =
        model
            .says(
                "explore-1",
                "{'findings': [{'fact': 'GREETS', 'source': 'README:1', 'quote': 'hello'}]}")
            .says("research", "{'findings': []}")
            .says(
                "features",
                features(
                    "'unchanged': ['cart'], ",
                    feature("search", "'description': 'Fuzzy.'", "'priority': 'P4'")))
            .tenon("backlog", "--yes", "--research")
            .exits(0);
    assertThat(model.asked("features")).contains("- cart [todo]", "GREETS");
    assertThat(List.of(again.ids("modified"), again.ids("removed")))
        .containsExactly(List.of("search"), List.of("old"));
    assertThat(entries("priority")).contains("search P1");
  }

  @Test
  void buildTakesFeaturesFromTheBacklogAndKeepsTheirStatusTrue() {
    model
        .says("features", features("", feature("cart"), feature("checkout", "'needs': ['cart']")))
        .tenon("backlog", "--yes")
        .exits(0);
    model.says(
        "draft",
        "{'title': 'Cart', 'tasks': ["
            + AgentScript.task("T1")
            + ", "
            + AgentScript.task(
                "T2", "'needs': ['T1']", "'checks': ['test -f T2.txt -a -e $SIDE/mended']")
            + "]}");
    model.tenon("build", "--no-review", "--no-verify", "checkout", "--yes").refuses("not-ready");
    model
        .tenon("build", "--no-review", "--no-verify", "crat", "--yes")
        .refuses("unknown-task")
        .says("did you mean `cart`");
    model.tenon("build", "--no-review", "--no-verify", "--next", "--fast", "--yes").exits(1);
    assertThat(model.asked("draft")).contains("The cart", "holds items");
    assertThat(entries("status")).containsExactly("cart doing", "checkout todo");

    repo.sh("touch \"$SIDE/mended\"");
    model.tenon("run", "--yes").exits(0);
    assertThat(repo.sh("git show --format= --name-only")).contains(BACKLOG, "T2.txt");
    assertThat(entries("status")).containsExactly("cart done", "checkout todo");
    repo.assertTidy();
    repo.tenon("task", "undo", "T2", "--plan", "cart", "--yes").exits(0);
    assertThat(entries("status")).containsExactly("cart doing", "checkout todo");
    model.calls();
    model.tenon("build", "--no-review", "--no-verify", "--next", "--yes").exits(0);
    assertThat(model.calls()).containsExactly("T2");

    model
        .says("draft", "{'title': 'Pay', 'tasks': [" + AgentScript.task("T3") + "]}")
        .tenon("build", "--no-review", "--no-verify", "checkout", "--fast", "--yes")
        .exits(0);
    assertThat(
            model
                .tenon("build", "--no-review", "--no-verify", "--next")
                .exits(0)
                .json()
                .flag("finished"))
        .isTrue();
    repo.assertTidy();
  }

  @Test
  void anOutlineNeverCancelsWhatAModelMade() {
    repo.write(CONCEPT, SHOP);
    model
        .says("features", features("", feature("basket"), feature("finder")))
        .tenon("backlog", "--yes")
        .exits(0);
    String before = repo.read(BACKLOG);
    repo.tenon("backlog", "--yes", "--json").refuses("no-agent");
    assertThat(repo.read(BACKLOG)).isEqualTo(before);
    repo.tenon("backlog", "--yes", "--p1", "finder").exits(0);
    assertThat(entries("priority")).containsExactly("finder P1", "basket P2");
  }

  @Test
  void aConceptFromOutsideIsKeptWhereGitDoesNotLook() {
    repo.sh("git rm -q " + CONCEPT + " && git commit -qm gone");
    repo.piping(SHOP, "backlog", "--from", "-", "--yes").exits(0);
    repo.tenon("backlog", "--yes").exits(0).says("its saved copy of the concept");
    assertThat(repo.sh("git status --porcelain -uall").strip()).isEqualTo("?? " + BACKLOG);
  }

  @Test
  void aRewordedFeatureDropsItsNeedOfOneThatIsGone() {
    String start = "# Shop\n\n## Features\n\n- **Cart**: holds items\n";
    repo.write(
            CONCEPT,
            start + "- **Search**: finds items\n- **Wishlist**: keeps items. Depends on Search.\n")
        .tenon("backlog", "--yes")
        .exits(0);
    assertThat(entries("needs")).contains("wishlist [search]");
    repo.write(CONCEPT, start + "- **Wishlist**: keeps items.\n")
        .tenon("backlog", "--yes")
        .exits(0);
    assertThat(entries("needs")).contains("wishlist []");
  }
}
