package dev.tenon.setup.init;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.setup.agentfiles.PendingFileEdits;
import dev.tenon.text.LineDiff;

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
