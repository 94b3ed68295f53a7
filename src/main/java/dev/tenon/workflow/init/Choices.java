package dev.tenon.workflow.init;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.workflow.connect.McpServer;
import java.util.List;
import java.util.Map;

/**
 * What the user has decided.
 *
 * @param settings config values by their dotted keys
 */
record Choices(
    InitRequest request,
    Map<String, Object> settings,
    Idea idea,
    List<McpServer> servers,
    DriverOffer.Answer mergeDriver) {
  /** Those of a dry run, which asks nothing. */
  static Choices recommended(Survey survey, InitRequest request) {
    Idea idea =
        !Papers.wantsDescription(survey.project(), request.text())
            ? Idea.NONE
            : survey.findings().hasCode() ? Idea.of(request.text()) : Idea.asStated(request.text());
    return new Choices(
        request.orConfigured(survey.project()),
        Settings.inherited(survey),
        idea,
        requireNonNullElse(request.servers(), List.of(McpServer.TENON)),
        new DriverOffer(survey.project(), request).recommended());
  }
}
