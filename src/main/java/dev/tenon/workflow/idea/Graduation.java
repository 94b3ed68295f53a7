package dev.tenon.workflow.idea;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.os.Disk;
import dev.tenon.os.Json;
import dev.tenon.os.Lock;
import dev.tenon.os.Names;
import dev.tenon.os.StopException;
import dev.tenon.os.Words;
import dev.tenon.project.Project;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.document.Md;
import dev.tenon.workflow.document.Paper;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Copies an idea's draft to where the later steps look: the concept, or a feature's folder. */
record Graduation(Workbench bench, Idea idea, IdeaWorkflow.Input input) {
  private static final String CONCEPT = "concept.md";

  void hold(Sitting sitting) {
    Project project = bench.project();
    String target = bench.flow().once("target", String.class, this::target);
    Paper copy =
        new Paper(
                project,
                project.file(target),
                idea.draft()
                    .without(Part.OPEN, Topic.stock())
                    .with("Validation", validation(sitting.forced))
                    .text())
            .with("idea", idea.name());
    Lock.run(
        project.writeLock(),
        () -> {
          Optional<Paper> other =
              Paper.at(project, copy.path())
                  .filter(
                      old ->
                          !List.of(copy.digest(), idea.stored().string("copy"))
                              .contains(old.digest()));
          if (other.isPresent() && !input.replace()) {
            bench.flow().forget("target");
            throw new StopException(
                "in-the-way",
                copy.name() + " holds text that is not from this idea's draft.",
                "give --replace, which keeps it under superseded/, or choose another place with --feature NAME");
          }
          copy.predecessor()
              .ifPresent(
                  shelf ->
                      sitting.remarks.add(
                          "The text that it replaces is kept in " + project.shown(shelf) + "."));
          copy.replace();
        });
    sitting
        .state
        .put("target", target)
        .put("copy", copy.digest())
        .put(
            "older",
            Offspring.of(new Idea(project, idea.name(), new Json())).stream()
                .map(Offspring::mark)
                .toList());
    sitting.summary = "Ready as .tenon/" + target;
    sitting.notes.add(sitting.summary + ".");
  }

  private String target() {
    Project project = bench.project();
    String feature =
        "features/" + Names.slug(requireNonNullElse(input.feature(), idea.name()), 60) + "/idea.md";
    if (input.concept() || input.feature() != null) {
      return input.concept() ? CONCEPT : feature;
    }
    String earlier = idea.stored().string("target");
    if (earlier.matches("concept\\.md|features/[a-z0-9-]+/idea\\.md")) {
      return earlier;
    }
    boolean hasProduct =
        Stream.of(CONCEPT, "project.md", "features").map(project::file).anyMatch(Files::exists);
    List<String> targets = hasProduct ? List.of(feature, CONCEPT) : List.of(CONCEPT, feature);
    return targets.get(
        new Asking(bench.flow())
            .choose(
                "as",
                "What does the idea become?",
                targets.stream()
                    .map(
                        target ->
                            (target.equals(CONCEPT) ? "concept of the whole product" : "feature")
                                + ": .tenon/"
                                + target)
                    .toList()));
  }

  private String validation(List<String> forced) {
    return "Verdict: "
        + new Readiness(idea).verdict()
        + ". Notes and research are in "
        + Words.code(Disk.relative(bench.project().root(), idea.folder()))
        + "."
        + (forced.isEmpty()
            ? ""
            : "\n\nGraduated with `--force`, and without these:\n\n" + Md.list(forced));
  }
}
