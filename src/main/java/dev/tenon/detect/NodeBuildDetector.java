package dev.tenon.detect;

import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.text.Yaml;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Detects Node projects that use npm, pnpm, yarn or bun. */
final class NodeBuildDetector implements BuildDetector {
  private static final String MANIFEST = "package.json";

  private final NonProductFolders sideProjects;

  NodeBuildDetector(NonProductFolders sideProjects) {
    this.sideProjects = sideProjects;
  }

  /** Whether the package is meant to be installed by others, as a library or a program. */
  static boolean isPublished(BuildDetectionFolder folder) {
    Json manifest = folder.json(MANIFEST);
    return !manifest.flag("private")
        && Stream.of("bin", "exports", "files").anyMatch(manifest::has);
  }

  @Override
  public Optional<BuildUnit> read(BuildDetectionFolder folder) {
    if (!folder.hasValid(MANIFEST)) {
      return Optional.empty();
    }
    Json manifest = folder.json(MANIFEST);
    BuildDetectionFolder top =
        folder
            .selfAndAncestors()
            .skip(1)
            .filter(above -> workspaceMatcher(above).test(folder.path()))
            .findFirst()
            .orElse(folder);
    NodePackageManager manager =
        NodePackageManager.of(top.json(MANIFEST), top::has).orElse(NodePackageManager.NPM);
    String tool = manager.toString();
    var buildUnit = new BuildUnit(folder, "npm", tool);
    boolean published =
        isPublished(folder)
            || workspaceMembers(folder).stream().anyMatch(NodeBuildDetector::isPublished);

    buildUnit
        .addDependencies(manifest.object("dependencies").names())
        .addDependencies(manifest.object("peerDependencies").names())
        // A published package may need a web framework only for its own tests or documentation. So
        // a dev dependency is ignored if it indicates anything but a test tool.
        .addDependencies(
            manifest.object("devDependencies").names().stream()
                .filter(
                    name ->
                        !published
                            || TechnologyCatalog.indicatedBy(List.of("npm:" + name)).stream()
                                .allMatch(
                                    technology ->
                                        technology.kind() == TechnologyCatalog.Kind.TESTING))
                .toList());
    buildUnit.description = manifest.string("description");
    buildUnit.coversFolder = workspaceMatcher(folder);
    buildUnit.offer(DetectedCommandPurpose.SETUP, installCommand(top, manager));
    new NodeGateSelector(
            buildUnit, path -> sideProjects.contains(path) && !sideProjects.contains(folder.path()))
        .offerGates();
    var scripts = new NodeGateScriptSelector(folder);
    List<NodeGateScriptSelector> members =
        workspaceMembers(folder).stream()
            .filter(member -> !sideProjects.contains(member.path()))
            .map(NodeGateScriptSelector::new)
            .toList();
    // A library's `dev` script only rebuilds it, so a script needs some sign of a server.
    Stream.of("dev", "start", "serve")
        .filter(
            name ->
                scripts.has(name)
                    && (scripts.startsServer(name)
                        || TechnologyCatalog.usesWebFramework(buildUnit)
                        || members.stream().anyMatch(member -> member.startsServer(name))))
        .filter(
            name ->
                !sideProjects.isNamedIn(scripts.expandedText(name))
                    || sideProjects.contains(folder.path()))
        .findFirst()
        .ifPresent(name -> buildUnit.offer(DetectedCommandPurpose.SERVE, tool + " run " + name));
    return Optional.of(buildUnit);
  }

  static List<BuildDetectionFolder> workspaceMembers(BuildDetectionFolder folder) {
    Predicate<String> isMember = workspaceMatcher(folder);
    return folder
        .find(".+/package\\.json")
        .map(
            file ->
                new BuildDetectionFolder(folder.tree(), ProjectTree.parent(folder.pathOf(file))))
        .filter(below -> isMember.test(below.path()))
        .toList();
  }

  static Predicate<String> workspaceMatcher(BuildDetectionFolder folder) {
    Json manifest = folder.json(MANIFEST);
    var globs = new ArrayList<>(manifest.strings("workspaces"));
    globs.addAll(manifest.object("workspaces").strings("packages"));
    try {
      globs.addAll(
          Yaml.parse(folder.text("pnpm-workspace.yaml"), folder.pathOf("pnpm-workspace.yaml"), 1)
              .strings("packages"));
    } catch (InputException unreadable) {
      folder.tree().addNote(unreadable.getMessage() + ". Tenon did not look for its packages.");
    }
    return path ->
        globs.stream().anyMatch(glob -> matches(folder, glob, path))
            && globs.stream()
                .noneMatch(
                    glob -> glob.startsWith("!") && matches(folder, glob.substring(1), path));
  }

  private static boolean matches(BuildDetectionFolder folder, String glob, String path) {
    String pattern =
        Pattern.quote(glob.replaceAll("^\\./|/$", ""))
            .replace("**", "\\E.+\\Q")
            .replace("*", "\\E[^/]*\\Q");
    return path.matches(Pattern.quote(folder.pathOf("")) + pattern);
  }

  private static String installCommand(BuildDetectionFolder top, NodePackageManager tool) {
    boolean locked = tool.hasLockFile(top::has);
    if (tool == NodePackageManager.NPM) {
      return (locked ? "npm ci" : "npm install --no-package-lock")
          + (prepareOnlyBuildsRelease(top.json(MANIFEST)) ? " --ignore-scripts" : "");
    }
    boolean newYarn =
        tool == NodePackageManager.YARN
            && (top.has(".yarnrc.yml")
                || top.json(MANIFEST).string("packageManager").matches("yarn@[2-9].*"));
    // Inside a workspace that does not list this package, pnpm would install
    // the workspace instead.
    boolean outsider =
        tool == NodePackageManager.PNPM
            && !top.has("pnpm-workspace.yaml")
            && top.selfAndAncestors().anyMatch(above -> above.has("pnpm-workspace.yaml"));
    return tool
        + " install"
        + (!locked ? "" : newYarn ? " --immutable" : " --frozen-lockfile")
        + (outsider ? " --ignore-workspace" : "");
  }

  /**
   * Whether the package has a {@code prepare} script but nothing to install. The script can then
   * only be building a release, which should not happen in every worktree.
   */
  private static boolean prepareOnlyBuildsRelease(Json manifest) {
    return manifest.object("scripts").has("prepare")
        && Stream.of("dependencies", "devDependencies", "workspaces").noneMatch(manifest::has);
  }
}
