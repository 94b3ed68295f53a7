package dev.tenon.workflow.spec;

import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.workflow.Prose;
import dev.tenon.workflow.document.Answers;
import dev.tenon.workflow.document.Md;
import dev.tenon.workflow.document.Paper;
import dev.tenon.workflow.drafting.Signoff;
import dev.tenon.workflow.scope.Requirements;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * With no model, what the contract has in scope are the requirements of one phase, and the user
 * tells the rest.
 */
record UserAuthor(Flow flow, Paper contract) implements Author {
  @Override
  public Breakdown breakdown(List<Requirements.Stated> earlier, int last, Signoff.Wish wish) {
    List<String> items = inScope(contract);
    for (int round = 1; items.isEmpty(); round++) {
      items =
          known(
              flow.ask(
                  Signoff.key("requirements", round),
                  Question.of(
                      (round == 1 ? "" : "A spec needs a requirement. ")
                          + Dimension.SCOPE.question)));
    }
    var needs = new ArrayList<Breakdown.Need>();
    var questions = new LinkedHashMap<String, Question>();
    int number = last;
    for (String item : items.stream().distinct().toList()) {
      Optional<Requirements.Stated> old =
          earlier.stream()
              .filter(stated -> stated.text().equalsIgnoreCase(Md.line(item)))
              .findFirst();
      number += old.isEmpty() ? 1 : 0;
      var need =
          new Breakdown.Need(
              old.map(Requirements.Stated::id).orElse("R" + number),
              item,
              old.map(
                      stated ->
                          Questionnaire.items(stated.detail()).stream().map(Prose::read).toList())
                  .orElse(List.of()));
      needs.add(need);
      if (need.acceptance().isEmpty()) {
        questions.put("accept-" + need.id(), criteria(need));
      }
    }
    Map<String, String> answers = flow.ask(questions);
    needs.replaceAll(
        need ->
            need.acceptance().isEmpty()
                ? new Breakdown.Need(
                    need.id(), need.text(), known(answers.get("accept-" + need.id())))
                : need);
    return new Breakdown(
        needs,
        List.of(
            new Breakdown.Phase(
                Prose.read(contract.title()),
                "",
                List.of(),
                needs.stream().map(Breakdown.Need::id).toList(),
                null)));
  }

  @Override
  public Prd prd(Breakdown breakdown, int number, Signoff.Wish wish) {
    return new Prd(
        contract.section("Problem"),
        Questionnaire.items(
            Answers.orUnsettled(
                flow.ask(
                    "stories",
                    Question.of(
                        "Who wants what of it, and to what end? Put `;` between stories.")))),
        List.of());
  }

  @Override
  public Blueprint blueprint(
      Breakdown breakdown,
      List<Integer> group,
      Signoff.Wish wish,
      Function<Blueprint, List<String>> lint) {
    var questions = new LinkedHashMap<String, Question>();
    questions.put("approach", Question.of("How will it be built?"));
    questions.put(
        "files", Question.of("Which files will be made or changed? Put `;` between them."));
    questions.put(
        "failures",
        Question.of(
            "How could it fail, and what should happen then? Answer as in `the file is empty: say so; ...`."));
    questions.put("loop", Question.of("Which one command shows fastest whether it works?"));
    Map<String, String> answers = flow.ask(questions);
    Function<String, Blueprint> with =
        command ->
            new Blueprint(
                Answers.orUnsettled(answers.getOrDefault("approach", "")),
                command,
                List.of(
                    new Blueprint.Component(
                        breakdown.phase(1).title(),
                        "",
                        false,
                        known(answers.get("files")),
                        breakdown.phase(1).covers(),
                        null,
                        Blueprint.Loop.of(command),
                        known(answers.get("failures")).stream()
                            .map(fault -> (fault + ":").split(":", 2))
                            .map(
                                parts ->
                                    new Blueprint.Fault(parts[0], parts[1].replaceFirst(":$", "")))
                            .toList())),
                null);
    String command = answers.getOrDefault("loop", "");
    for (int round = 2;
        Answers.isUnknown(command) || with.apply(command).rating() == Blueprint.Rating.WEAK;
        round++) {
      command =
          flow.ask(
              Signoff.key("loop", round),
              Question.of(
                  "A spec needs a command that can fail, such as a test that is yet to be written. Which will it be?"));
    }
    return with.apply(command);
  }

  @Override
  public Blueprint.Variant variant(
      Breakdown breakdown, Blueprint template, int number, Signoff.Wish wish) {
    return template.variant(number).orElseThrow();
  }

  static List<String> inScope(Paper contract) {
    String scope = contract.section("In scope");
    return scope.startsWith("Not settled")
        ? List.of()
        : Questionnaire.items(scope).stream().map(Prose::read).distinct().toList();
  }

  static Question criteria(Breakdown.Need need) {
    return Question.of(
        need.id()
            + " "
            + need.text()
            + "\nWhat would a test do, and then see? Put `;` between criteria.");
  }

  static List<String> known(@Nullable String answer) {
    return answer == null || Answers.isUnknown(answer) ? List.of() : Questionnaire.items(answer);
  }
}
