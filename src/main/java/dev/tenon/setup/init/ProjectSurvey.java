package dev.tenon.setup.init;

import dev.tenon.detect.ConventionDetector;
import dev.tenon.detect.DetectedBaseBranch;
import dev.tenon.detect.DetectedProject;
import dev.tenon.detect.DetectedProjectLayout;
import dev.tenon.detect.ProjectDetector;
import dev.tenon.detect.ProjectTree;
import dev.tenon.detect.TechnologyCatalog;
import dev.tenon.project.Project;
import dev.tenon.setup.agentfiles.McpServer;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Everything that {@code init} detects about a project before it asks any question. */
record ProjectSurvey(
    Project project,
    DetectedProject detected,
    DetectedProjectLayout layout,
    List<String> conventions,
    List<String> instructions,
    Optional<DetectedBaseBranch> base,
    boolean onGitHub,
    AiFactoryProjectReader aiFactory) {
  static ProjectSurvey of(Project project) {
    ProjectTree tree = ProjectTree.of(project);
    DetectedProject detectedProject = ProjectDetector.detect(tree);
    boolean onGitHub =
        tree.files().anyMatch(path -> path.startsWith(".github/"))
            || project
                .findRepository()
                .flatMap(repository -> repository.git().find("remote", "-v"))
                .filter(remotes -> remotes.contains("github.com"))
                .isPresent();
    return new ProjectSurvey(
        project,
        detectedProject,
        DetectedProjectLayout.of(tree, detectedProject),
        ConventionDetector.detectRules(tree, detectedProject),
        ExistingRuleImporter.nestedInstructions(project, tree),
        project.findRepository().flatMap(DetectedBaseBranch::of),
        onGitHub,
        AiFactoryProjectReader.of(project));
  }

  /** Returns the technologies that were detected, and those that the user has chosen. */
  List<TechnologyCatalog.Technology> technologies(ProjectDescription projectDescription) {
    return Stream.concat(
            detected.technologies().stream(),
            projectDescription.stack().stream()
                .flatMap(choice -> TechnologyCatalog.mentionedIn(choice.name()).stream()))
        .distinct()
        .toList();
  }

  List<McpServer> fittingServers(ProjectDescription projectDescription) {
    List<TechnologyCatalog.Technology> all = technologies(projectDescription);
    return Stream.of(McpServer.TENON, McpServer.GITHUB, McpServer.POSTGRES, McpServer.PLAYWRIGHT)
        .filter(server -> !server.equals(McpServer.GITHUB) || onGitHub)
        .filter(
            server ->
                !server.equals(McpServer.POSTGRES)
                    || all.stream().anyMatch(each -> each.name().equals("PostgreSQL")))
        .filter(
            server ->
                !server.equals(McpServer.PLAYWRIGHT)
                    || detected.serverCommand().isPresent()
                    || all.stream().anyMatch(each -> each.kind() == TechnologyCatalog.Kind.WEB))
        .toList();
  }
}
