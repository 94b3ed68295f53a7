package dev.tenon.workflow.skills;

import dev.tenon.os.InputException;
import dev.tenon.os.Words;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.skills.content.Candidate;
import dev.tenon.workflow.skills.content.Origin;
import dev.tenon.workflow.skills.content.Tree;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Function;

/** Reads an origin at one commit, however often the flow waits meanwhile. */
final class Fetching {
  private Fetching() {}

  /**
   * Lends {@code reader} the skills of these names, or all. Their text is fetched anew on each turn
   * of the flow, so that none of it lies around while the flow waits.
   */
  static <T> T with(
      Workbench bench,
      String key,
      Origin origin,
      List<String> names,
      Function<List<Candidate>, T> reader) {
    String pin = key + "-commit";
    Origin pinned =
        new Origin(
            origin.repository(),
            origin.path(),
            bench.flow().recall(pin, String.class).orElse(origin.ref()));
    return bench
        .interruption()
        .guard(
            () ->
                Tree.read(
                    bench.project(),
                    pinned,
                    tree -> {
                      List<Candidate> wanted = wanted(Candidate.in(tree), origin, names);
                      if (!origin.local()) {
                        bench.flow().once(pin, String.class, tree::commit);
                      }
                      return reader.apply(wanted);
                    }));
  }

  private static List<Candidate> wanted(List<Candidate> all, Origin origin, List<String> names) {
    if (all.isEmpty()) {
      throw new InputException(
          "no-skill",
          origin.shown() + " holds no skill and no agent definition",
          "give a place that has a SKILL.md or agents/NAME.md; a plugin's hooks, commands and servers are not installed");
    }
    var wanted = new LinkedHashSet<Candidate>(names.isEmpty() ? all : List.of());
    for (String name : names) {
      List<Candidate> named = Candidate.named(all, name);
      if (named.isEmpty()) {
        throw new InputException(
            "no-skill",
            origin.shown() + " holds nothing named " + name,
            "name one of: " + Words.list(all.stream().map(Candidate::label).toList()));
      }
      wanted.addAll(named);
    }
    return List.copyOf(wanted);
  }
}
