package dev.tenon.setup.init;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.setup.agentfiles.McpServer;
import java.util.List;
import java.util.Map;

/**
 * The user's decisions for {@code init}, from flags, answers and defaults.
 *
 * @param settings config values by their dotted keys
 */
record InitChoices(
    InitCommandArguments request,
    Map<String, Object> settings,
    ProjectDescription description,
    List<McpServer> servers,
    MergeDriverOffer.Answer mergeDriver) {
  /** Returns the recommended choices. A dry run uses them, because it asks no questions. */
  static InitChoices recommended(ProjectSurvey survey, InitCommandArguments request) {
    ProjectDescription projectDescription =
        !InitialProjectDocsGenerator.wantsDescription(survey.project(), request.text())
            ? ProjectDescription.NONE
            : survey.detected().hasCode()
                ? ProjectDescription.of(request.text())
                : ProjectDescription.withMentionedStack(request.text());
    return new InitChoices(
        request.withConfiguredAgent(survey.project()),
        InitialConfigWriter.settingsFromOtherTools(survey),
        projectDescription,
        requireNonNullElse(request.servers(), List.of(McpServer.TENON)),
        new MergeDriverOffer(survey.project(), request).recommended());
  }
}
