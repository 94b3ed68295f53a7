package dev.tenon.workflow.spec;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.flow.Question;
import dev.tenon.os.Names;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.document.Blanks;
import dev.tenon.workflow.document.Lint;
import dev.tenon.workflow.document.Md;
import dev.tenon.workflow.document.Paper;
import dev.tenon.workflow.document.Templates;
import dev.tenon.workflow.drafting.Signoff;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * From an approved contract to its spec: one document, or one for each phase. Each is approved in
 * turn.
 */
final class Drawing {
  static final String FILE = "spec.md";
  private static final String WITH_PRDS = "PRDs first, for stakeholders";

  private final Workbench bench;
  private final Paper contract;
  private final Author author;
  private final List<Paper> papers = new ArrayList<>();
  private final Map<Integer, List<String>> files = new TreeMap<>();
  private final Map<String, String> ratings = new LinkedHashMap<>();
  private final Earlier earlier;
  private final SpecTexts texts;

  Drawing(Workbench bench, Paper contract, Earlier earlier, Author author) {
    this.bench = bench;
    this.contract = contract;
    this.author = author;
    this.earlier = earlier;
    this.texts = new SpecTexts(contract, earlier);
  }

  static String fileOf(int phase) {
    return "spec-phase-" + phase + ".md";
  }

  Map<String, String> ratings() {
    return ratings;
  }

  /** The approved documents, with {@code spec.md} last. Nothing is saved. */
  List<Paper> draw(@Nullable Boolean prds) {
    Breakdown breakdown = breakdown();
    boolean phased = breakdown.phases().size() > 1;
    if (prds != null
        ? prds
        : phased
            && bench
                .flow()
                .ask(
                    "prds", Question.closed("What comes next?", "straight to the specs", WITH_PRDS))
                .equals(WITH_PRDS)) {
      breakdown
          .numbers()
          .forEach(
              number ->
                  approve(
                      phased ? "prd-phase-" + number + ".md" : "prd.md",
                      "PRD",
                      wish -> texts.prd(breakdown, number, author.prd(breakdown, number, wish))));
    }
    for (int number : breakdown.numbers()) {
      List<Integer> group = breakdown.alike(number);
      if (group.get(0) == number) {
        specify(breakdown, group, phased);
      }
    }
    if (phased) {
      String text =
          texts.spec(
              breakdown,
              files,
              Map.of(),
              new HashMap<>(
                  Map.of("approach", "", "components", "", "innerLoop", "", "rating", "")));
      papers.add(new Paper(bench.project(), path(FILE), approval(FILE, "spec").asWritten(text)));
    }
    return papers;
  }

  /** One phase is approved with its spec, and several before theirs are written. */
  private Breakdown breakdown() {
    for (Signoff.Wish wish = Signoff.Wish.FIRST; ; ) {
      Breakdown breakdown = author.breakdown(earlier.requirements(), earlier.last(), wish);
      String answer =
          author instanceof UserAuthor
              ? ""
              : Signoff.ask(
                  bench.flow(),
                  Signoff.key("phases", wish.round()),
                  (breakdown.describe()
                          + "\n\n"
                          + earlier
                              .losses(
                                  breakdown.requirements().stream()
                                      .map(Breakdown.Need::id)
                                      .toList(),
                                  earlier.others())
                              .describe())
                      .strip(),
                  breakdown.phases().size() == 1 ? "list of requirements" : "list of phases",
                  false);
      if (answer.isEmpty()) {
        return breakdown;
      }
      wish = wish.next(answer, breakdown.describe());
    }
  }

  private void specify(Breakdown breakdown, List<Integer> group, boolean phased) {
    int first = group.get(0);
    String file =
        group.size() > 1
            ? "spec-template-"
                + Names.slug(
                    requireNonNullElse(breakdown.phase(first).pattern(), "phase " + first), 30)
                + ".md"
            : phased ? fileOf(first) : FILE;
    Function<Blueprint, String> render =
        blueprint -> {
          Map<String, Object> values = blueprint.values();
          values.putAll(
              Map.of(
                  "title",
                  Md.line(
                      group.size() > 1
                          ? "Template for phases "
                              + group.stream().map(String::valueOf).collect(joining(", "))
                          : "Phase " + first + ": " + breakdown.phase(first).title()),
                  "goal",
                  group.size() > 1
                      ? Blanks.legend(values.toString())
                      : Md.line(breakdown.phase(first).goal())));
          return phased
              ? new Templates(bench.project()).render("phase", blueprint.front(), values)
              : texts.spec(breakdown, files, blueprint.front(), values);
        };
    var drafts = new ArrayList<Blueprint>();
    approve(
        file,
        group.size() > 1 ? "template" : "spec",
        wish -> {
          drafts.add(
              author.blueprint(
                  breakdown,
                  group,
                  wish,
                  draft ->
                      Lint.forModel(
                          new Paper(bench.project(), path(file), render.apply(draft)),
                          List.of(path(FILE)))));
          return render.apply(drafts.get(drafts.size() - 1));
        });
    Blueprint blueprint = drafts.get(drafts.size() - 1);
    ratings.put(file, blueprint.rating().name().toLowerCase(Locale.ROOT));
    for (int number : group) {
      files.put(
          number,
          (group.size() > 1 ? approveVariant(breakdown, blueprint, number, file) : blueprint)
              .files(number));
    }
  }

  /** Returns the template with this phase's variant as it was approved. */
  private Blueprint approveVariant(
      Breakdown breakdown, Blueprint template, int number, String file) {
    var drafts = new ArrayList<Blueprint.Variant>();
    approve(
        fileOf(number),
        "phase",
        wish -> {
          drafts.add(
              wish.round() == 1
                  ? template.variant(number).orElseThrow()
                  : author.variant(breakdown, template, number, wish));
          return texts.variant(breakdown, number, drafts.get(drafts.size() - 1), file);
        });
    return template.with(drafts.get(drafts.size() - 1));
  }

  private void approve(String file, String what, Function<Signoff.Wish, String> writer) {
    papers.add(new Paper(bench.project(), path(file), approval(file, what).of(writer)));
  }

  /** That of {@code spec.md} comes last, and says what will be gone. */
  private Signoff approval(String file, String what) {
    return Signoff.ofPaper(bench, file.replace(".md", ""), what, path(file))
        .noting(
            text -> file.equals(FILE) ? earlier.losses(Earlier.ids(text), papers).describe() : "");
  }

  private Path path(String file) {
    return contract.path().resolveSibling(file);
  }
}
