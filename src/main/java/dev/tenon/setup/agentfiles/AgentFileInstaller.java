package dev.tenon.setup.agentfiles;

import static dev.tenon.agent.AgentFileLayout.MAP;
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
    String text = open(path, "");
    String facts = InstructionsBlock.digest(body);
    InstructionsBlock block = InstructionsBlock.in(text, edits.shown(path)).orElse(null);
    if (block == null) {
      edits.write(path, AppendedPassage.add(text, InstructionsBlock.marked(facts, body)));
    } else if (block.isEdited() ? force : !block.isMadeFrom(facts)) {
      edits.write(path, block.replaced(text, facts, body));
    } else if (!block.isMadeFrom(facts)) {
      edits.note(
          "Tenon's block in "
              + edits.shown(path)
              + " is out of date, but has edits of yours. --force replaces it.");
    }
  }

  /** Sets up one agent's files. {@code skills} maps each step's name to the text of its skill. */
  public void connect(AgentFileLayout layout, Map<String, String> skills, List<McpServer> servers) {
    connected().add(layout.toString());
    layout
        .instructions()
        .filter(path -> !leadsToMap(path))
        .ifPresent(path -> putBlock(path, "@" + MAP));
    skills.forEach(
        (step, text) -> {
          String path = GeneratedSkillDigest.path(layout.folder(), step);
          String old = open(path, "");
          if (!old.replace("\r\n", "\n").equals(text)
              && (old.isEmpty()
                  || GeneratedSkillDigest.isUnedited(old)
                  || mayDrop(edits.shown(path)))) {
            edits.write(path, text);
          }
        });
    McpConfigFile.of(layout).forEach(file -> servers.forEach(server -> add(file, server)));
  }

  /** Whether the agent's config already has a server of this name, whatever its settings. */
  public boolean has(AgentFileLayout layout, McpServer server) {
    return McpConfigFile.of(layout).stream().allMatch(file -> entry(file, server).isPresent());
  }

  private boolean leadsToMap(String path) {
    Path root = edits.project().root();
    return Files.isSymbolicLink(root.resolve(path))
        || FileOperations.real(root.resolve(MAP)).equals(root.resolve(path))
        || edits
            .read(path)
            .filter(Pattern.compile("@(?:\\./)?AGENTS\\.md").asPredicate())
            .isPresent();
  }

  private void add(McpConfigFile file, McpServer server) {
    if (entry(file, server).isPresent()) {
      return;
    }
    String path = path(file);
    String old = open(path, file.blank());
    String text = old.isBlank() && !file.blank().isEmpty() ? file.blank() : old;
    if (file.lacksSection(text, edits.shown(path))) {
      initRecord.of(SECTIONS).add(path);
    }
    edits.write(path, file.with(text, edits.shown(path), server));
    initRecord.of(SERVERS).removeIf(line -> line.startsWith(path + " " + server.name() + " "));
    initRecord
        .of(SERVERS)
        .add(
            path
                + " "
                + server.name()
                + " "
                + InstructionsBlock.digest(entry(file, server).orElseThrow()));
    if (!file.variable(server).isEmpty()) {
      edits.note(
          "The "
              + server.name()
              + " server in "
              + edits.shown(path)
              + " needs "
              + file.variable(server)
              + " in your environment.");
    }
  }

  /**
   * Removes Tenon's entries from these agents' files, and returns whether any of the agents was
   * connected. A file that agents share is cleaned only when the last of them is disconnected. If
   * there is no {@link InitRecord}, only content that carries Tenon's digest is removed.
   */
  public boolean disconnect(List<AgentFileLayout> clients) {
    boolean any = connected().removeAll(clients.stream().map(AgentFileLayout::toString).toList());
    List<AgentFileLayout> staying =
        initRecord.of(AGENTS).stream()
            .flatMap(name -> AgentFileLayout.find(name).stream())
            .toList();
    for (AgentFileLayout layout : clients) {
      layout
          .instructions()
          .filter(path -> !Files.isSymbolicLink(edits.project().root().resolve(path)))
          .ifPresent(this::removeBlock);
      if (!stays(layout.folder() + "/skills", staying)) {
        skillsOf(layout).forEach(this::removeSkill);
      }
      for (McpConfigFile file : McpConfigFile.of(layout)) {
        if (!stays(path(file), staying)) {
          McpServer.ALL.forEach(server -> remove(file, server));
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
      removeBlock(MAP);
    }
    return any;
  }

  /**
   * Returns the modifiable list of connected agents from the {@link InitRecord}. If the list is
   * empty, it is rebuilt from the recorded files and servers that belong to only one agent.
   */
  private Set<String> connected() {
    Set<String> names = initRecord.of(AGENTS);
    if (names.isEmpty()) {
      AgentFileLayout.ALL.stream()
          .filter(this::hasTrace)
          .map(AgentFileLayout::toString)
          .forEach(names::add);
    }
    return names;
  }

  private boolean hasTrace(AgentFileLayout layout) {
    return layout
            .instructions()
            .filter(initRecord.of(CREATED)::contains)
            .flatMap(path -> InstructionsBlock.in(edits.read(path).orElse(""), edits.shown(path)))
            .isPresent()
        || places(layout)
            .filter(place -> users(place, AgentFileLayout.ALL).size() == 1)
            .anyMatch(
                place ->
                    Stream.concat(initRecord.of(CREATED).stream(), initRecord.of(SERVERS).stream())
                        .anyMatch(line -> line.startsWith(place)));
  }

  private boolean stays(String place, List<AgentFileLayout> staying) {
    List<String> users = users(place, staying);
    if (!users.isEmpty()) {
      edits.note(edits.shown(place) + " stays as it is, for " + Strings.list(users) + ".");
    }
    return !users.isEmpty();
  }

  private List<String> users(String place, List<AgentFileLayout> among) {
    return among.stream()
        .filter(layout -> places(layout).anyMatch(place::equals))
        .map(AgentFileLayout::toString)
        .toList();
  }

  private Stream<String> places(AgentFileLayout layout) {
    return Stream.concat(
        Stream.of(layout.folder() + "/skills"), McpConfigFile.of(layout).stream().map(this::path));
  }

  private List<String> skillsOf(AgentFileLayout layout) {
    return FileOperations.list(edits.project().root().resolve(layout.folder()).resolve("skills"))
        .stream()
        .map(folder -> String.valueOf(folder.getFileName()))
        .filter(name -> name.startsWith("tenon-"))
        .map(name -> GeneratedSkillDigest.path(layout.folder(), name.substring("tenon-".length())))
        .filter(
            path ->
                initRecord.exists()
                    ? initRecord.of(CREATED).contains(path)
                    : edits.read(path).filter(GeneratedSkillDigest::isUnedited).isPresent())
        .toList();
  }

  private void removeSkill(String path) {
    if (edits
        .read(path)
        .filter(text -> GeneratedSkillDigest.isUnedited(text) || mayDrop(edits.shown(path)))
        .isPresent()) {
      close(path, "", "");
    }
  }

  private void removeBlock(String path) {
    String text = edits.read(path).orElse("");
    InstructionsBlock.in(text, edits.shown(path))
        .filter(block -> !block.isEdited() || mayDrop("Tenon's block in " + edits.shown(path)))
        .ifPresent(
            block -> close(path, AppendedPassage.remove(text, block.from(), block.to()), ""));
  }

  private void remove(McpConfigFile file, McpServer server) {
    String path = path(file);
    String start = path + " " + server.name() + " ";
    String line =
        initRecord.of(SERVERS).stream()
            .filter(each -> each.startsWith(start))
            .findFirst()
            .orElse(null);
    if (line == null) {
      return;
    }
    Optional<String> entry = entry(file, server);
    if (entry.isPresent()) {
      if (!line.equals(start + InstructionsBlock.digest(entry.get()))
          && !mayDrop("The " + server.name() + " server in " + edits.shown(path))) {
        return;
      }
      close(
          path,
          file.without(
              edits.read(path).orElseThrow(),
              edits.shown(path),
              server.name(),
              initRecord.of(SECTIONS).contains(path)),
          file.blank());
    }
    initRecord.of(SERVERS).remove(line);
    if (initRecord.of(SERVERS).stream().noneMatch(each -> each.startsWith(path + " "))) {
      initRecord.of(SECTIONS).remove(path);
      initRecord.of(CREATED).remove(path);
    }
  }

  private String path(McpConfigFile file) {
    return file.path(edits.project().root());
  }

  private Optional<String> entry(McpConfigFile file, McpServer server) {
    return edits
        .read(path(file))
        .filter(text -> !text.isBlank())
        .flatMap(text -> file.entry(text, edits.shown(path(file)), server.name()));
  }

  /**
   * Returns the file's text. If the file does not exist, this records it as created by {@code init}
   * and returns {@code blank}.
   */
  private String open(String path, String blank) {
    if (edits.read(path).isEmpty()) {
      initRecord.of(CREATED).add(path);
    }
    return edits.read(path).orElse(blank);
  }

  /**
   * Writes the text that remains after a removal. If nothing remains and {@code init} created the
   * file, the file is deleted.
   */
  private void close(String path, String rest, String blank) {
    if (InstructionsBlock.digest(rest).equals(InstructionsBlock.digest(blank))
        && (initRecord.of(CREATED).remove(path) || !initRecord.exists())) {
      edits.delete(path);
    } else {
      edits.write(path, rest);
    }
  }

  private boolean mayDrop(String edited) {
    if (!force) {
      edits.note(edited + " has edits of yours, and is kept as it is. --force overrides that.");
    }
    return force;
  }
}
