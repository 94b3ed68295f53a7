package dev.tenon.verification.scenario;

import dev.tenon.feature.StoredScenarios;
import dev.tenon.feature.TargetFeature;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Finds the server command with which the scenarios of one of the project's features have passed.
 */
public final class ProvenServerCommandFinder {
  private static final Pattern PASSED_ROW =
      Pattern.compile(
          "(?m)^\\|\\h*([\\w.-]+)\\h*\\|.*\\|\\h*(?:browser|command)\\h*\\|\\h*passed\\b[^|]*\\|\\h*$");

  private ProvenServerCommandFinder() {}

  /**
   * Returns the server for a feature whose scenario file names none. The evidence is in the
   * features' {@code verify.md}, so it holds for this branch and for every clone. The feature's own
   * comes first, and then the one that was verified last. A server that the config decides is not
   * returned.
   */
  public static Optional<AppServerConfig> find(TargetFeature scope, StoredScenarios stored) {
    if (!stored.server().isEmpty() || !stored.url().isEmpty()) {
      return Optional.empty();
    }
    Project project = scope.project();
    var plans = new PlanResolver(project);
    var servers = new LinkedHashMap<Path, AppServerConfig>();
    for (Path folder : FileOperations.list(project.file("features"))) {
      Path report = folder.resolve("verify.md");
      if (Files.isRegularFile(report)) {
        provenServer(new TargetFeature(plans.of(folder.getFileName().toString())), report)
            .ifPresent(server -> servers.put(report, server));
      }
    }
    return Optional.ofNullable(servers.get(scope.document("verify.md")))
        .or(() -> latest(project, servers))
        .filter(
            server ->
                !server.command().equals(project.config().verify().server())
                    || !server.url().isEmpty())
        .filter(
            server ->
                AppServerConfig.of(project, server.asStored()).command().equals(server.command()));
  }

  private static Optional<AppServerConfig> provenServer(TargetFeature feature, Path report) {
    try {
      StoredScenarios stored = StoredScenarios.of(feature);
      boolean passed =
          PASSED_ROW
              .matcher(FileOperations.read(report).orElse(""))
              .results()
              .flatMap(row -> stored.find(row.group(1)).stream())
              .anyMatch(AppServerConfig::isNeededBy);
      return passed
          ? Optional.of(
                  new AppServerConfig(
                      AppServerConfig.of(feature.project(), stored).command(), stored.url()))
              .filter(AppServerConfig::exists)
          : Optional.empty();
    } catch (InputException unreadable) {
      // Another feature's broken file is reported with that feature's checks.
      return Optional.empty();
    }
  }

  private static Optional<AppServerConfig> latest(
      Project project, Map<Path, AppServerConfig> servers) {
    if (Set.copyOf(servers.values()).size() < 2) {
      return servers.values().stream().findFirst();
    }
    var arguments =
        new ArrayList<>(
            List.of(
                "log",
                "-z",
                "--topo-order",
                "--no-renames",
                "--name-only",
                "--format=",
                "--no-show-signature",
                "HEAD",
                "--"));
    servers
        .keySet()
        .forEach(
            report ->
                project.gitPath(report).ifPresent(path -> arguments.add(":(literal)" + path)));
    List<String> newestFirst =
        project.repository().git().tryRun(arguments.toArray(String[]::new)).fields();
    // A report that is not committed yet has the index -1, and so counts as the newest.
    return servers.entrySet().stream()
        .min(
            Comparator.comparingInt(
                each -> newestFirst.indexOf(project.gitPath(each.getKey()).orElse(""))))
        .map(Map.Entry::getValue);
  }
}
