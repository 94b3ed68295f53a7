package dev.tenon.workflow.init;

import dev.tenon.project.Project;
import dev.tenon.workflow.connect.McpServer;
import dev.tenon.workflow.detect.BaseBranch;
import dev.tenon.workflow.detect.Conventions;
import dev.tenon.workflow.detect.Detector;
import dev.tenon.workflow.detect.Findings;
import dev.tenon.workflow.detect.Layout;
import dev.tenon.workflow.detect.Technologies;
import dev.tenon.workflow.detect.Tree;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What is known of a project before anything is asked. */
record Survey(
    Project project,
    Findings findings,
    Layout layout,
    List<String> conventions,
    List<String> instructions,
    Optional<BaseBranch> base,
    boolean onGitHub,
    AiFactoryProject aiFactory) {
  static Survey of(Project project) {
    Tree tree = Tree.of(project);
    Findings findings = Detector.detect(tree);
    boolean onGitHub =
        tree.files().anyMatch(path -> path.startsWith(".github/"))
            || project
                .findRepository()
                .flatMap(repository -> repository.git().find("remote", "-v"))
                .filter(remotes -> remotes.contains("github.com"))
                .isPresent();
    return new Survey(
        project,
        findings,
        Layout.of(tree, findings),
        Conventions.of(tree, findings),
        WrittenRules.nestedInstructions(project, tree),
        project.findRepository().flatMap(BaseBranch::of),
        onGitHub,
        AiFactoryProject.of(project));
  }

  /** What was detected, and what the user has chosen. */
  List<Technologies.Technology> technologies(Idea idea) {
    return Stream.concat(
            findings.technologies().stream(),
            idea.stack().stream().flatMap(choice -> Technologies.namedIn(choice.name()).stream()))
        .distinct()
        .toList();
  }

  List<McpServer> fittingServers(Idea idea) {
    List<Technologies.Technology> all = technologies(idea);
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
                    || all.stream().anyMatch(each -> each.kind() == Technologies.Kind.WEB))
        .toList();
  }
}
