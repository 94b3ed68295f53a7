package dev.tenon.text;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.Node;

/**
 * Parses the YAML that starts on {@code firstLine} of {@code file}, and says where its errors are.
 */
record YamlLoader(String file, int firstLine) {
  private static final int MAX_NESTING = 100;

  Optional<Node> load(String text) {
    var settings = LoadSettings.builder().setMaxAliasesForCollections(50).build();
    ConflictMarkerGuard.refuse(text, file, firstLine);
    String normalized = YamlTypoFixer.normalize(text, file, firstLine);
    try {
      refuseDeepNesting(new Parse(settings).parseString(normalized));
      return new Compose(settings).composeString(normalized);
    } catch (MarkedYamlEngineException e) {
      throw error(
          e.getProblemMark(),
          "this is not valid YAML: " + e.getProblem(),
          "correct it; text that contains `: ` or starts with a symbol needs quotes");
    } catch (YamlEngineException e) {
      throw error(
          Optional.empty(),
          "this YAML cannot be read: " + e.getMessage(),
          "write the values out plainly");
    }
  }

  // The composer is recursive and could overflow the stack, so the depth is checked first.
  private void refuseDeepNesting(Iterable<Event> events) {
    int depth = 0;
    for (Event event : events) {
      depth +=
          event instanceof CollectionStartEvent ? 1 : event instanceof CollectionEndEvent ? -1 : 0;
      if (depth > MAX_NESTING) {
        throw error(
            event.getStartMark(),
            "this is nested deeper than the limit of " + MAX_NESTING + " levels",
            "flatten it");
      }
    }
  }

  int line(Optional<Mark> mark) {
    return firstLine + mark.map(Mark::getLine).orElse(0);
  }

  InputException error(Optional<Mark> mark, String cause, String remedy) {
    return new InputException(ErrorCode.BAD_YAML, file, line(mark), cause, remedy);
  }
}
