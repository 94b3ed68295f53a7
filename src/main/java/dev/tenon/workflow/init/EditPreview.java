package dev.tenon.workflow.init;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.workflow.LineDiff;
import dev.tenon.workflow.connect.PendingFileEdits;

/** Shows edits that have not been made. */
final class EditPreview {
  private EditPreview() {}

  /** The lines around a change may hold a secret of the user's. */
  static String of(PendingFileEdits edits) {
    return edits
        .project()
        .environment()
        .secrets()
        .hide(
            edits.changes().stream()
                .map(
                    change ->
                        LineDiff.of(
                            change.name(),
                            change.before() == null ? "" : change.before().content(),
                            requireNonNullElse(change.after(), "")))
                .collect(joining()));
  }
}
