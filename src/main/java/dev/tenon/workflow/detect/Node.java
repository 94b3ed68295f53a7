package dev.tenon.workflow.detect;

import dev.tenon.os.InputException;
import dev.tenon.os.Json;
import dev.tenon.os.Yaml;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** npm, pnpm, yarn and bun. */
final class Node implements Ecosystem {
  private static final String MANIFEST = "package.json";

  @Override
  public Optional<Part> read(Folder folder) {
    if (!folder.hasValid(MANIFEST)) {
      return Optional.empty();
    }
    Json manifest = folder.json(MANIFEST);
    Folder top =
        folder
            .upwards()
            .skip(1)
            .filter(above -> members(above).test(folder.path()))
            .findFirst()
            .orElse(folder);
    PackageManager manager =
        PackageManager.of(top.json(MANIFEST), top::has).orElse(PackageManager.NPM);
    String tool = manager.toString();
    var part =
        new Part(folder, "npm", tool)
            .needs(manifest.object("dependencies").names())
            .needs(manifest.object("devDependencies").names());
    part.description = manifest.string("description");
    part.members = members(folder);
    part.offer(Purpose.SETUP, install(top, manager));
    List<NodeScripts> members =
        folder
            .find(".+/package\\.json")
            .map(file -> new Folder(folder.tree(), Tree.parent(folder.file(file))))
            .filter(below -> part.members.test(below.path()))
            .map(NodeScripts::new)
            .toList();
    var scripts = new NodeScripts(folder);
    for (Purpose purpose : Purpose.values()) {
      if (purpose.isGate()) {
        scripts
            .gate(purpose, tool)
            .or(() -> throughout(members, purpose, tool))
            .ifPresent(command -> part.offer(purpose, command));
      }
    }
    part.offerIf(
        manager == PackageManager.BUN
            && members.isEmpty()
            && !scripts.has("test")
            && scripts.hasTests(),
        Purpose.TEST,
        "bun test");
    // A library's `dev` script rebuilds it, and serves nothing.
    Stream.of("dev", "start", "serve")
        .filter(
            name ->
                scripts.has(name)
                    && (scripts.serves(name)
                        || Technologies.serves(part)
                        || members.stream().anyMatch(member -> member.serves(name))))
        .findFirst()
        .ifPresent(name -> part.offer(Purpose.SERVE, tool + " run " + name));
    return Optional.of(part);
  }

  /**
   * One command for all members, where the tool has one and each member's script is fit as it is.
   */
  private static Optional<String> throughout(
      List<NodeScripts> members, Purpose purpose, String tool) {
    String name = NodeScripts.names(purpose).get(0);
    List<NodeScripts> having =
        members.stream()
            .filter(member -> NodeScripts.names(purpose).stream().anyMatch(member::has))
            .toList();
    if (having.isEmpty()
        || !having.stream()
            .allMatch(
                member ->
                    member.gate(purpose, tool).equals(Optional.of(NodeScripts.run(tool, name))))) {
      return Optional.empty();
    }
    return switch (tool) {
      case "npm" -> Optional.of("npm run " + name + " --workspaces --if-present");
      case "pnpm" -> Optional.of("pnpm -r run " + name);
      default -> Optional.empty();
    };
  }

  private static Predicate<String> members(Folder folder) {
    Json manifest = folder.json(MANIFEST);
    var globs = new ArrayList<>(manifest.strings("workspaces"));
    globs.addAll(manifest.object("workspaces").strings("packages"));
    try {
      globs.addAll(
          Yaml.parse(folder.text("pnpm-workspace.yaml"), folder.file("pnpm-workspace.yaml"), 1)
              .strings("packages"));
    } catch (InputException unreadable) {
      folder.tree().note(unreadable.getMessage() + ". Its packages were not looked for.");
    }
    return path ->
        globs.stream().anyMatch(glob -> matches(folder, glob, path))
            && globs.stream()
                .noneMatch(
                    glob -> glob.startsWith("!") && matches(folder, glob.substring(1), path));
  }

  private static boolean matches(Folder folder, String glob, String path) {
    String pattern =
        Pattern.quote(glob.replaceAll("^\\./|/$", ""))
            .replace("**", "\\E.+\\Q")
            .replace("*", "\\E[^/]*\\Q");
    return path.matches(Pattern.quote(folder.file("")) + pattern);
  }

  private static String install(Folder top, PackageManager tool) {
    boolean locked = tool.isLocked(top::has);
    if (tool == PackageManager.NPM) {
      return (locked ? "npm ci" : "npm install --no-package-lock")
          + (onlyPackages(top.json(MANIFEST)) ? " --ignore-scripts" : "");
    }
    boolean newYarn =
        tool == PackageManager.YARN
            && (top.has(".yarnrc.yml")
                || top.json(MANIFEST).string("packageManager").matches("yarn@[2-9].*"));
    return tool + " install" + (!locked ? "" : newYarn ? " --immutable" : " --frozen-lockfile");
  }

  /** With nothing to install, `prepare` can only be building a release, in every worktree. */
  private static boolean onlyPackages(Json manifest) {
    return manifest.object("scripts").has("prepare")
        && Stream.of("dependencies", "devDependencies", "workspaces").noneMatch(manifest::has);
  }
}
