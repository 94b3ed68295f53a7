package dev.tenon.workflow.detect;

import dev.tenon.os.Names;
import java.util.List;
import java.util.Optional;

/** .NET. Its commands name their file, since they refuse a folder that has several. */
final class DotNet implements Ecosystem {
  private static final String PROJECT = "[^/]+\\.[cfv][sb]proj";

  @Override
  public Optional<Part> read(Folder folder) {
    Optional<String> solution = folder.find("[^/]+\\.slnx?").findFirst();
    return solution
        .or(() -> folder.find(PROJECT).findFirst())
        .map(
            file -> {
              List<String> projects =
                  solution.isPresent() ? folder.find("(?:.*/)?" + PROJECT).toList() : List.of(file);
              var part = new Part(folder, "nuget", ".NET").reachingAllBelow(solution.isPresent());
              projects.forEach(
                  project ->
                      part.needs(
                          folder.matches(
                              project, "(?:PackageReference\\s+Include|Sdk)=\"([^\"/]+)")));
              String target = " " + Names.quoted("./" + file);
              return part.offer(Purpose.SETUP, "dotnet restore" + target)
                  .offer(Purpose.BUILD, "dotnet build" + target)
                  .offerIf(
                      part.dependencies.stream()
                          .anyMatch(
                              name ->
                                  name.matches(
                                      "microsoft\\.net\\.test\\.sdk|(?:xunit|nunit|mstest|tunit).*")),
                      Purpose.TEST,
                      "dotnet test" + target)
                  .offer(
                      Purpose.SERVE,
                      projects.stream()
                          .filter(project -> folder.text(project).contains("Microsoft.NET.Sdk.Web"))
                          .findFirst()
                          .map(
                              project ->
                                  "dotnet run --project "
                                      + Names.quoted("./" + project)
                                      + " --urls http://127.0.0.1:$PORT"));
            });
  }
}
