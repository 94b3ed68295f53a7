package dev.tenon.workflow.skills;

import dev.tenon.agent.Casting;
import dev.tenon.agent.Client;
import dev.tenon.os.StoredAs;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.skills.content.Kind;
import java.util.List;
import java.util.stream.Stream;

/**
 * How skills are scanned and for whom they are installed.
 *
 * @param readers empty for the agent that the flags or the config name
 */
@StoredAs("Choices")
public record Choices(List<Client> readers, boolean rulesOnly) {
  static final Choices USUAL = new Choices(List.of(), false);

  List<Client> readersOf(Kind kind, Workbench bench) {
    if (!readers.isEmpty()) {
      return readers;
    }
    Casting casting = bench.flow().crew().casting();
    return Stream.concat(
            Stream.ofNullable(casting.flags().agent()),
            Stream.ofNullable(casting.staffing().agent()))
        .flatMap(name -> Client.behind(casting.staffing(), name).stream())
        .findFirst()
        .map(List::of)
        .orElseGet(() -> usual(kind));
  }

  /** With no agent chosen, a skill goes where all look, and a definition stays in its own form. */
  private static List<Client> usual(Kind kind) {
    return Client.ALL.stream()
        .filter(client -> kind == Kind.SKILL || client.form() == Client.Form.CLAUDE)
        .toList();
  }
}
