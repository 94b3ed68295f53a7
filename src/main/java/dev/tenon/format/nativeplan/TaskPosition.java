package dev.tenon.format.nativeplan;

import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import java.util.List;

/**
 * Where a task stands in its file. Lines count from 0, and offsets are into the whole text.
 *
 * @param box the offset of the character between the brackets
 * @param lastTopLine the last line of the top-level list item that holds the task
 * @param nested whether it stands inside another list item
 * @param prose the lines of its description
 */
public record TaskPosition(
    Task task,
    boolean idWritten,
    int box,
    int titleStart,
    int titleEnd,
    int firstLine,
    int lastTopLine,
    boolean nested,
    List<FieldSource> fields,
    List<Integer> prose) {
  /** Where one field stands: its lines, and the offsets of its key and its value. */
  public record FieldSource(TaskField field, int firstLine, int lastLine, int key, int value) {}
}
