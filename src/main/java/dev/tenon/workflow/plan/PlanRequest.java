package dev.tenon.workflow.plan;

import static java.util.stream.Collectors.joining;

import dev.tenon.os.Hash;
import dev.tenon.os.InputException;
import dev.tenon.plan.Tests;
import dev.tenon.workflow.source.Source;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to plan: the user's words, documents, or both.
 *
 * @param name the feature's name, if the user chose it
 * @param tests the plan's {@code tests} setting
 * @param research whether an explorer looks things up first
 */
public record PlanRequest(
    String text,
    List<Source> sources,
    @Nullable String name,
    Tests tests,
    boolean research,
    boolean dryRun) {
  public PlanRequest {
    if (text.isBlank() && sources.isEmpty()) {
      throw new InputException(
          "no-request",
          "there is nothing to plan",
          "say what to build, as in `tenon plan \"add password reset\"`, or pass --from FILE");
    }
  }

  /** Equal for equal requests. */
  public String digest() {
    return Hash.of(
        text.strip(), documents(), String.valueOf(name), tests + (research ? " researched" : ""));
  }

  String documents() {
    return sources.stream().map(source -> source.text().strip()).collect(joining("\n\n"));
  }
}
