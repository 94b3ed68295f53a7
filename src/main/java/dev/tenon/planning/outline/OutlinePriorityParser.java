package dev.tenon.planning.outline;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a task's priority from its own tags, else from its headings, else from its wording. */
final class OutlinePriorityParser {
  private static final Pattern FIELD =
      Pattern.compile("(?i)\\b(?:priority|moscow)\\**:\\** *([^\\n.]{1,30})");
  private static final Pattern TAG =
      Pattern.compile("(?i)[(\\[]([\\w -]{2,20})[)\\]]|^(p\\d|must|should|could):");
  private static final Pattern NUMBER = Pattern.compile("\\bP([0-4])\\b");
  private static final Pattern MODAL = Pattern.compile("\\b((?i:must|shall|should)|MAY|COULD)\\b");

  /** The words for P4 down to P1. The lowest is first, so that "post-MVP" is not read as "MVP". */
  private static final List<Pattern> WORDS =
      List.of(
          words("future|later|someday|post.(mvp|launch)"),
          words("nice.to.haves?|could|may|optional|stretch|non.mvp|low(?=$| priority)"),
          words("should|medium(?=$| priority)"),
          words("must|shall|mvp(?! focus)|(critical|essential|required|high)(?=$| priority)"));

  private final boolean fromZero;

  /** If the document uses P0, its priorities are shifted by one, because a plan starts at P1. */
  OutlinePriorityParser(String document) {
    fromZero = Pattern.compile("\\bP0\\b").matcher(document).find();
  }

  @Nullable String priorityOf(OutlineTask task) {
    var node = task.node();
    var clues = new ArrayList<String>();
    FIELD.matcher(node.source()).results().forEach(field -> clues.add(field.group(1)));
    for (var child : node.children()) {
      FIELD.matcher(child.text()).results().forEach(field -> clues.add(field.group(1)));
    }
    TAG.matcher(node.text())
        .results()
        .forEach(tag -> clues.add(tag.group().replaceAll("[^\\w -]", "")));
    for (int i = task.ancestors().size() - 1; i >= 0; i--) {
      clues.add(task.ancestors().get(i).text());
    }
    MODAL.matcher(node.text()).results().limit(1).forEach(modal -> clues.add(modal.group()));
    for (var clue : clues) {
      var priority = read(clue.strip());
      if (priority != null) {
        return priority;
      }
    }
    return null;
  }

  private @Nullable String read(String clue) {
    for (int i = 0; i < WORDS.size(); i++) {
      if (WORDS.get(i).matcher(clue).find()) {
        return "P" + (WORDS.size() - i);
      }
    }
    var number = NUMBER.matcher(clue);
    return number.find()
        ? "P" + Math.min(4, Integer.parseInt(number.group(1)) + (fromZero ? 1 : 0))
        : null;
  }

  private static Pattern words(String any) {
    return Pattern.compile("(?i)\\b(" + any + ")\\b");
  }
}
