package dev.tenon.workflow.skills;

import dev.tenon.agent.Casting;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.skills.content.Kind;
import dev.tenon.workflow.skills.store.Reader;
import java.util.List;

/**
 * How skills are scanned and for whom they are installed.
 *
 * @param readers empty for the agent that the flags or the config name
 */
public record Choices(List<Reader> readers, boolean rulesOnly) {
  static final Choices USUAL = new Choices(List.of(), false);

  List<Reader> readersOf(Kind kind, Workbench bench) {
    if (!readers.isEmpty()) {
      return readers;
    }
    Casting casting = bench.flow().crew().casting();
    return Reader.named(casting.flags().agent())
        .or(() -> Reader.named(casting.staffing().agent()))
        .map(List::of)
        .orElse(Reader.usual(kind));
  }
}
