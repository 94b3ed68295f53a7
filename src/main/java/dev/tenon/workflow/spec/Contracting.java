package dev.tenon.workflow.spec;

import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.format.Numbering;
import dev.tenon.format.own.Sections;
import dev.tenon.os.Disk;
import dev.tenon.os.Names;
import dev.tenon.os.Words;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.backlog.Entries;
import dev.tenon.workflow.document.Lint;
import dev.tenon.workflow.document.Paper;
import dev.tenon.workflow.document.Trail;
import dev.tenon.workflow.drafting.Research;
import dev.tenon.workflow.drafting.Signoff;
import dev.tenon.workflow.drafting.Situation;
import dev.tenon.workflow.source.Documents;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** From a brain dump to an approved {@code contract.md}. */
record Contracting(Workbench bench, SpecRequest request) {
  private static final int LONGEST_SLUG = 40;
  private static final String QUESTION =
      "Which code does this request touch, how are similar things done here, and what limits does the code set? ";
  private static final String LOOPS =
      "How do developers here get fast feedback: test runner, single-test command, dev server, scripts?";

  /** What explorers find in the code; nothing in a project that has none. */
  Research explore(String topic) {
    return Research.ofCode(
        bench,
        List.of(
            new Research.Errand(
                Research.Kind.CODE,
                QUESTION + Words.head(Words.oneLine(topic.replaceAll("(?m)^#+ .*", "")), 120)),
            new Research.Errand(Research.Kind.CODE, LOOPS)),
        topic);
  }

  /** Returns the feature's name. */
  String draw() {
    Flow flow = bench.flow();
    String words =
        request.isEmpty()
            ? flow.ask("dump", Question.of("What do you want to build? Write it as it comes."))
            : request.text();
    String dump = (words + "\n\n" + Documents.joined(request.sources())).strip();
    Function<Signoff.Wish, String> author;
    Research research = explore(dump);
    if (flow.canThink("planner")) {
      Situation situation =
          Situation.of(
              bench,
              "spec",
              words,
              new Entries(bench.project()).withProduct(request.sources(), request.name()));
      Interview interview = Interview.hold(bench, dump, situation, research);
      author =
          wish ->
              written(situation.later(), interview, wish, contract -> paper(contract, interview))
                  .text();
    } else {
      var questionnaire = new Questionnaire(flow, dump);
      String title =
          Words.head(
              dump.replaceFirst("(?s)^---\n.*?\n---\\s+", "")
                  .lines()
                  .findFirst()
                  .orElse("")
                  .replaceFirst("^#+\\s*", "")
                  .replaceFirst("(?<=\\w)[.!?]\\s.*", ""),
              60);
      author = wish -> paper(questionnaire.contract(title), questionnaire.interview()).text();
    }
    String text = approval("contract", place("contract")).of(author);
    var approved =
        new Paper(
            bench.project(),
            place(new Paper(bench.project(), place("contract"), text).title()),
            text);
    research.save(bench.project(), approved.path().resolveSibling("research.md"));
    approved.with("approved", approved.digest()).replace();
    return String.valueOf(Disk.parent(approved.path()).getFileName());
  }

  /** Has the user approve a contract that has changed, as it stands or changed further. */
  void confirm(Paper contract) {
    bench.listener().note(contract.name() + " is not approved as it stands.");
    var known = new Interview(new Confidence(Map.of()), List.of(), List.of());
    String text =
        approval("contract-" + contract.digest().substring(0, 6), contract.path())
            .of(
                wish ->
                    wish.round() == 1
                        ? contract.text()
                        : written(
                                Situation.now(bench, "spec", "", List.of()).first(),
                                known,
                                wish,
                                changed ->
                                    rewritten(
                                        contract,
                                        changed.paper(
                                            bench.project(),
                                            contract.path(),
                                            request,
                                            known,
                                            Optional.empty())))
                            .text());
    var approved = new Paper(bench.project(), contract.path(), text);
    approved.with("approved", approved.digest()).replace();
  }

  /** The user's other sections stay. */
  private static Paper rewritten(Paper old, Paper changed) {
    String text = old.text();
    for (String heading :
        List.of("Problem", "Goals", "Success criteria", "In scope", "Out of scope")) {
      text = Sections.ofDocument(text).with(heading, changed.section(heading));
    }
    return new Paper(old.project(), old.path(), text);
  }

  private Paper written(
      String situation, Interview interview, Signoff.Wish wish, Function<Contract, Paper> render) {
    var values = new HashMap<>(wish.values());
    values.putAll(
        Map.of(
            "situation",
            situation,
            "answers",
            Sections.list(interview.decisions().stream()),
            "open",
            Sections.list(interview.open().stream())));
    return render.apply(
        bench
            .flow()
            .think(
                Signoff.key("write-contract", wish.round()),
                "planner",
                new Prompts(bench.project()).render("contract", values),
                Contract.class,
                reply -> {
                  Paper paper = render.apply(reply);
                  return Lint.forModel(
                      paper.with("approved", paper.digest()),
                      earlier(paper.path()).stream().toList());
                }));
  }

  private Paper paper(Contract contract, Interview interview) {
    Path path = place(contract.title());
    return contract.paper(bench.project(), path, request, interview, earlier(path));
  }

  private Optional<Path> earlier(Path path) {
    return new Paper(bench.project(), path, "").predecessor();
  }

  private Path place(String title) {
    var trail = new Trail(bench.project());
    String name = request.name();
    return trail
        .folder(
            name != null
                ? name
                : Numbering.free(
                    Names.slug(title, LONGEST_SLUG), slug -> Files.exists(trail.folder(slug))))
        .resolve(Contract.FILE);
  }

  private Signoff approval(String key, Path path) {
    return Signoff.ofPaper(bench, key, "contract", path);
  }
}
