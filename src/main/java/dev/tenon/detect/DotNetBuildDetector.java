package dev.tenon.detect;

import dev.tenon.system.SafeNames;
import java.util.List;
import java.util.Optional;

/**
 * Detects .NET projects. The commands name the solution or project file, because {@code dotnet}
 * refuses a folder that has several.
 */
final class DotNetBuildDetector implements BuildDetector {
  private static final String PROJECT = "[^/]+\\.[cfv][sb]proj";

  @Override
  public Optional<BuildUnit> read(BuildDetectionFolder folder) {
    Optional<String> solution = folder.find("[^/]+\\.slnx?").findFirst();
    return solution
        .or(() -> folder.find(PROJECT).findFirst())
        .map(
            file -> {
              List<String> projects =
                  solution.isPresent() ? folder.find("(?:.*/)?" + PROJECT).toList() : List.of(file);
              var buildUnit =
                  new BuildUnit(folder, "nuget", ".NET").coverAllSubfolders(solution.isPresent());
              projects.forEach(
                  project ->
                      buildUnit.addDependencies(
                          folder.findInFile(
                              project, "(?:PackageReference\\s+Include|Sdk)=\"([^\"/]+)")));
              String target = " " + SafeNames.shellQuote("./" + file);
              return buildUnit
                  .offer(DetectedCommandPurpose.SETUP, "dotnet restore" + target)
                  .offer(DetectedCommandPurpose.BUILD, "dotnet build" + target)
                  .offerIf(
                      buildUnit.dependencies.stream()
                          .anyMatch(
                              name ->
                                  name.matches(
                                      "microsoft\\.net\\.test\\.sdk|(?:xunit|nunit|mstest|tunit).*")),
                      DetectedCommandPurpose.TEST,
                      "dotnet test" + target)
                  .offer(
                      DetectedCommandPurpose.SERVE,
                      projects.stream()
                          .filter(project -> folder.text(project).contains("Microsoft.NET.Sdk.Web"))
                          .findFirst()
                          .map(
                              project ->
                                  "dotnet run --project "
                                      + SafeNames.shellQuote("./" + project)
                                      + " --urls http://127.0.0.1:$PORT"));
            });
  }
}
