package dev.tenon.workflow.init;

import dev.tenon.project.Project;
import dev.tenon.workflow.connect.McpServer;
import dev.tenon.workflow.detect.BaseBranchDetector;
import dev.tenon.workflow.detect.ConventionDetector;
import dev.tenon.workflow.detect.DetectedProject;
import dev.tenon.workflow.detect.ProjectDetector;
import dev.tenon.workflow.detect.ProjectLayout;
import dev.tenon.workflow.detect.ProjectTree;
import dev.tenon.workflow.detect.TechnologyCatalog;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What is known of a project before anything is asked. */
record ProjectSurvey(
    Project project,
    DetectedProject findings,
    ProjectLayout layout,
    List<String> conventions,
    List<String> instructions,
    Optional<BaseBranchDetector> base,
    boolean onGitHub,
    AiFactoryProject aiFactory) {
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
        ProjectLayout.of(tree, detectedProject),
        ConventionDetector.of(tree, detectedProject),
        ExistingRuleFinder.nestedInstructions(project, tree),
        project.findRepository().flatMap(BaseBranchDetector::of),
        onGitHub,
        AiFactoryProject.of(project));
  }

  /** What was detected, and what the user has chosen. */
  List<TechnologyCatalog.Technology> technologies(ProjectDescription projectDescription) {
    return Stream.concat(
            findings.technologies().stream(),
            projectDescription.stack().stream()
                .flatMap(choice -> TechnologyCatalog.namedIn(choice.name()).stream()))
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
                    || findings.server().isPresent()
                    || all.stream().anyMatch(each -> each.kind() == TechnologyCatalog.Kind.WEB))
        .toList();
  }
}
