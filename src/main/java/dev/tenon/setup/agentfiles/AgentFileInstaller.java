package dev.tenon.setup.agentfiles;

import static dev.tenon.agent.AgentFileLayout.AGENTS_FILE;
import static dev.tenon.setup.agentfiles.InitRecord.Kind.AGENTS;
import static dev.tenon.setup.agentfiles.InitRecord.Kind.CREATED;
import static dev.tenon.setup.agentfiles.InitRecord.Kind.SECTIONS;
import static dev.tenon.setup.agentfiles.InitRecord.Kind.SERVERS;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Adds Tenon's instructions block, skills and MCP servers to the files of coding agents, and
 * removes them again.
 *
 * @param force whether to replace or remove them even if the user has edited them
 */
public record AgentFileInstaller(PendingFileEdits edits, InitRecord initRecord, boolean force) {
  /**
   * Writes Tenon's block into a file. An existing block is kept if it was generated from the same
   * facts. A block that the user has edited is replaced only with {@code force}.
   */
  public void putBlock(String path, String body) {
    String text = readOrRecordCreation(path, "");
    String facts = GeneratedInstructionsBlock.digest(body);
    GeneratedInstructionsBlock block =
        GeneratedInstructionsBlock.find(text, edits.displayPath(path)).orElse(null);
    if (block == null) {
      edits.write(
          path, ReversibleTextAppender.add(text, GeneratedInstructionsBlock.render(facts, body)));
    } else if (block.isEdited() ? force : !block.isMadeFrom(facts)) {
      edits.write(path, block.replaceIn(text, facts, body));
    } else if (!block.isMadeFrom(facts)) {
      edits.addNote(
          "Tenon's block in "
              + edits.displayPath(path)
              + " is out of date, but you have edited it. Pass --force to replace it.");
    }
  }

  /** Sets up one agent's files. {@code skills} maps each step's name to the text of its skill. */
  public void connect(AgentFileLayout layout, Map<String, String> skills, List<McpServer> servers) {
    connectedAgents().add(layout.toString());
    layout
        .instructions()
        .filter(path -> !refersToAgentsMd(path))
        .ifPresent(path -> putBlock(path, "@" + AGENTS_FILE));
    skills.forEach(
        (step, text) -> {
          String path = GeneratedSkillDigest.skillPath(layout.folder(), step);
          String old = readOrRecordCreation(path, "");
          if (!old.replace("\r\n", "\n").equals(text)
              && (old.isEmpty()
                  || GeneratedSkillDigest.isUnedited(old)
                  || mayDiscardEdits(edits.displayPath(path)))) {
            edits.write(path, text);
          }
        });
    McpConfigFile.of(layout).forEach(file -> servers.forEach(server -> addServer(file, server)));
  }

  /** Whether the agent's config already has a server of this name, whatever its settings. */
  public boolean hasServer(AgentFileLayout layout, McpServer server) {
    return McpConfigFile.of(layout).stream().allMatch(file -> entry(file, server).isPresent());
  }

  private boolean refersToAgentsMd(String path) {
    Path root = edits.project().root();
    return Files.isSymbolicLink(root.resolve(path))
        || FileOperations.realPath(root.resolve(AGENTS_FILE)).equals(root.resolve(path))
        || edits
            .read(path)
            .filter(Pattern.compile("@(?:\\./)?AGENTS\\.md").asPredicate())
            .isPresent();
  }

  private void addServer(McpConfigFile file, McpServer server) {
    if (entry(file, server).isPresent()) {
      return;
    }
    String path = path(file);
    String old = readOrRecordCreation(path, file.emptyText());
    String text = old.isBlank() && !file.emptyText().isEmpty() ? file.emptyText() : old;
    if (file.lacksSection(text, edits.displayPath(path))) {
      initRecord.entries(SECTIONS).add(path);
    }
    edits.write(path, file.addServer(text, edits.displayPath(path), server));
    initRecord.entries(SERVERS).removeIf(line -> line.startsWith(path + " " + server.name() + " "));
    initRecord
        .entries(SERVERS)
        .add(
            path
                + " "
                + server.name()
                + " "
                + GeneratedInstructionsBlock.digest(entry(file, server).orElseThrow()));
    if (!file.requiredVariable(server).isEmpty()) {
      edits.addNote(
          "The "
              + server.name()
              + " server in "
              + edits.displayPath(path)
              + " needs "
              + file.requiredVariable(server)
              + " in your environment.");
    }
  }

  /**
   * Removes Tenon's entries from these agents' files, and returns whether any of the agents was
   * connected. A file that agents share is cleaned only when the last of them is disconnected. If
   * there is no {@link InitRecord}, only content that carries Tenon's digest is removed.
   */
  public boolean disconnect(List<AgentFileLayout> clients) {
    boolean any =
        connectedAgents().removeAll(clients.stream().map(AgentFileLayout::toString).toList());
    List<AgentFileLayout> staying =
        initRecord.entries(AGENTS).stream()
            .flatMap(name -> AgentFileLayout.find(name).stream())
            .toList();
    for (AgentFileLayout layout : clients) {
      layout
          .instructions()
          .filter(path -> !Files.isSymbolicLink(edits.project().root().resolve(path)))
          .ifPresent(this::removeBlock);
      if (!keepIfStillUsed(layout.folder() + "/skills", staying)) {
        skillsOf(layout).forEach(this::removeSkill);
      }
      for (McpConfigFile file : McpConfigFile.of(layout)) {
        if (!keepIfStillUsed(path(file), staying)) {
          McpServer.ALL.forEach(server -> removeServer(file, server));
        }
      }
    }
    // An agent may have Tenon's skills although the init record does not list that agent.
    boolean otherSkills =
        AgentFileLayout.ALL.stream()
            .anyMatch(
                layout ->
                    clients.stream().noneMatch(gone -> gone.folder().equals(layout.folder()))
                        && !skillsOf(layout).isEmpty());
    if (staying.isEmpty() && !otherSkills) {
      removeBlock(AGENTS_FILE);
    }
    return any;
  }

  /**
   * Returns the modifiable list of connected agents from the {@link InitRecord}. If the list is
   * empty, it is rebuilt from the recorded files and servers that belong to only one agent.
   */
  private Set<String> connectedAgents() {
    Set<String> names = initRecord.entries(AGENTS);
    if (names.isEmpty()) {
      AgentFileLayout.ALL.stream()
          .filter(this::wasConnected)
          .map(AgentFileLayout::toString)
          .forEach(names::add);
    }
    return names;
  }

  private boolean wasConnected(AgentFileLayout layout) {
    return layout
            .instructions()
            .filter(initRecord.entries(CREATED)::contains)
            .flatMap(
                path ->
                    GeneratedInstructionsBlock.find(
                        edits.read(path).orElse(""), edits.displayPath(path)))
            .isPresent()
        || managedPaths(layout)
            .filter(place -> agentsUsing(place, AgentFileLayout.ALL).size() == 1)
            .anyMatch(
                place ->
                    Stream.concat(
                            initRecord.entries(CREATED).stream(),
                            initRecord.entries(SERVERS).stream())
                        .anyMatch(line -> line.startsWith(place)));
  }

  private boolean keepIfStillUsed(String place, List<AgentFileLayout> staying) {
    List<String> users = agentsUsing(place, staying);
    if (!users.isEmpty()) {
      edits.addNote(
          edits.displayPath(place)
              + " is kept, because it is still used by "
              + Strings.list(users)
              + ".");
    }
    return !users.isEmpty();
  }

  private List<String> agentsUsing(String place, List<AgentFileLayout> among) {
    return among.stream()
        .filter(layout -> managedPaths(layout).anyMatch(place::equals))
        .map(AgentFileLayout::toString)
        .toList();
  }

  private Stream<String> managedPaths(AgentFileLayout layout) {
    return Stream.concat(
        Stream.of(layout.folder() + "/skills"), McpConfigFile.of(layout).stream().map(this::path));
  }

  private List<String> skillsOf(AgentFileLayout layout) {
    return FileOperations.list(edits.project().root().resolve(layout.folder()).resolve("skills"))
        .stream()
        .map(folder -> String.valueOf(folder.getFileName()))
        .filter(name -> name.startsWith("tenon-"))
        .map(
            name ->
                GeneratedSkillDigest.skillPath(layout.folder(), name.substring("tenon-".length())))
        .filter(
            path ->
                initRecord.exists()
                    ? initRecord.entries(CREATED).contains(path)
                    : edits.read(path).filter(GeneratedSkillDigest::isUnedited).isPresent())
        .toList();
  }

  private void removeSkill(String path) {
    if (edits
        .read(path)
        .filter(
            text ->
                GeneratedSkillDigest.isUnedited(text) || mayDiscardEdits(edits.displayPath(path)))
        .isPresent()) {
      writeOrDelete(path, "", "");
    }
  }

  private void removeBlock(String path) {
    String text = edits.read(path).orElse("");
    GeneratedInstructionsBlock.find(text, edits.displayPath(path))
        .filter(
            block ->
                !block.isEdited() || mayDiscardEdits("Tenon's block in " + edits.displayPath(path)))
        .ifPresent(
            block ->
                writeOrDelete(
                    path, ReversibleTextAppender.remove(text, block.from(), block.to()), ""));
  }

  private void removeServer(McpConfigFile file, McpServer server) {
    String path = path(file);
    String start = path + " " + server.name() + " ";
    String line =
        initRecord.entries(SERVERS).stream()
            .filter(each -> each.startsWith(start))
            .findFirst()
            .orElse(null);
    if (line == null) {
      return;
    }
    Optional<String> entry = entry(file, server);
    if (entry.isPresent()) {
      if (!line.equals(start + GeneratedInstructionsBlock.digest(entry.get()))
          && !mayDiscardEdits("The " + server.name() + " server in " + edits.displayPath(path))) {
        return;
      }
      writeOrDelete(
          path,
          file.removeServer(
              edits.read(path).orElseThrow(),
              edits.displayPath(path),
              server.name(),
              initRecord.entries(SECTIONS).contains(path)),
          file.emptyText());
    }
    initRecord.entries(SERVERS).remove(line);
    if (initRecord.entries(SERVERS).stream().noneMatch(each -> each.startsWith(path + " "))) {
      initRecord.entries(SECTIONS).remove(path);
      initRecord.entries(CREATED).remove(path);
    }
  }

  private String path(McpConfigFile file) {
    return file.path(edits.project().root());
  }

  private Optional<String> entry(McpConfigFile file, McpServer server) {
    return edits
        .read(path(file))
        .filter(text -> !text.isBlank())
        .flatMap(text -> file.findEntry(text, edits.displayPath(path(file)), server.name()));
  }

  /**
   * Returns the file's text. If the file does not exist, this records it as created by {@code init}
   * and returns {@code blank}.
   */
  private String readOrRecordCreation(String path, String blank) {
    if (edits.read(path).isEmpty()) {
      initRecord.entries(CREATED).add(path);
    }
    return edits.read(path).orElse(blank);
  }

  /**
   * Writes the text that remains after a removal. If nothing remains and {@code init} created the
   * file, the file is deleted.
   */
  private void writeOrDelete(String path, String rest, String blank) {
    if (GeneratedInstructionsBlock.digest(rest).equals(GeneratedInstructionsBlock.digest(blank))
        && (initRecord.entries(CREATED).remove(path) || !initRecord.exists())) {
      edits.delete(path);
    } else {
      edits.write(path, rest);
    }
  }

  private boolean mayDiscardEdits(String edited) {
    if (!force) {
      edits.addNote(
          edited + " is kept, because you have edited it. Pass --force to discard your edits.");
    }
    return force;
  }
}
